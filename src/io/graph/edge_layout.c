/* Finds the title, the header and the columns of an edge list, from its first rows. */
#include "io/graph/edge_layout.h"

#include "io/graph/edge_doubts.h"
#include "io/graph/listing.h"
#include "io/numbers.h"

#include <string.h>

#define SOURCE_TITLES                                                                              \
    "source from src u id1 node1 vertex1 nodea vertexa sourceid fromid fromnodeid fromnode "       \
    "sourcenode startid head tail sender"
#define TARGET_TITLES                                                                              \
    "target to dst v id2 node2 vertex2 nodeb vertexb targetid toid tonodeid tonode targetnode "    \
    "endid dest destination head tail receiver recipient"
#define OTHER_TITLES "time timestamp timeset ts date datetime year id index edgeid key"

/* Titles such as gene1 and gene2, or protein_a and protein_b. */
static bool are_numbered_titles(Span a, Span b) {
    if (a.length < 3 || a.length != b.length || is_digit(a.text[0]) || is_numeric(a) ||
        memcmp(a.text, b.text, a.length - 1) != 0 || is_digit(a.text[a.length - 2]))
        return false;
    const char first = a.text[a.length - 1], second = b.text[a.length - 1];
    return second == first + 1 &&
           (first == '1' || first == 'A' || (first == 'a' && a.text[a.length - 2] == '_'));
}

static bool find_vertex_titles(const Row *row, int column[2]) {
    column[0] = find_title(row, SOURCE_TITLES);
    Row others = *row;
    if (column[0] >= 0)
        others.cell[column[0]].length = 0;
    column[1] = find_title(&others, TARGET_TITLES);
    const int left = MIN(column[0], column[1]);
    column[1] = MAX(column[0], column[1]); /* the vertices are numbered in the order of reading */
    if ((column[0] = left) >= 0)
        return true;
    for (column[0] = 0, column[1] = 1; column[1] < MIN(row->extent, MAX_CELLS);
         column[0]++, column[1]++)
        if (are_numbered_titles(row_text(row, column[0]), row_text(row, column[1])))
            return true;
    return false;
}

bool has_column_titles(const Row *row) {
    return find_vertex_titles(row, (int[2]){0});
}

/* Whether a column has numbers, and nothing else, in the rows from `first` on. A copy of the row
 * above them does not count, as it is the header of a second file joined to the first. */
static bool is_numeric_below(const Sample *sample, int first, int column) {
    bool any = false;
    for (int i = first; i < sample->count; i++) {
        const Span text = row_text(&sample->rows[i], column);
        if (is_absent(text) ||
            (first && spans_equal(sample->rows[i].line, sample->rows[first - 1].line)))
            continue;
        if (!is_numeric(text) && !span_is_among(text, "+ -"))
            return false;
        any = true;
    }
    return any;
}

static bool is_time_below(const Sample *sample, int first, int column) {
    for (int i = first; i < sample->count; i++) {
        const Span text = row_text(&sample->rows[i], column);
        double seconds = 0;
        if (!is_date(text) &&
            !(parse_real(text, &seconds) && seconds >= 1e8 && seconds == floor(seconds)))
            return false;
    }
    return first < sample->count;
}

static int leftmost_column(const Sample *sample, int first) {
    for (int column = 0; column < MAX_CELLS - 2; column++)
        for (int i = first; i < sample->count; i++)
            if (row_text(&sample->rows[i], column).length)
                return column;
    return 0;
}

static bool has_numbered_body(const Sample *sample, int first) {
    const int left = leftmost_column(sample, first);
    return is_numeric_below(sample, first, left) && is_numeric_below(sample, first, left + 1);
}

static bool has_number(const Row *row) {
    for (int column = 0; column < MIN(row->extent, MAX_CELLS); column++)
        if (is_numeric(row_text(row, column)))
            return true;
    return false;
}

/* "node1 node2" is an edge if node3 follows. */
static bool is_one_of_a_series(const Sample *sample, int top, int column) {
    const Span title = row_text(&sample->rows[top], column);
    for (int i = top + 1; i < sample->count; i++)
        for (int end = 0; end < 2 && !spans_equal(sample->rows[i].line, sample->rows[top].line);
             end++) {
            const Span name = row_text(&sample->rows[i], column + end);
            if (name.length >= title.length && memcmp(name.text, title.text, title.length - 1) == 0)
                return true;
        }
    return false;
}

