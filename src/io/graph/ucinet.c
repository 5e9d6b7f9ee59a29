/* UCINET DL: "dl n=N", settings, perhaps "labels:", and after "data:" a matrix, edges or lists. */
#include "io/graph/attributed.h"

typedef enum { FULL_MATRIX, EDGE_LIST, NODE_LIST } Form;

typedef struct {
    Reader *reader;
    Attributed graph;
    Span line; /* what is left of it */
    Form form;
    int64_t n;
    bool are_labels_embedded;
    Names labels; /* in the order of the vertices' numbers, and in small letters */
} Parser;

/* Blanks, commas and equals signs part the words of a line. Quotes group one, and a colon ends one
 * in the header. */
static bool word_in_line(Span *line, bool is_header, Span *word) {
    const char *parting = is_header ? " \t,=" : " \t,";
    while (line->length && strchr(parting, line->text[0]))
        *line = span_after(*line, 1);
    if (span_starts(*line, "\""))
        parting = "\"";
    const size_t first = *parting == '"';
    size_t end = first;
    while (end < line->length && !strchr(parting, line->text[end]) &&
           !(is_header && !first && end && line->text[end - 1] == ':'))
        end++;
    *word = (Span){line->text + first, end - first};
    *line = span_after(*line, MIN(end + first, line->length));
    return end > 0;
}

static bool word_in_file(Parser *parser, bool is_header, Span *word) {
    while (!word_in_line(&parser->line, is_header, word))
        if (!next_line(&parser->reader->text, &parser->line))
            return false;
    return true;
}

/* The format ignores letter case, so a vertex is named as it is first spelled. */
static Status add_label(Parser *parser, Span label, int32_t *vertex) {
    Reader *reader = parser->reader;
    char small[MAX_NAME_SIZE];
    const size_t length = MIN(label.length, sizeof small);
    for (size_t at = 0; at < length; at++)
        small[at] = (char)(label.text[at] >= 'A' && label.text[at] <= 'Z' ? label.text[at] | 0x20
                                                                          : label.text[at]);
    TRY(check_memory(reader->text.context,
                     (*vertex = names_add(&parser->labels, (Span){small, length})) >= 0));
    if (*vertex >= parser->n)
        return bad_line(&reader->text, "'%.*s' is one name more than n=%" PRId64,
                        SPAN_FORMAT(label), parser->n);
    return (size_t)*vertex < parser->graph.ids.end.size
               ? CCLP_OK
               : attributed_node(reader, &parser->graph, label, span_of(""));
}

static Status add_edge(Parser *parser, int32_t u, int32_t v) {
    const Names *ids = &parser->graph.ids;
    return attributed_edge(parser->reader, &parser->graph, names_get(ids, u), names_get(ids, v));
}

/* Those of the rows and of the columns must be the same. */
static Status read_labels(Parser *parser) {
    for (int32_t place = 0, vertex = 0; place < parser->n; place++) {
        Span word;
        if (!word_in_file(parser, false, &word) || span_is(word, "data:"))
            return bad_line(&parser->reader->text, "expected %" PRId64 " labels", parser->n);
        TRY(add_label(parser, word, &vertex));
        if (vertex != place)
            return bad_line(&parser->reader->text,
                            "the label '%.*s' is there twice, or out of order", SPAN_FORMAT(word));
    }
    return CCLP_OK;
}

static Status read_setting(Parser *parser, Span key) {
    const Text *text = &parser->reader->text;
    Span value = {0};
    if (span_is_among(key, "row column col")) /* as in ROW LABELS: */
        (void)word_in_file(parser, true, &key);
    if (span_is(key, "labels:"))
        return read_labels(parser);
    (void)word_in_file(parser, true, &value);
    if (span_is(key, "labels") && span_is_among(value, "embedded embedded:"))
        parser->are_labels_embedded = true;
    else if (span_is(key, "format") &&
             span_is_among(value, "fullmatrix fm edgelist1 el1 nodelist1 nl1"))
        parser->form = span_starts(value, "f")   ? FULL_MATRIX
                       : span_starts(value, "e") ? EDGE_LIST
                                                 : NODE_LIST;
    else if (!(span_is(key, "n") && parse_integer(value, &parser->n)) &&
             !(span_is(key, "nm") && span_is(value, "1")) &&
             !(span_is(key, "diagonal") && span_is(value, "present")))
        return bad_line(text,
                        "'%.*s %.*s' is not supported in UCINET DL; only one fullmatrix, edgelist1 "
                        "or nodelist1 is",
                        SPAN_FORMAT(key), SPAN_FORMAT(value));
    return check_held_vertices(parser->reader, parser->n);
}

