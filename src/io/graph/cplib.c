/* CP-Lib: the number of vertices, then the weights of the upper triangle by rows, in any layout.
 * The cost matrices of TransClust and its kin have a line with each vertex's name in between. */
#include "io/graph/listing.h"
#include "io/table/numbers.h"

static bool next_token(Text *text, Span *line, Span *word) {
    return next_word(line, word) || (next_data_line(text, "#%", line) && next_word(line, word));
}

/* Whether the text after the count is n lines, of which the first is no number, and a triangle. */
static bool has_names(Text text, int64_t n) {
    Span line, word, rest = {0};
    for (int64_t u = 0; u < n; u++)
        if (!next_line(&text, &line) || (u == 0 && next_word(&line, &word) && is_numeric(word)))
            return false;
    int64_t values = 0;
    for (; next_token(&text, &rest, &word); values++)
        if (values < SAMPLE_ROWS && !is_numeric(word))
            return false;
    return n > 1 && values == n * (n - 1) / 2;
}

static Status read_names(Reader *reader, int64_t n) {
    Span line;
    for (int32_t u = 0, vertex = 0; u < n && next_line(&reader->text, &line); u++) {
        TRY(add_listed_name(reader, line, &vertex));
        if (vertex != u)
            return bad_line(&reader->text, "the name '%.*s' is there twice", SPAN_FORMAT(line));
    }
    return CCLP_OK;
}

/* An edge list can start with a lone count too. Its rows are all short, and start with vertices. */
Match match_cplib(const Reader *reader) {
    Text text = reader->text;
    Span line, word;
    int64_t n = 0, values = 0, width = 0, id = 0;
    if (!next_data_line(&text, "#%", &line) || !parse_integer(line, &n) ||
        reader->dialect.separator == ',')
        return MATCH_NO;
    if (has_names(text, n))
        return MATCH_YES;
    bool could_be_edges = true;
    while (next_data_line(&text, "#%", &line)) {
        int64_t words = 0;
        for (; next_word(&line, &word); words++) {
            if (values < SAMPLE_ROWS && !is_numeric(word))
                return MATCH_NO;
            could_be_edges &= words > 1 || (parse_integer(word, &id) && id >= 0);
        }
        could_be_edges &= (words == 2 || words == 3) && (!width || words == width);
        width = words;
        values += words;
    }
    if (!could_be_edges || !values)
        return MATCH_YES;
    return n > 0 && n <= MAX_VERTICES && values == n * (n - 1) / 2 ? MATCH_AMBIGUOUS : MATCH_NO;
}

Status read_cplib(Reader *reader) {
    Text *text = &reader->text;
    Span line = {0}, word;
    int64_t n = 0;
    if (!next_token(text, &line, &word) || !parse_integer(word, &n))
        return bad_line(text, "expected the number of vertices");
    const int64_t pairs = n > 0 && n <= MAX_VERTICES ? n * (n - 1) / 2 : 0;
    TRY(set_size(reader, n, pairs));
    if (!line.length && has_names(*text, n))
        TRY(read_names(reader, n));
    if (!reader->options.weighted)
        reader->options.weighted = SAID_YES;
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = u + 1; v < n; v++) {
            double value = 0;
            if (!next_token(text, &line, &word))
                return bad_line(text,
                                "read as CP-Lib, the file ends after %zu of the %" PRId64
                                " weights of %" PRId64 " vertices",
                                reader->listing.input.values.size, pairs, n);
            TRY(read_value(reader, word, &value));
            TRY(add_pair(reader, u, v, &value));
        }
    if (next_token(text, &line, &word))
        return bad_line(text,
                        "read as CP-Lib, the file has more than the %" PRId64 " weights of %" PRId64
                        " vertices",
                        pairs, n);
    return CCLP_OK;
}
