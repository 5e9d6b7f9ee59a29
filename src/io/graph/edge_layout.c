/* Finds the layout of an edge list from a sample of its rows, and says what it is. */
#include "io/graph/column_choice.h"
#include "io/graph/edge_doubts.h"
#include "io/graph/listing.h"
#include "io/graph/source_columns.h"
#include "io/graph/table_top.h"
#include "io/table/numbers.h"

#include <string.h>

static Status parse_columns(Reader *reader, const Row *titles, Layout *layout) {
    Span list = span_of(reader->options.columns), item;
    int count = 0;
    for (; count < 3 && next_field(&list, ',', &item); count++) {
        int64_t number = 0;
        if (!parse_integer(item, &number)) {
            for (int column = MAX_CELLS; column-- > 0;) {
                const Span title = row_text(titles ? titles : &layout->top, column);
                if (title.length == item.length && item.length &&
                    strncasecmp(title.text, item.text, item.length) == 0)
                    number = column + 1;
            }
            layout->has_header |= !titles;
        }
        if (number < 1 || number > MIN(layout->top.count, MAX_CELLS))
            return bad_line(&reader->text,
                            "--columns: this row has no column '%.*s' among its first %d",
                            SPAN_FORMAT(item), MAX_CELLS);
        layout->column[count] = (int)number - 1;
    }
    const int *column = layout->column;
    if (count < 2 || list.length || column[0] == column[1] || column[2] == column[0] ||
        column[2] == column[1])
        return fail(
            reader->text.context, CCLP_ERROR_INPUT,
            "--columns takes two or three different columns, such as 1,2 or source,target,weight");
    layout->width = 0;
    return CCLP_OK;
}

static void remark_on_column(Reader *reader, const Profile *profile, int index,
                             const char *before) {
    const Span title = index < profile->width ? profile->columns[index].title : span_of("");
    extend_remark(reader, "%s%d%s%.*s%s", before, index + 1, title.length ? " (" : "",
                  SPAN_FORMAT(title), title.length ? ")" : "");
}

static void remark_on_columns(Reader *reader, const Profile *profile, const Layout *layout) {
    const int *column = layout->column;
    if (profile->has_titles || column[0] != 0 || column[1] != 1 ||
        layout->top.extent > 2 + (column[2] == 2)) {
        remark_on_column(reader, profile, column[0], "; the vertices are in columns ");
        remark_on_column(reader, profile, column[1], " and ");
    }
    if (column[2] >= 0)
        remark_on_column(reader, profile, column[2], "; values are in column ");
    if (profile->width > 2 + (column[2] >= 0))
        remark(reader, "the rest is ignored");
}

/* A key of NetworkX's dictionaries that the user has named fills the third column. */
static Status look_at_dictionaries(Reader *reader, const Sample *body) {
    const char *wanted = reader->dialect.value_key;
    Span other = {0};
    bool has_key = false;
    for (const Row *row = body->rows; row < body->rows + body->count; row++) {
        has_key |= row->has_value_key;
        if (!other.length)
            other = row->other_key;
    }
    if (wanted && has_key)
        reader->options.values = "3";
    else if (wanted && other.length && !is_numeric(span_of(wanted)))
        return bad_line(&reader->text, "--values: the rows have no key '%.60s', but '%.*s'", wanted,
                        SPAN_FORMAT(other));
    else if (!has_key && other.length && !reader->options.values && !reader->options.columns)
        return doubt(&reader->text,
                     "the key '%.*s' may be meant or not; give --values %.*s if it is the value, "
                     "or else --values none",
                     SPAN_FORMAT(other), SPAN_FORMAT(other));
    return CCLP_OK;
}

static Status find_columns(Reader *reader, const Sample *body, const Row *titles, Profile *profile,
                           Layout *layout) {
    int *column = layout->column;
    TRY(look_at_dictionaries(reader, body));
    describe_columns(body, titles, layout->width, profile);
    profile->are_attributes = reader->table && reader->table->layout == CCLP_TABLE_PAIRS;
    if (reader->options.columns)
        TRY(parse_columns(reader, titles, layout));
    if (profile->are_attributes || (reader->options.columns && reader->options.values))
        TRY(choose_values(reader, profile, column));
    else if (!reader->options.columns)
        TRY(choose_columns(reader, profile, column));
    if (!titles && !reader->table)
        TRY(doubt_rows(reader, body, layout));
    if (column[2] >= 0 && column[2] < profile->width)
        take_value_title(reader, profile->columns[column[2]].title);
    remark_on_columns(reader, profile, layout);
    find_source_columns(reader, titles, layout);
    layout->suggests_two_tables =
        !profile->are_attributes && suggests_two_tables(profile, body, column);
    return CCLP_OK;
}