static bool is_header(const Sample *sample, int top) {
    const Row *row = &sample->rows[top];
    /* pandas numbers the columns that have no titles, and leaves the index without one. */
    if (!row_text(row, 0).length && span_is(row_text(row, 1), "0") &&
        span_is(row_text(row, 2), "1") &&
        span_is(row_text(row + (top + 1 < sample->count), 0), "0"))
        return true;
    if (row->filled < 2 || has_number(row))
        return false;
    for (int column = 2; column < MIN(row->extent, MAX_CELLS); column++)
        if (!is_absent(row_text(row, column)) && !span_is_among(row_text(row, column), "+ -") &&
            is_numeric_below(sample, top + 1, column))
            return true;
    if (has_numbered_body(sample, top + 1) ||
        (row_text(row, 1).length > 1 && is_title(row_text(row, 1), VALUE_TITLES) &&
         is_numeric_below(sample, top + 1, 1)))
        return true;
    int column[2];
    return find_vertex_titles(row, column) &&
           (!are_numbered_titles(row_text(row, column[0]), row_text(row, column[1])) ||
            (top + 1 < sample->count && !is_one_of_a_series(sample, top, column[0])));
}

/* Rows are a title only if they cannot be edges, or stand above a header and numbered vertices. */
static int count_title_rows(const Sample *sample) {
    bool could_be_edge = false;
    for (int top = 1; top < MIN(sample->count, MAX_TITLE_ROWS + 1); top++) {
        const Row *above = &sample->rows[top - 1], *row = &sample->rows[top];
        if (is_numeric(row_text(above, 0)) ||
            (has_column_titles(above) && above->filled <= row->count))
            break;
        could_be_edge |=
            above->filled > 1 && above->filled + 1 >= row->filled && above->extent <= row->count;
        if (is_header(sample, top) &&
            (!could_be_edge || (has_column_titles(row) && (above->filled < row->filled ||
                                                           has_numbered_body(sample, top + 1)))))
            return top;
        if (!could_be_edge && has_numbered_body(sample, top))
            return top;
    }
    return 0;
}

/* NumPy and SNAP put the titles in the last comment above the rows. `text` moves past it. */
static bool find_commented_titles(Text *text, Dialect dialect, int64_t width, Row *titles) {
    Text ahead = *text, comment = {0}, after = *text;
    for (Span line; next_line(&ahead, &line) && strchr(dialect.comments, line.text[0]);
         after = ahead)
        comment.rest = span_after(line, 1);
    dialect.comments = "";
    Text again = comment;
    bool fits = next_row(&comment, &dialect, titles) && titles->count == width;
    dialect.separator = ' ';
    fits = fits || (next_row(&again, &dialect, titles) && titles->count == width);
    int column[2];
    if (!fits || has_number(titles) || !find_vertex_titles(titles, column) ||
        column[1] != column[0] + 1)
        return false;
    for (int i = 0; i < column[0]; i++) /* as against prose, such as "# format: u v" */
        if (!is_title(row_text(titles, i), VALUE_TITLES " " OTHER_TITLES))
            return false;
    *text = after;
    return true;
}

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