/* Unless the labels are embedded, a vertex is given by its number. */
static Status vertex_of(Parser *parser, Span word, int32_t *vertex) {
    int64_t number = 0;
    if (parser->are_labels_embedded)
        return add_label(parser, word, vertex);
    if (!parse_integer(word, &number) || number < 1 || number > parser->n)
        return bad_line(&parser->reader->text,
                        "expected a vertex from 1 to %" PRId64 ", not '%.*s'", parser->n,
                        SPAN_FORMAT(word));
    *vertex = (int32_t)number - 1;
    return CCLP_OK;
}

static Status read_list_line(Parser *parser, Span line) {
    Reader *reader = parser->reader;
    Span word;
    int32_t u = 0, v = 0;
    if (!word_in_line(&line, false, &word))
        return CCLP_OK;
    TRY(vertex_of(parser, word, &u));
    while (word_in_line(&line, false, &word)) {
        TRY(vertex_of(parser, word, &v));
        if (parser->form == EDGE_LIST && word_in_line(&line, false, &word))
            TRY(attributed_value(reader, &parser->graph, span_of("weight"), word));
        if (parser->form == EDGE_LIST && word_in_line(&line, false, &word))
            return bad_line(&reader->text, "expected two vertices and perhaps a value");
        TRY(add_edge(parser, u, v));
    }
    return CCLP_OK;
}

static Status read_full_matrix(Parser *parser) {
    Reader *reader = parser->reader;
    const int64_t named = parser->are_labels_embedded, width = parser->n + named;
    Span word;
    int32_t row = 0;
    if (named)
        TRY(read_labels(parser));
    for (int64_t cell = 0; cell < parser->n * width; cell++) {
        double value = 1;
        if (!word_in_file(parser, false, &word))
            return bad_line(&reader->text, "the file ends inside the matrix");
        if (!named)
            row = (int32_t)(cell / width);
        if (cell % width < named) {
            TRY(add_label(parser, word, &row));
        } else if (!parse_real(word, &value) || value != 0) {
            TRY(attributed_value(reader, &parser->graph, span_of("weight"), word));
            TRY(add_edge(parser, row, (int32_t)(cell % width - named)));
        }
    }
    return word_in_file(parser, false, &word)
               ? bad_line(&reader->text, "the matrix has too many entries")
               : CCLP_OK;
}

/* Vertices that have no label get the numbers that are left. */
static Status number_the_rest(Parser *parser) {
    for (int64_t number = 1; (int64_t)parser->labels.end.size < parser->n; number++) {
        char text[24];
        (void)snprintf(text, sizeof text, "%" PRId64, number);
        TRY(add_label(parser, span_of(text), &(int32_t){0}));
    }
    return CCLP_OK;
}

static Status parse(Parser *parser) {
    Span word = {0};
    (void)word_in_file(parser, true, &word);
    while (word_in_file(parser, true, &word) && !span_is(word, "data:"))
        TRY(read_setting(parser, word));
    if (!span_is(word, "data:") || !parser->n)
        return bad_line(&parser->reader->text, "UCINET DL needs 'dl n=N', and then 'data:'");
    if (!parser->are_labels_embedded)
        TRY(number_the_rest(parser));
    if (parser->form == FULL_MATRIX)
        return read_full_matrix(parser);
    do
        TRY(read_list_line(parser, parser->line));
    while (next_line(&parser->reader->text, &parser->line));
    return number_the_rest(parser);
}

Match match_ucinet(const Reader *reader) {
    Reader ahead = *reader;
    Parser parser = {.reader = &ahead, .line = span_of("")};
    Span words[2];
    const bool is_opened = word_in_file(&parser, true, &words[0]) && span_is(words[0], "dl") &&
                           word_in_file(&parser, true, &words[1]) &&
                           span_is_among(words[1], "n nr nc nm format");
    return (Match)(is_opened && span_has(ahead.text.rest, ":"));
}

Status read_ucinet(Reader *reader) {
    Parser parser = {.reader = reader, .line = span_of("")};
    const Status status = parse(&parser);
    names_free(&parser.labels);
    return attributed_finish(reader, &parser.graph, status);
}
