/* Pajek: "*Vertices N", perhaps each one's label, and sections of edges, arcs, lists or a matrix.
 * A project holds more networks, and partitions and vectors, which are passed over. */
#include "io/graph/attributed.h"
#include "io/graph/listing.h"
#include "io/graph/relations.h"
#include "io/table/numbers.h"

enum { MAX_RELATIONS = 256 };
typedef enum { BEFORE_VERTICES, VERTICES, PAIRS, LISTS, MATRIX, PASSED_OVER } Section;

typedef struct {
    Reader *reader;
    Attributed graph;
    Section section;
    int64_t n, first_mode; /* the latter counts the rows of a two-mode network, or is 0 */
    int64_t cell;          /* counts the entries of a matrix */
    Names networks;
    bool is_network_chosen;          /* the option "relation" names it, and so no relation */
    bool is_wanted;                  /* the section's relation */
    Span relation_of[MAX_RELATIONS]; /* the name that each number has been given */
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
    if (!parser->is_wanted)
        return CCLP_OK;
    if (value.length)
        TRY(attributed_value(parser->reader, &parser->graph, span_of("weight"), value));
    return attributed_edge(parser->reader, &parser->graph, id_of(u, ids[0]), id_of(v, ids[1]));
}

static Status start_vertices(Parser *parser, Span line) {
    Reader *reader = parser->reader;
    if (parser->section != BEFORE_VERTICES || parser->n || !next_integer(&line, &parser->n))
        return bad_line(&reader->text, "expected one '*Vertices N'");
    TRY(check_held_vertices(reader, parser->n));
    if (next_integer(&line, &parser->first_mode) &&
        (parser->first_mode < 0 || parser->first_mode > parser->n))
        return bad_line(&reader->text, "the first mode has more vertices than the network");
    char id[ID_SIZE];
    for (int64_t u = 1; u <= parser->n; u++)
        TRY(attributed_node(reader, &parser->graph, id_of(u, id), span_of("")));
    parser->section = VERTICES;
    return CCLP_OK;
}

static Status enter_relation(Parser *parser, int64_t number, Span name) {
    char id[ID_SIZE];
    if (number < 0 || number >= MAX_RELATIONS)
        return bad_line(&parser->reader->text, "a relation has a number from 0 to %d",
                        MAX_RELATIONS - 1);
    Span *known = &parser->relation_of[number];
    if (name.length)
        *known = name;
    parser->is_wanted = true;
    return parser->is_network_chosen
               ? CCLP_OK
               : meet_relation(parser->reader, known->length ? *known : id_of(number, id),
                               &parser->is_wanted);
}

/* What follows the keyword may be a relation, as in ':2 "avoids"'. */
static Status start_edges(Parser *parser, Span keyword, Span line) {
    int64_t number = 0;
    Span name = {0};
    parser->section = span_is(keyword, "*matrix")              ? MATRIX
                      : span_is_among(keyword, "*edges *arcs") ? PAIRS
                                                               : LISTS;
    parser->cell = 0;
    parser->is_wanted = wants_all_relations(&parser->reader->options) || parser->is_network_chosen;
    line = span_trim(line);
    if (!span_starts(line, ":"))
        return CCLP_OK;
    line = span_trim(span_after(line, 1));
    if (!next_integer(&line, &number))
        return bad_line(&parser->reader->text, "expected a relation's number after ':'");
    (void)next_word(&line, &name);
    return enter_relation(parser, number, name);
}

static int64_t matrix_rows(const Parser *parser) {
    return parser->first_mode ? parser->first_mode : parser->n;
}

static int64_t matrix_columns(const Parser *parser) {
    return parser->n - parser->first_mode;
}

static Status end_section(const Parser *parser) {
    return parser->section == MATRIX && parser->cell < matrix_rows(parser) * matrix_columns(parser)
               ? bad_line(&parser->reader->text, "the file ends inside the matrix")
               : CCLP_OK;
}

