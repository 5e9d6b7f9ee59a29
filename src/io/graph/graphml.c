/* GraphML, by way of Expat. Declarations in a document type are refused, so no entity is ever
 * expanded. */
#include "io/graph/attributed.h"
#include "io/graph/listing.h"

#include <expat.h>

enum { CHUNK_SIZE = 1 << 20, MAX_KEYS = 1024 };

/* A text that is cut short where it could be no name or number. */
typedef struct {
    char text[MAX_NAME_SIZE];
    size_t length;
} Field;

typedef struct {
    int32_t name, fallback; /* among the texts; the latter is -1 if the key has no default */
    bool is_for_edges;
} Key;

typedef enum { IN_NOTHING, IN_KEY, IN_NODE, IN_EDGE } Element;

typedef struct {
    Reader *reader;
    XML_Parser xml;
    Status status;
    int64_t first_line;
    Attributed graph;
    Names key_ids, texts;
    Key keys[MAX_KEYS];
    int depth, graphs;
    Element element;
    int32_t key;                   /* of the key or the data being read, or -1 */
    Field ends[2], label, content; /* a node's id is its first end */
} Parser;

static Span span_of_field(const Field *field) {
    return (Span){field->text, field->length};
}

static void append(Field *field, Span more) {
    const size_t count = MIN(more.length, sizeof field->text - field->length);
    memcpy(field->text + field->length, more.text, count);
    field->length += count;
}

static Span attribute_of(const XML_Char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(*attributes, name) == 0)
            return span_of(attributes[1]);
    return span_of("");
}

static Span local_name(const XML_Char *name) {
    const char *colon = strrchr(name, '|');
    return span_of(colon ? colon + 1 : name);
}

static Status add_key(Parser *parser, Span id, const XML_Char **attributes) {
    const Span name = attribute_of(attributes, "attr.name");
    const Key key = {names_add(&parser->texts, name.length ? name : id), -1,
                     !span_is_among(attribute_of(attributes, "for"), "node graph port graphml")};
    TRY(check_memory(parser->reader->text.context,
                     (parser->key = names_add(&parser->key_ids, id)) >= 0 && key.name >= 0));
    if (parser->key >= MAX_KEYS)
        return bad_line(&parser->reader->text, "more than %d keys", MAX_KEYS);
    parser->keys[parser->key] = key;
    return CCLP_OK;
}

/* An edge starts with the defaults, which its own data then replace. */
static Status start_item(Parser *parser, Element element, const XML_Char **attributes) {
    if (parser->element != IN_NOTHING)
        return bad_line(&parser->reader->text, "a node or an edge starts inside another element");
    parser->element = element;
    parser->label.length = parser->ends[0].length = parser->ends[1].length = 0;
    append(&parser->ends[0], attribute_of(attributes, element == IN_NODE ? "id" : "source"));
    append(&parser->ends[1], attribute_of(attributes, "target"));
    if (MAX(parser->ends[0].length, parser->ends[1].length) == MAX_NAME_SIZE)
        return bad_line(&parser->reader->text, "an id has %d bytes or more", MAX_NAME_SIZE);
    for (const Key *key = parser->keys;
         element == IN_EDGE && key < parser->keys + parser->key_ids.end.size; key++)
        if (key->is_for_edges && key->fallback >= 0)
            TRY(attributed_value(parser->reader, &parser->graph,
                                 names_get(&parser->texts, key->name),
                                 names_get(&parser->texts, key->fallback)));
    return CCLP_OK;
}

static Status start_element(Parser *parser, Span name, const XML_Char **attributes) {
    const Text *text = &parser->reader->text;
    parser->content.length = 0;
    if (++parser->depth > MAX_NESTING)
        return bad_line(text, "elements are nested more than %d deep", MAX_NESTING);
    if (span_is(name, "hyperedge") || (span_is(name, "graph") && ++parser->graphs > 1))
        return bad_line(text, "hyperedges, nested graphs and a second graph are not supported");
    if (span_is(name, "data")) { /* an edge's key that was never declared is named by its id */
        const Span id = attribute_of(attributes, "key");
        parser->key = names_find(&parser->key_ids, id);
        return parser->key < 0 && id.length && parser->element == IN_EDGE
                   ? add_key(parser, id, attributes)
                   : CCLP_OK;
    }
    if (span_is(name, "key")) {
        parser->element = IN_KEY;
        return add_key(parser, attribute_of(attributes, "id"), attributes);
    }
    return span_is_among(name, "node edge")
               ? start_item(parser, span_is(name, "node") ? IN_NODE : IN_EDGE, attributes)
               : CCLP_OK;
}