/* `titles` is NULL if the columns have none. */
static Status choose_columns(Reader *reader, const Sample *sample, int body, const Row *titles,
                             Layout *layout) {
    const Row *top = titles ? titles : &layout->top;
    int *column = layout->column, candidates = 0;
    const bool is_titled = titles && find_vertex_titles(top, column);
    if (!is_titled)
        column[1] = (column[0] = leftmost_column(sample, body)) + 1;
    const Span first = row_text(top, column[0]), second = row_text(top, column[1]);
    const bool has_index =
        layout->width > column[0] + 2 && (!first.length || is_title(first, "id index edgeid"));
    if (!is_titled && titles &&
        (has_index || is_title(first, VALUE_TITLES) || is_title(second, VALUE_TITLES)))
        return bad_line(&reader->text,
                        "which columns are the two vertices? Say so as in --columns 2,3");
    const int weight = find_title(top, "weight"), sign = find_title(top, "sign");
    if (titles && weight >= 0 && sign >= 0)
        return bad_line(&reader->text,
                        "both a weight and a sign; choose one, as in --columns %d,%d,%d",
                        column[0] + 1, column[1] + 1, sign + 1);
    if (titles && (column[2] = MAX(weight, sign)) < 0)
        column[2] = find_title(top, VALUE_TITLES);
    if (column[2] >= 0 && column[2] != column[0] && column[2] != column[1])
        return CCLP_OK;
    column[2] = -1;
    for (int i = is_titled ? 0 : column[1] + 1; i < MIN(layout->width, MAX_CELLS); i++) {
        const Span title = titles ? row_text(top, i) : span_of("?");
        const bool is_third = i == column[1] + 1 && layout->width == i + 1;
        const bool is_other =
            !title.length || is_title(title, OTHER_TITLES) ||
            (is_time_below(sample, body, i) && !(is_third && is_numeric_below(sample, body, i))) ||
            (titles && !is_third && !is_numeric_below(sample, body, i));
        if (i == column[0] || i == column[1] || is_other)
            continue;
        column[2] = i;
        candidates++;
    }
    if (candidates > 1 || (candidates && column[2] != column[1] + 1))
        return bad_line(&reader->text,
                        "%" PRId64
                        " columns: name the two vertices' and any value's, as in --columns 1,2,3",
                        layout->width);
    return CCLP_OK;
}

static Status examine(Reader *reader, const Sample *sample, Layout *layout) {
    const Options *options = &reader->options;
    const int top = count_title_rows(sample);
    layout->top = sample->rows[top];
    layout->has_header =
        options->header == HEADER_YES || (options->header == HEADER_AUTO && is_header(sample, top));
    layout->width = layout->top.extent;
    for (int i = top; i < sample->count; i++)
        layout->width = MAX(layout->width, MIN(sample->rows[i].extent, layout->top.count));
    /* R writes no title above the row numbers. */
    if (layout->has_header && top + 1 < sample->count && layout->top.count < MAX_CELLS &&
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
    TRY(options->columns
            ? parse_columns(reader, titles, layout)
            : choose_columns(reader, sample, top + layout->has_header, titles, layout));
    const int body = top + layout->has_header;
    if (!titles)
        TRY(doubt_layout(
            reader, &(Sample){sample->rows + body, sample->before + body, sample->count - body},
            layout));
    if (top)
        remark(reader, "skipped a title of %d line%s", top, top > 1 ? "s" : "");
    if (layout->has_header)
        remark(reader, "line %" PRId64 " is a header", reader->text.line);
    if (is_commented && layout->width > 2)
        remark(reader, "line %" PRId64 " holds the columns' titles", start.line);
    if (layout->column[0] != 0 || layout->column[1] != 1 ||
        layout->top.extent > 2 + (layout->column[2] == 2))
        remark(reader, "the vertices are in columns %d and %d%s", layout->column[0] + 1,
               layout->column[1] + 1, layout->column[2] < 0 ? ", and the rest is ignored" : "");
    if (layout->column[2] >= 0)
        remark(reader, "values are in column %d", layout->column[2] + 1);
    reader->text = layout->has_header ? sample->before[body] : start;
    return CCLP_OK;
}

Status find_layout(Reader *reader, Layout *layout) {
    *layout = (Layout){.column = {0, 1, -1}};
    Arena arena = {0};
    Sample sample = {ARENA_NEW(&arena, Row, SAMPLE_ROWS), ARENA_NEW(&arena, Text, SAMPLE_ROWS + 1)};
    Dialect dialect = reader->dialect;
    for (Text text = reader->text; !arena.failed; sample.count++) {
        sample.before[sample.count] = text;
        if (sample.count == SAMPLE_ROWS || !next_row(&text, &dialect, &sample.rows[sample.count]))
            break;
    }
    const Status status = arena.failed   ? out_of_memory(reader->text.context)
                          : sample.count ? examine(reader, &sample, layout)
                                         : CCLP_OK;
    arena_free(&arena);
    return status;
}