static Status start_section(Parser *parser, Span line) {
    Reader *reader = parser->reader;
    Span word = line;
    (void)next_word(&line, &word);
    TRY(end_section(parser));
    if (span_is(word, "*network")) {
        const bool is_other = parser->is_network_chosen &&
                              !spans_equal(span_trim(line), span_of(reader->options.relation));
        parser->section = is_other ? PASSED_OVER : BEFORE_VERTICES;
    } else if (span_is_among(word, "*partition *vector *permutation *cluster *hierarchy")) {
        parser->section = PASSED_OVER;
    }
    if (parser->section == PASSED_OVER || span_is(word, "*network"))
        return CCLP_OK;
    if (span_is(word, "*vertices"))
        return start_vertices(parser, line);
    if (parser->section == BEFORE_VERTICES)
        return bad_line(&reader->text, "expected '*Vertices N'");
    return span_is_among(word, "*edges *arcs *edgeslist *arcslist *matrix")
               ? start_edges(parser, word, line)
               : bad_line(&reader->text, "the section '%.*s' is not supported", SPAN_FORMAT(word));
}

static Status read_matrix_row(Parser *parser, Span line) {
    const int64_t columns = matrix_columns(parser);
    double value = 0;
    for (Span word; next_word(&line, &word); parser->cell++) {
        if (parser->cell == matrix_rows(parser) * columns)
            return bad_line(&parser->reader->text, "the matrix has too many entries");
        if (!parse_real(word, &value) || value != 0)
            TRY(add_edge(parser, parser->cell / columns + 1,
                         parser->first_mode + parser->cell % columns + 1, word));
    }
    return CCLP_OK;
}

/* A row may start with its own relation, as in "2: 1 3". */
static Status read_row_relation(Parser *parser, Span *line) {
    Span rest = *line, word = {0};
    int64_t number = 0;
    if (!next_word(&rest, &word) || word.length < 2 || word.text[word.length - 1] != ':' ||
        !parse_integer((Span){word.text, word.length - 1}, &number))
        return CCLP_OK;
    *line = rest;
    return enter_relation(parser, number, span_of(""));
}

static Status read_line(Parser *parser, Span line) {
    int64_t u = 0, v = 0;
    char id[ID_SIZE];
    Span word = span_of("");
    if (parser->section == PASSED_OVER || parser->section == BEFORE_VERTICES)
        return CCLP_OK;
    if (parser->section == MATRIX)
        return read_matrix_row(parser, line);
    TRY(read_row_relation(parser, &line));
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
    /* What follows may also be how to draw the edge, as in "c Blue", or its times, as in "[1-4]".
     */
    const bool has_value = next_word(&line, &word) && !span_starts(word, "[") &&
                           (is_numeric(word) || span_is(word, "nan") || !line.length);
    return add_edge(parser, u, v, has_value ? word : span_of(""));
}

/* A title may come first. */
Match match_pajek(const Reader *reader) {
    Text text = reader->text;
    Span line, word;
    for (int i = 0; i < MAX_TITLE_ROWS && next_data_line(&text, "#%", &line); i++)
        if (next_word(&line, &word) && span_is_among(word, "*vertices *network") &&
            (!i || (span_is(word, "*vertices") && next_integer(&line, &(int64_t){0}))))
            return MATCH_YES;
    return MATCH_NO;
}

static Status choose_network(Parser *parser) {
    Reader *reader = parser->reader;
    const char *wanted = reader->options.relation;
    Text text = reader->text;
    char list[NAME_LIST_SIZE];
    for (Span line, word; next_line(&text, &line);)
        if (line.text[0] == '*' && next_word(&line, &word) && span_is(word, "*network") &&
            span_trim(line).length)
            TRY(check_memory(text.context, names_add(&parser->networks, span_trim(line)) >= 0));
    if ((parser->is_network_chosen = wanted && names_find(&parser->networks, span_of(wanted)) >= 0))
        return meet_relation(reader, span_of(wanted), &parser->is_wanted);
    if (parser->networks.end.size > 1)
        return fail(text.context, CCLP_ERROR_INPUT,
                    "%s has the networks %s; choose one with --relation NAME", text.name,
                    list_names(&parser->networks, list));
    return CCLP_OK;
}

Status read_pajek(Reader *reader) {
    Parser parser = {.reader = reader};
    Status status = choose_network(&parser);
    for (Span line; status == CCLP_OK && next_data_line(&reader->text, "#%", &line);)
        status = line.text[0] == '*' ? start_section(&parser, line) : read_line(&parser, line);
    if (status == CCLP_OK)
        status = end_section(&parser);
    if (status == CCLP_OK && !parser.n && parser.section != VERTICES && parser.section != PAIRS)
        status = bad_line(&reader->text, "expected '*Vertices N'");
    names_free(&parser.networks);
    return attributed_finish(reader, &parser.graph, status);
}
