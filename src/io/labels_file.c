/* Clusterings, as labels or as the edits of the PACE challenge. */
#include "base/partition.h"
#include "io/graph_formats.h"

#include <string.h>

static Status parse_labels(Text *text, const Instance *instance, Names *clusters, int32_t *labels) {
    Span line, name, cluster;
    char separator = 0;
    while (next_line(text, &line)) {
        const bool first = !separator;
        if (first) {
            separator = ' ';
            for (const char *choice = ",;\t"; *choice; choice++)
                if (memchr(line.text, *choice, line.length))
                    separator = *choice;
        }
        if (!next_field(&line, separator, &name) || !next_field(&line, separator, &cluster) ||
            !cluster.length || line.length)
            return bad_line(text, "expected a vertex and its cluster");
        if (first && span_is(name, "vertex") && span_is(cluster, "cluster"))
            continue;
        int32_t vertex = 0;
        TRY(known_vertex(text, instance, name, &vertex));
        if (labels[vertex] >= 0)
            return bad_line(text, "vertex '%.*s' is listed twice", SPAN_FORMAT(name));
        if ((labels[vertex] = names_add(clusters, cluster)) < 0)
            return out_of_memory(text->context);
    }
    char buffer[NUMBER_NAME_SIZE];
    for (int32_t u = 0; u < instance->graph.n; u++)
        if (labels[u] < 0) {
            name = vertex_name(instance, u, buffer);
            return bad_line(text, "the file ends without vertex '%.*s'", SPAN_FORMAT(name));
        }
    return CCLP_OK;
}

cclp_status cclp_labels_read(cclp_context *context, const cclp_graph *graph, const char *path,
                             int32_t *labels) {
    for (int32_t u = 0; u < graph->graph.n; u++)
        labels[u] = -1;
    InputFile file;
    Names clusters = {0};
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = parse_labels(&file.text, graph, &clusters, labels);
    names_free(&clusters);
    input_close(&file);
    return status;
}

static void write_edit(OutputFile *file, const Instance *instance, int32_t u, int32_t v) {
    output_vertex(file, instance, u, ' ');
    output_vertex(file, instance, v, '\n');
}

static void write_edits(OutputFile *file, const Instance *instance, const int32_t *labels,
                        const Groups *clusters) {
    const Graph *graph = &instance->graph;
    for (int32_t i = 0; i < graph->n; i++) {
        const int32_t u = clusters->items[i];
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u && labels[arc->to] != labels[u])
                write_edit(file, instance, u, arc->to);
        }
        for (int32_t j = i + 1; j < clusters->start[labels[u] + 1]; j++)
            if (!find_arc(graph, u, clusters->items[j]))
                write_edit(file, instance, u, clusters->items[j]);
    }
}

cclp_status cclp_labels_write(cclp_context *context, const cclp_graph *graph, const int32_t *labels,
                              const char *path) {
    TRY(check_labels(context, &graph->graph, labels));
    const int32_t n = graph->graph.n;
    Arena arena = {0};
    const Groups clusters = group_by_label(&arena, labels, n, n);
    OutputFile file;
    Status status = arena.failed ? out_of_memory(context) : output_open(context, path, &file);
    if (status == CCLP_OK) {
        if (context->options.output_format == OUTPUT_EDITS) {
            write_edits(&file, graph, labels, &clusters);
        } else {
            output_print(&file, "vertex\tcluster\n");
            for (int32_t u = 0; u < n; u++) {
                output_vertex(&file, graph, u, '\t');
                output_print(&file, "%d\n", labels[u]);
            }
        }
        status = output_close(&file);
    }
    arena_free(&arena);
    return status;
}
