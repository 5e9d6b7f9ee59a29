/* Reads the rows of an edge list whose layout is known. */
#include "io/graph_formats.h"

enum { BATCH = NAME_BATCH / 2, LOOKAHEAD = 128 };

/* Vertices by the number that is their name, plus 1, which saves hashing the text. */
typedef struct {
    int32_t *vertex;
    int32_t limit;
} NumberIndex;

static Status read_row(Reader *reader, const Layout *layout, const Row *row) {
    const Text *text = &reader->text;
    const int *column = layout->column;
    if (!row_text(row, column[0]).length || !row_text(row, column[1]).length)
        return bad_line(text, "expected two vertex names, not '%.*s'%s", SPAN_FORMAT(row->line),
                        reader->listing.vertices ? "" : "; --skip-lines N passes over a title");
    if (layout->width && (row->extent > layout->width ||
                          (reader->dialect.separator == ' ' && row->count < layout->width)))
        return bad_line(text,
                        "%" PRId64 " columns, but the first row has %" PRId64
                        "; quote names that hold the separator, or see --columns and --skip-lines",
                        row->extent, layout->width);
    int32_t ends[2];
    double value = 1;
    for (int i = 0; i < 2; i++)
        TRY(add_vertex(reader, row->cell[column[i]], &ends[i]));
    if (column[2] >= 0)
        TRY(read_value(reader, row_text(row, column[2]), &value));
    return add_pair(reader, ends[0], ends[1], column[2] >= 0 ? &value : NULL);
}

typedef struct {
    Span name[2], value;
    int32_t number[2]; /* -1 for a name that is not in the index */
} PlainRow;

/* Neither a blank, a quote, a comment's mark nor a separator. */
static bool is_plain(char c) {
    static const uint64_t SPECIAL[4] = {(((uint64_t)1 << '&') - 1) | (uint64_t)1 << ',' |
                                            (uint64_t)1 << ';',
                                        (uint64_t)1 << ('|' - 64) | (uint64_t)1 << ('{' - 64)};
    return !(SPECIAL[(unsigned char)c / 64] >> (unsigned char)c % 64 & 1);
}

static const char *scan_word(const char *at, const char *limit) {
    while (at < limit && is_plain(*at))
        at++;
    return at;
}

/* Returns the start of the next line, or NULL if this one needs the general machinery. */
static const char *scan_row(const char *at, char separator, bool has_value, int32_t indexed,
                            PlainRow *row) {
    const char *limit = at + LOOKAHEAD - 16;
    for (int i = 0; i < 2; i++) {
        const char *digits_end = scan_number(at, &row->number[i]),
                   *end = scan_word(digits_end, limit);
        if (end == at || end >= limit || ((i == 0 || has_value) && *end != separator))
            return NULL;
        if (end != digits_end || row->number[i] >= indexed)
            row->number[i] = -1;
        row->name[i] = (Span){at, (size_t)(end - at)};
        at = end + (i == 0 || has_value);
    }
    if (has_value) {
        row->value = (Span){at, (size_t)(scan_word(at, limit) - at)};
        at += row->value.length;
    }
    at += *at == '\r';
    return *at == '\n' && (!has_value || row->value.length) ? at + 1 : NULL;
}

static Status take_row(Reader *reader, const NumberIndex *index, bool has_value,
                       const PlainRow *row, const int32_t **found) {
    int32_t ends[2];
    double value = 1;
    reader->text.line++;
    for (int i = 0; i < 2; i++) {
        ends[i] = row->number[i] < 0 ? *(*found)++ : index->vertex[row->number[i]] - 1;
        if (ends[i] >= 0)
            continue;
        TRY(add_vertex(reader, row->name[i], &ends[i]));
        if (row->number[i] >= 0)
            index->vertex[row->number[i]] = ends[i] + 1;
    }
    const bool negative = has_value && row->value.text[0] == '-';
    if (has_value && row->value.length == 1U + negative && is_digit(row->value.text[negative]))
        value = above_threshold(&reader->options,
                                (1 - 2 * negative) * (row->value.text[negative] - '0'));
    else if (has_value)
        TRY(read_value(reader, row->value, &value));
    return add_pair(reader, ends[0], ends[1], has_value ? &value : NULL);
}

/* Takes rows of the plainest form, which nearly all are, in batches that overlap their cache
 * misses. */
static Status read_plain_rows(Reader *reader, const Layout *layout, const NumberIndex *index,
                              int64_t *rows) {
    const bool has_value = layout->column[2] >= 0;
    Span *rest = &reader->text.rest;
    for (int count = BATCH; count == BATCH; *rows += count) {
        PlainRow batch[BATCH];
        Span words[NAME_BATCH];
        int32_t numbers[NAME_BATCH];
        int word_count = 0;
        for (count = 0; count < BATCH && rest->length > LOOKAHEAD; count++) {
            PlainRow *row = &batch[count];
            const char *next =
                scan_row(rest->text, reader->dialect.separator, has_value, index->limit, row);
            if (!next || (layout->has_header && row->number[0] < 0 &&
                          spans_equal(row->name[0], layout->top.cell[0])))
                break;
            *rest = span_after(*rest, (size_t)(next - rest->text));
            for (int i = 0; i < 2; i++)
                if (row->number[i] >= 0)
                    __builtin_prefetch(&index->vertex[row->number[i]]);
                else
                    words[word_count++] = row->name[i];
        }
        names_find_all(&reader->listing.names, words, word_count, numbers);
        const int32_t *found = numbers;
        for (int i = 0; i < count; i++)
            TRY(take_row(reader, index, has_value, &batch[i], &found));
    }
    return CCLP_OK;
}

static Status read_all_rows(Reader *reader, const Layout *layout, const NumberIndex *index,
                            int64_t *rows) {
    const int *column = layout->column;
    bool may_be_plain = column[0] == 0 && column[1] == 1 && (column[2] < 0 || column[2] == 2) &&
                        layout->width <= 2 + (column[2] == 2) &&
                        !is_plain(reader->dialect.separator);
    for (const char *mark = reader->dialect.comments; *mark; mark++)
        may_be_plain &= !is_plain(*mark);
    int64_t repeated_headers = 0;
    for (Row row;;) {
        if (may_be_plain)
            TRY(read_plain_rows(reader, layout, index, rows));
        if (!next_row(&reader->text, &reader->dialect, &row))
            break;
        if (layout->has_header && reader->options.header != HEADER_YES &&
            spans_equal(row.line, layout->top.line)) {
            repeated_headers++;
        } else {
            TRY(read_row(reader, layout, &row));
            ++*rows;
        }
    }
    if (repeated_headers)
        remark(reader, "skipped %" PRId64 " copies of the header", repeated_headers);
    return CCLP_OK;
}

Status read_edge_rows(Reader *reader, const Layout *layout, int64_t *rows) {
    Arena arena = {0};
    const int32_t limit = (int32_t)MIN(reader->text.rest.length / 4, MAX_VERTICES);
    const NumberIndex index = {ARENA_NEW(&arena, int32_t, limit), limit};
    *rows = 0;
    const Status status = arena.failed ? out_of_memory(reader->text.context)
                                       : read_all_rows(reader, layout, &index, rows);
    arena_free(&arena);
    return status;
}