static Status examine(Reader *reader, const Sample *sample, Profile *profile, Layout *layout) {
    const Options *options = &reader->options;
    const int top = reader->table ? 0 : count_title_rows(sample);
    layout->top = sample->rows[top];
    layout->has_header =
        options->header == HEADER_YES || (options->header == HEADER_AUTO && is_header(sample, top));
    layout->width = layout->top.extent;
    for (int i = top; i < sample->leading; i++)
        layout->width = MAX(layout->width, MIN(sample->rows[i].extent, layout->top.count));
    /* R writes no title above the row numbers. */
    if (layout->has_header && top + 1 < sample->leading && layout->top.count < MAX_CELLS &&
        sample->rows[top + 1].extent == layout->top.count + 1 &&
        span_is(sample->rows[top + 1].cell[0], "\"1\"")) {
        memmove(layout->top.cell + 1, layout->top.cell, (size_t)layout->top.count * sizeof(Span));
        layout->top.cell[0].length = 0;
        layout->width = layout->top.extent = ++layout->top.count;
    }
    reader->text = sample->before[top + 1];
    Text start = sample->before[top];
    Row comment;
    const bool is_commented =
        !layout->has_header && options->header == HEADER_AUTO &&
        find_commented_titles(&start, reader->dialect, layout->width, &comment);
    const Row *titles = is_commented ? &comment : layout->has_header ? &layout->top : NULL;
    const int body = top + layout->has_header;
    if (top)
        remark(reader, "skipped a title of %d line%s", top, top > 1 ? "s" : "");
    if (layout->has_header && !reader->table)
        remark(reader, "line %" PRId64 " is a header", reader->text.line);
    if (is_commented && layout->width > 2)
        remark(reader, "line %" PRId64 " holds the columns' titles", start.line);
    TRY(find_columns(reader,
                     &(Sample){sample->rows + body, sample->before + body, sample->leading - body,
                               sample->count - body},
                     titles, profile, layout));
    reader->text = layout->has_header ? sample->before[body] : start;
    return CCLP_OK;
}

/* The first rows of a sorted table say little about its columns, so more come from all through it.
 */
static void add_spread_rows(Sample *sample, Dialect dialect) {
    const Text rest = sample->before[sample->leading];
    for (size_t i = 0, reached = 0; i < PROFILE_ROWS - SAMPLE_ROWS; i++) {
        Text text = rest;
        const size_t at = rest.rest.length / (PROFILE_ROWS - SAMPLE_ROWS) * i;
        text.rest = span_after(rest.rest, MAX(at, reached));
        Row *row = &sample->rows[sample->count];
        /* A row of another width may be the rest of a cell with line breaks. */
        if ((at <= reached || next_raw_line(&text, &(Span){0})) && next_row(&text, &dialect, row) &&
            row->count == sample->rows[sample->leading - 1].count)
            sample->count++;
        reached = rest.rest.length - text.rest.length;
    }
}

Status find_layout(Reader *reader, Layout *layout) {
    *layout = (Layout){.column = {0, 1, -1}, .source_column = {-1, -1}};
    SCOPED(arena_free) Arena arena = {0};
    Sample sample = {ARENA_NEW(&arena, Row, PROFILE_ROWS),
                     ARENA_NEW(&arena, Text, SAMPLE_ROWS + 1)};
    Profile profile = {ARENA_NEW(&arena, Column, MAX_CELLS)};
    Dialect dialect = reader->dialect;
    for (Text text = reader->text; !arena.failed; sample.leading = ++sample.count) {
        sample.before[sample.count] = text;
        if (sample.count == SAMPLE_ROWS || !next_row(&text, &dialect, &sample.rows[sample.count]))
            break;
    }
    if (sample.count == SAMPLE_ROWS)
        add_spread_rows(&sample, dialect);
    return arena.failed   ? out_of_memory(reader->text.context)
           : sample.count ? examine(reader, &sample, &profile, layout)
                          : CCLP_OK;
}