static Status end_data(Parser *parser) {
    const Span key = names_get(&parser->texts, parser->keys[parser->key].name),
               content = span_of_field(&parser->content);
    if (parser->element == IN_NODE && content.length < MAX_NAME_SIZE &&
        (span_is(key, "name") || (span_is(key, "label") && !parser->label.length)))
        parser->label = parser->content;
    return parser->element == IN_EDGE
               ? attributed_value(parser->reader, &parser->graph, key, content)
               : CCLP_OK;
}

static Status end_element(Parser *parser, Span name) {
    const Element element = parser->element;
    parser->depth--;
    if (span_is(name, "data") && parser->key >= 0)
        return end_data(parser);
    if (span_is(name, "default") && element == IN_KEY && parser->key >= 0)
        return check_memory(parser->reader->text.context,
                            (parser->keys[parser->key].fallback =
                                 names_add(&parser->texts, span_of_field(&parser->content))) >= 0);
    if (!span_is_among(name, "key node edge"))
        return CCLP_OK;
    parser->element = IN_NOTHING;
    const Span first = span_of_field(&parser->ends[0]);
    if (element == IN_NODE)
        return attributed_node(parser->reader, &parser->graph, first,
                               span_of_field(&parser->label));
    return element == IN_EDGE ? attributed_edge(parser->reader, &parser->graph, first,
                                                span_of_field(&parser->ends[1]))
                              : CCLP_OK;
}

/* Expat may call again after it has been told to stop. */
static bool begin_event(Parser *parser) {
    parser->reader->text.line = parser->first_line + (int64_t)XML_GetCurrentLineNumber(parser->xml);
    return parser->status == CCLP_OK;
}

static void end_event(Parser *parser, Status status) {
    if ((parser->status = status) != CCLP_OK)
        (void)XML_StopParser(parser->xml, XML_FALSE);
}

static void on_start(void *parser, const XML_Char *name, const XML_Char **attributes) {
    if (begin_event(parser))
        end_event(parser, start_element(parser, local_name(name), attributes));
}

static void on_end(void *parser, const XML_Char *name) {
    if (begin_event(parser))
        end_event(parser, end_element(parser, local_name(name)));
}

static void on_text(void *parser, const XML_Char *text, int length) {
    append(&((Parser *)parser)->content, (Span){text, (size_t)length});
}

static void on_doctype(void *user, const XML_Char *name, const XML_Char *system,
                       const XML_Char *public, int has_declarations) {
    (void)name, (void)system, (void)public;
    Parser *parser = user;
    if (has_declarations && begin_event(parser))
        end_event(parser, bad_line(&parser->reader->text,
                                   "a document type with declarations is not supported"));
}

static Status parse(Parser *parser) {
    Text *text = &parser->reader->text;
    TRY(check_memory(text->context, parser->xml));
    XML_SetUserData(parser->xml, parser);
    XML_SetElementHandler(parser->xml, on_start, on_end);
    XML_SetCharacterDataHandler(parser->xml, on_text);
    XML_SetStartDoctypeDeclHandler(parser->xml, on_doctype);
    for (Span rest = text->rest; rest.length; rest = span_after(rest, MIN(rest.length, CHUNK_SIZE)))
        if (XML_Parse(parser->xml, rest.text, (int)MIN(rest.length, CHUNK_SIZE),
                      rest.length <= CHUNK_SIZE) != XML_STATUS_OK)
            return begin_event(parser) ? bad_line(text, "bad XML: %s",
                                                  XML_ErrorString(XML_GetErrorCode(parser->xml)))
                                       : parser->status;
    return parser->graphs ? CCLP_OK : bad_line(text, "there is no <graph> in the file");
}

Match match_graphml(const Reader *reader) {
    const Span rest = reader->text.rest, top = span_trim((Span){rest.text, MIN(rest.length, 4096)});
    return span_starts(top, "<") && (memmem(top.text, top.length, "<graphml", strlen("<graphml")) ||
                                     memmem(top.text, top.length, ":graphml", strlen(":graphml")))
               ? MATCH_YES
               : MATCH_NO;
}

Status read_graphml(Reader *reader) {
    Parser *parser = calloc(1, sizeof *parser);
    TRY(check_memory(reader->text.context, parser));
    parser->reader = reader;
    parser->first_line = reader->text.line;
    parser->xml = XML_ParserCreateNS("UTF-8", '|'); /* whatever it declares, it is that by now */
    const Status status = attributed_finish(reader, &parser->graph, parse(parser));
    if (parser->xml)
        XML_ParserFree(parser->xml);
    names_free(&parser->key_ids);
    names_free(&parser->texts);
    free(parser);
    return status;
}
