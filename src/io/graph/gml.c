/* GML: keys, each with a number, a quoted string, or a list of more keys in square brackets. */
#include "io/graph/attributed.h"
#include "io/graph/listing.h"

#include <utf8proc.h>

typedef struct {
    Reader *reader;
    Attributed graph;
    int graphs;
} Parser;

static void advance(Text *text, size_t count) {
    for (size_t at = 0; at < count; at++)
        text->line +=
            text->rest.text[at] == '\n' ||
            (text->rest.text[at] == '\r' && !span_starts(span_after(text->rest, at), "\r\n"));
    text->rest = span_after(text->rest, count);
}

static size_t length_before(Span rest, size_t from, const char *stops) {
    while (from < rest.length && !strchr(stops, rest.text[from]))
        from++;
    return from;
}

/* A bracket, a word, or a string with its quotes. Empty at the end. */
static Span next_token(Text *text) {
    while (text->rest.length && strchr(" \t\r\n#", *text->rest.text))
        advance(text, *text->rest.text == '#' ? length_before(text->rest, 1, "\r\n") : 1);
    const Span rest = text->rest;
    const size_t length = !rest.length || strchr("[]", *rest.text) ? 1
                          : *rest.text == '"' ? length_before(rest, 1, "\"") + 1
                                              : length_before(rest, 1, " \t\r\n[]");
    const Span token = {rest.text, MIN(length, rest.length)};
    advance(text, token.length);
    return token;
}

/* The character of an entity such as &#233; or &amp;, or -1. */
static int32_t entity_at(Span rest, size_t *length) {
    static const char *const NAMED[][2] = {
        {"&amp;", "&"}, {"&quot;", "\""}, {"&lt;", "<"}, {"&gt;", ">"}};
    *length = length_before((Span){rest.text, MIN(rest.length, 12)}, 1, ";") + 1;
    for (size_t i = 0; i < COUNT_OF(NAMED); i++)
        if (span_starts(rest, NAMED[i][0]))
            return NAMED[i][1][0];
    int64_t code = 0;
    const bool is_numbered = span_starts(rest, "&#") && *length > 3 && *length <= rest.length &&
                             parse_integer((Span){rest.text + 2, *length - 3}, &code);
    return is_numbered && code > 0 && code <= INT32_MAX && utf8proc_codepoint_valid((int32_t)code)
               ? (int32_t)code
               : -1;
}

/* A label without its quotes and entities, or nothing if it is too long to name a vertex. */
static Span decode(Span token, char buffer[MAX_NAME_SIZE]) {
    Span rest = cell_text(token);
    size_t kept = 0;
    for (size_t length = 1; rest.length && kept + 4 <= MAX_NAME_SIZE;
         rest = span_after(rest, length)) {
        const int32_t code = *rest.text == '&' ? entity_at(rest, &length) : -1;
        buffer[kept] = *rest.text;
        kept +=
            code < 0 ? 1 : (size_t)utf8proc_encode_char(code, (utf8proc_uint8_t *)buffer + kept);
        if (code < 0)
            length = 1;
    }
    return (Span){buffer, rest.length ? 0 : kept};
}

typedef enum { IN_FILE, IN_GRAPH, IN_NODE, IN_EDGE, IN_OTHER } Place;

typedef struct {
    Span id, label, source, target;
} Fields;

static Status take_field(Parser *parser, Place place, Span key, Span value, Fields *fields) {
    if (span_is(key, "id"))
        fields->id = cell_text(value);
    else if (place == IN_NODE &&
             (span_is(key, "label") || (span_is(key, "name") && !fields->label.length)))
        fields->label = value;
    else if (span_is_among(key, "source target"))
        *(span_is(key, "source") ? &fields->source : &fields->target) = cell_text(value);
    else if (place == IN_EDGE)
        return attributed_value(parser->reader, &parser->graph, key, cell_text(value));
    return CCLP_OK;
}

static Place place_within(Place outer, Span key) {
    if (outer == IN_GRAPH)
        return span_is(key, "node") ? IN_NODE : span_is(key, "edge") ? IN_EDGE : IN_OTHER;
    return outer == IN_FILE && span_is(key, "graph") ? IN_GRAPH : IN_OTHER;
}

static Status end_list(Parser *parser, Place place, const Fields *fields) {
    char buffer[MAX_NAME_SIZE];
    if (place == IN_NODE)
        return attributed_node(parser->reader, &parser->graph, fields->id,
                               decode(fields->label, buffer));
    return place == IN_EDGE
               ? attributed_edge(parser->reader, &parser->graph, fields->source, fields->target)
               : CCLP_OK;
}

static Status read_list(Parser *parser, Place place, int depth) {
    Text *text = &parser->reader->text;
    Fields fields = {span_of(""), span_of(""), span_of(""), span_of("")};
    if (depth > MAX_NESTING)
        return bad_line(text, "lists are nested more than %d deep", MAX_NESTING);
    if (place == IN_GRAPH && ++parser->graphs > 1)
        return bad_line(text, "a second graph starts here; give each a file of its own");
    for (;;) {
        const Span key = next_token(text);
        if (place == IN_FILE ? !key.length : span_is(key, "]"))
            return end_list(parser, place, &fields);
        const Span value = next_token(text);
        if (!value.length)
            return bad_line(text, "the file ends inside a list, or after a key");
        if (span_has(key, "[]\"") || span_is(value, "]"))
            return bad_line(text, "expected a key and its value, not '%.*s %.*s'", SPAN_FORMAT(key),
                            SPAN_FORMAT(value));
        TRY(span_is(value, "[") ? read_list(parser, place_within(place, key), depth + 1)
                                : take_field(parser, place, key, value, &fields));
    }
}

Match match_gml(const Reader *reader) {
    Text text = reader->text;
    text.rest.length = MIN(text.rest.length, 1 << 16);
    Span key = next_token(&text);
    for (; span_is_among(key, "creator version comment"); key = next_token(&text))
        (void)next_token(&text);
    return span_is(key, "graph") && span_is(next_token(&text), "[") ? MATCH_YES : MATCH_NO;
}

Status read_gml(Reader *reader) {
    Parser parser = {.reader = reader};
    reader->text.line++;
    Status status = read_list(&parser, IN_FILE, 0);
    if (status == CCLP_OK && !parser.graphs)
        status = bad_line(&reader->text, "there is no 'graph [' in the file");
    return attributed_finish(reader, &parser.graph, status);
}
