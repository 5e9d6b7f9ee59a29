/* The public graph handle: a graph, its true weights and the names of its vertices. */
#pragma once

#include "base/file_id.h"
#include "model/names.h"
#include "model/true_weights.h"

typedef struct cclp_graph {
    Graph graph;
    Names names; /* empty when the vertices are numbered */
    bool counts_from_zero;
    int64_t plus_edges;
    Weights weights;
    /* The ends of the pairs that the input lists with the very weight of an unlisted one. The graph
     * has no arcs for them, but an objective that treats unlisted pairs apart needs them. */
    IntVector listed_as_missing;
    FileId source;
    /* If the table had columns of sources: those of the first vertices, and their names. */
    IntVector source_of;
    Names source_names;
    bool has_source_in_names; /* which are then SOURCE:ID */
    int32_t id_columns[2];
    struct {
        int32_t max_size, sources;
    } quotas;            /* as they were asked for, or 0; the graph has what follows from them */
    struct Input *input; /* that it was made of; NULL if it is derived from another instance */
} Instance;

enum { NUMBER_NAME_SIZE = 12 };

/* Accepts NULL. */
void instance_free(Instance *instance);
Span vertex_name(const Instance *instance, int32_t vertex, char buffer[NUMBER_NAME_SIZE]);
/* Returns -1 if there is no such vertex. */
int32_t find_vertex(const Instance *instance, Span name);
/* Checks the range of labels that come from a caller. */
Status check_labels(Context *context, const Graph *graph, const int32_t *labels);

static inline const char *instance_hash(const Instance *instance, char text[HASH_TEXT_SIZE]) {
    return graph_hash(&instance->graph, &instance->weights, text);
}
