/* Matrix Market: a banner, the size, then entries "ROW COLUMN VALUE" or all values by columns. */
#include "io/graph/listing.h"

/* Some collections write the banner with one percent sign. */
static bool read_banner(Text *text, Span *line) {
    Span word;
    return next_line(text, line) && next_word(line, &word) &&
           span_is_among(word, "%%MatrixMarket %MatrixMarket");
}

Match match_matrix_market(const Reader *reader) {
    Text text = reader->text;
    return read_banner(&text, &(Span){0}) ? MATCH_YES : MATCH_NO;
}

static Status read_array(Reader *reader, bool is_symmetric) {
    const int32_t n = reader->listing.input.vertices;
    Span line;
    for (int32_t column = 0; column < n; column++)
        for (int32_t row = is_symmetric ? column : 0; row < n; row++) {
            double value = 0;
            if (!next_data_line(&reader->text, "%", &line))
                return bad_line(&reader->text, "the file ends before row %d of column %d", row + 1,
                                column + 1);
            if (row == column)
                continue;
            TRY(read_value(reader, line, &value));
            TRY(add_pair(reader, row, column, &value));
        }
    if (next_data_line(&reader->text, "%", &line))
        return bad_line(&reader->text, "more values than the matrix holds");
    reader->listing.input.is_matrix = true;
    return CCLP_OK;
}

Status read_matrix_market(Reader *reader) {
    Text *text = &reader->text;
    Span line, object, storage, field, symmetry;
    if (!read_banner(text, &line) || !next_word(&line, &object) || !span_is(object, "matrix") ||
        !next_word(&line, &storage) || !span_is_among(storage, "coordinate array") ||
        !next_word(&line, &field) || !next_word(&line, &symmetry))
        return bad_line(
            text, "expected a banner such as '%%%%MatrixMarket matrix coordinate real general'");
    if (!span_is_among(field, "real double integer unsigned-integer pattern") ||
        !span_is_among(symmetry, "general symmetric"))
        return bad_line(text, "a %.*s %.*s matrix is no graph of similarities", SPAN_FORMAT(field),
                        SPAN_FORMAT(symmetry));
    const bool is_array = span_is(storage, "array");
    int64_t n = 0, columns = 0, promised = 0, seen = 0;
    if (!next_data_line(text, "%", &line) || !next_integer(&line, &n) ||
        !next_integer(&line, &columns) || (!is_array && !next_integer(&line, &promised)) ||
        line.length)
        return bad_line(text, "expected the numbers of rows, columns and entries");
    if (n != columns)
        return bad_line(text, "the matrix is %" PRId64 " by %" PRId64 "; that of a graph is square",
                        n, columns);
    TRY(set_size(reader, n, promised));
    if (is_array)
        return read_array(reader, span_is(symmetry, "symmetric"));
    for (; seen <= promised && next_data_line(text, "%", &line); seen++)
        TRY(read_numbered_pair(reader, line, 1, n, !span_is(field, "pattern")));
    return check_edge_count(text, seen, promised);
}
