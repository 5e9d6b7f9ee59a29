/* Node-link JSON, as NetworkX and D3 have it: "nodes", and "edges" or "links". */
#include "io/graph/attributed.h"
#include "io/json_file.h"

/* The text may lie in `buffer`. A list is how NetworkX writes a tuple. An object or null is empty.
 */
static Span text_of(const json_t *value, char buffer[MAX_NAME_SIZE]) {
    if (json_is_string(value))
        return (Span){json_string_value(value), json_string_length(value)};
    if (json_is_real(value))
        return span_of(format_real(json_real_value(value), buffer));
    const bool is_empty = !value || json_is_null(value) || json_is_object(value);
    const size_t length = is_empty ? 0 : json_dumpb(value, buffer, MAX_NAME_SIZE, JSON_ENCODE_ANY);
    return (Span){buffer, length <= MAX_NAME_SIZE ? length : 0};
}

/* Nodes without ids are known by their places. */
static Status read_node(Reader *reader, Attributed *graph, const json_t *node, size_t place) {
    char buffers[2][MAX_NAME_SIZE];
    const json_t *id = json_is_object(node) ? json_object_get(node, "id") : node,
                 *name = json_object_get(node, "name");
    (void)snprintf(buffers[0], REAL_TEXT_SIZE, "%zu", place);
    return attributed_node(reader, graph, id ? text_of(id, buffers[0]) : span_of(buffers[0]),
                           text_of(name ? name : json_object_get(node, "label"), buffers[1]));
}

/* Graphology and Cytoscape.js keep the attributes in an object of their own. */
static Status read_attributes(Reader *reader, Attributed *graph, json_t *object, bool is_nested) {
    char buffer[MAX_NAME_SIZE];
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        if (json_is_object(value) && !is_nested)
            TRY(read_attributes(reader, graph, value, true));
        else if (!span_is_among(span_of(key), "source target"))
            TRY(attributed_value(reader, graph, span_of(key), text_of(value, buffer)));
    }
    return CCLP_OK;
}

static Status read_edge(Reader *reader, Attributed *graph, json_t *edge, size_t place,
                        bool has_nodes) {
    char buffers[2][MAX_NAME_SIZE];
    const Span ends[2] = {text_of(json_object_get(edge, "source"), buffers[0]),
                          text_of(json_object_get(edge, "target"), buffers[1])};
    for (int i = 0; i < 2; i++)
        if (!ends[i].length || (has_nodes && names_find(&graph->ids, ends[i]) < 0))
            return fail(reader->text.context, CCLP_ERROR_INPUT,
                        "%s: the %s '%.*s' of edge %zu is no node's id", reader->text.name,
                        i ? "target" : "source", SPAN_FORMAT(ends[i]), place + 1);
    TRY(read_attributes(reader, graph, edge, false));
    return attributed_edge(reader, graph, ends[0], ends[1]);
}

static Status read_document(Reader *reader, Attributed *graph, const json_t *document) {
    const json_t *nodes = json_object_get(document, "nodes"),
                 *links = json_object_get(document, "links"),
                 *edges = links ? links : json_object_get(document, "edges");
    if (!json_is_array(edges) || (nodes && !json_is_array(nodes)) ||
        (links && json_object_get(document, "edges")))
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "%s: node-link JSON has a list \"nodes\", and one of \"edges\" or \"links\"",
                    reader->text.name);
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        TRY(read_node(reader, graph, json_array_get(nodes, i), i));
        if (graph->ids.end.size != i + 1)
            return fail(reader->text.context, CCLP_ERROR_INPUT,
                        "%s: node %zu has the id of an earlier one", reader->text.name, i + 1);
    }
    for (size_t i = 0; i < json_array_size(edges); i++)
        TRY(read_edge(reader, graph, json_array_get(edges, i), i, json_array_size(nodes)));
    return CCLP_OK;
}

Match match_node_link(const Reader *reader) {
    Text text = reader->text;
    Span line;
    return (Match)(next_line(&text, &line) &&
                   (span_is(line, "{") || span_starts(line, "{\"") || span_starts(line, "{ \"")));
}

Status read_node_link(Reader *reader) {
    Attributed graph = {0};
    json_t *document = NULL;
    Status status = parse_json(reader->text, &document);
    if (status == CCLP_OK)
        status = read_document(reader, &graph, document);
    json_decref(document);
    return attributed_finish(reader, &graph, status);
}
