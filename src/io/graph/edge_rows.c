/* Reads the rows of an edge list whose layout is known. */
#include "io/graph/listing.h"
#include "io/graph/plain_rows.h"
#include "io/graph/source_columns.h"

static Status read_row(Reader *reader, const Layout *layout, const Row *row) {
    const Text *text = &reader->text;
    const int *column = layout->column;
    if (!row_text(row, column[0]).length || !row_text(row, column[1]).length)
        return bad_line(text, "expected two vertex names, not '%.*s'%s", SPAN_FORMAT(row->line),
                        reader->listing.input.vertices ? ""
                                                       : "; --skip-lines N passes over a title");
    if (layout->width && (row->extent > layout->width ||
                          (reader->dialect.separator == ' ' && row->count < layout->width)))
        return bad_line(text,
                        "%" PRId64 " columns, but the first row has %" PRId64
                        "; quote names that hold the separator, or see --columns and --skip-lines",
                        row->extent, layout->width);
    int32_t ends[2];
    double value = 1;
    for (int i = 0; i < 2; i++) {
        char buffer[MAX_NAME_SIZE];
        Span id;
        TRY(read_name(reader, row->cell[column[i]], buffer, &id));
        TRY(add_row_end(reader, layout, i, row_text(row, layout->source_column[i]), id, &ends[i]));
    }
    if (column[2] >= 0)
        TRY(read_value(reader, row_text(row, column[2]), &value));
    return add_pair(reader, ends[0], ends[1], column[2] >= 0 ? &value : NULL);
}

static Status read_all_rows(Reader *reader, const Layout *layout, PlainReader *plain,
                            int64_t *rows) {
    int64_t repeated_headers = 0;
    for (Row row;;) {
        if (plain)
            TRY(read_plain_rows(plain, rows));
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
    return shorten_names(reader);
}

Status read_edge_rows(Reader *reader, const Layout *layout, int64_t *rows) {
    SCOPED(arena_free) Arena arena = {0};
    PlainReader *plain = start_plain_reader(&arena, reader, layout);
    *rows = 0;
    return arena.failed ? out_of_memory(reader->text.context)
                        : read_all_rows(reader, layout, plain, rows);
}
