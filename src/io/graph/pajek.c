/* Pajek: "*Vertices N", perhaps each one's label, and sections of edges, arcs, lists or a matrix.
 */
#include "io/graph/attributed.h"
#include "io/graph/listing.h"
#include "io/numbers.h"

typedef enum { BEFORE_VERTICES, VERTICES, PAIRS, LISTS, MATRIX } Section;

typedef struct {
    Reader *reader;
    Attributed graph;
    Section section;
    int64_t n, cell; /* the latter counts the entries of a matrix */
} Parser;

enum { ID_SIZE = 24 };

static Span id_of(int64_t number, char text[ID_SIZE]) {
    (void)snprintf(text, ID_SIZE, "%" PRId64, number);
    return span_of(text);
}

static Status next_vertex(const Parser *parser, Span *line, int64_t *vertex) {
    if (!next_integer(line, vertex) || *vertex < 1 || *vertex > parser->n)
        return bad_line(&parser->reader->text, "expected a vertex from 1 to %" PRId64, parser->n);
    return CCLP_OK;
}

static Status add_edge(Parser *parser, int64_t u, int64_t v, Span value) {
    char ids[2][ID_SIZE];
    if (value.length)
        TRY(attributed_value(parser->reader, &parser->graph, span_of("weight"), value));
    return attributed_edge(parser->reader, &parser->graph, id_of(u, ids[0]), id_of(v, ids[1]));
}

static Status start_vertices(Parser *parser, Span line) {
    Reader *reader = parser->reader;
    if (parser->section != BEFORE_VERTICES || !next_integer(&line, &parser->n))
        return bad_line(&reader->text, "expected one '*Vertices N'");
    /* Each vertex is held by name, so a few bytes must not call for gigabytes. */
    const int64_t most = MIN(MAX_VERTICES, 1000000 + (int64_t)reader->text.rest.length);
    if (parser->n < 0 || parser->n > most)
        return bad_line(&reader->text, "a Pajek file of this size has 0 to %" PRId64 " vertices",
                        most);
    char id[ID_SIZE];
    for (int64_t u = 1; u <= parser->n; u++)
        TRY(attributed_node(reader, &parser->graph, id_of(u, id), span_of("")));
    parser->section = VERTICES;
    return CCLP_OK;
}

static Status start_section(Parser *parser, Span line) {
    Span word = line;
    (void)next_word(&line, &word);
    if (span_is(word, "*vertices"))
        return start_vertices(parser, line);
    if (parser->section == BEFORE_VERTICES)
        return span_is(word, "*network")
                   ? CCLP_OK
                   : bad_line(&parser->reader->text, "expected '*Vertices N'");
    if (!span_is_among(word, "*edges *arcs *edgeslist *arcslist *matrix"))
        return bad_line(&parser->reader->text, "the section '%.*s' is not supported",
                        SPAN_FORMAT(word));
    parser->section = span_is(word, "*matrix")              ? MATRIX
                      : span_is_among(word, "*edges *arcs") ? PAIRS
                                                            : LISTS;
    parser->cell = 0;
    return CCLP_OK;
}

static Status read_matrix_row(Parser *parser, Span line) {
    double value = 0;
    for (Span word; next_word(&line, &word); parser->cell++) {
        if (parser->cell == parser->n * parser->n)
            return bad_line(&parser->reader->text, "the matrix has too many entries");
        if (!parse_real(word, &value) || value != 0)
            TRY(add_edge(parser, parser->cell / parser->n + 1, parser->cell % parser->n + 1, word));
    }
    return CCLP_OK;
}

static Status read_line(Parser *parser, Span line) {
    int64_t u = 0, v = 0;
    char id[ID_SIZE];
    Span word = span_of("");
    if (parser->section == MATRIX)
        return read_matrix_row(parser, line);
    TRY(next_vertex(parser, &line, &u));
    if (parser->section == VERTICES)
        return attributed_node(parser->reader, &parser->graph, id_of(u, id),
                               next_word(&line, &word) ? word : span_of(""));
    while (parser->section == LISTS && span_trim(line).length) {
        TRY(next_vertex(parser, &line, &v));
        TRY(add_edge(parser, u, v, word));
    }
    if (parser->section == LISTS)
        return CCLP_OK;
    TRY(next_vertex(parser, &line, &v));
    /* What follows may also be how to draw the edge, as in "c Blue". */
    const bool has_value = next_word(&line, &word) && (is_numeric(word) || !line.length);
    return add_edge(parser, u, v, has_value ? word : span_of(""));
}

Match match_pajek(const Reader *reader) {
    Text text = reader->text;
    Span line, word;
    return next_data_line(&text, "#%", &line) && next_word(&line, &word) &&
                   span_is_among(word, "*vertices *network")
               ? MATCH_YES
               : MATCH_NO;
}

Status read_pajek(Reader *reader) {
    Parser parser = {.reader = reader};
    Status status = CCLP_OK;
    for (Span line; status == CCLP_OK && next_data_line(&reader->text, "#%", &line);)
        status = line.text[0] == '*' || parser.section == BEFORE_VERTICES
                     ? start_section(&parser, line)
                     : read_line(&parser, line);
    if (status == CCLP_OK && parser.section == MATRIX && parser.cell < parser.n * parser.n)
        status = bad_line(&reader->text, "the file ends inside the matrix");
    return attributed_finish(reader, &parser.graph, status);
}
