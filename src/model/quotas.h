/* Quotas limit what one cluster may hold: a number of vertices, and one vertex of each source.
 *
 * They only remove sets from the cluster LP, and a subset of an allowed set is allowed. So every
 * bound of the free problem holds, and pricing may still look at minimal sets alone. */
#pragma once

#include "model/graph.h"

enum { MAX_SOURCES = 64 };

/* What a set takes up. */
typedef struct {
    int64_t size;
    uint64_t sources;
} Load;

/* The one test of whether a set is allowed. Adds u to the set unless that breaks a quota. */
static inline bool add_to_load(const Graph *graph, int32_t u, Load *load) {
    const uint64_t sources = graph->sources ? graph->sources[u] : 0;
    if ((load->sources & sources) ||
        (graph->max_size && load->size + graph->size[u] > graph->max_size))
        return false;
    *load = (Load){load->size + graph->size[u], load->sources | sources};
    return true;
}

static inline bool is_allowed_set(const Graph *graph, const int32_t *members, int32_t count) {
    Load load = {0};
    for (int32_t i = 0; has_quotas(graph) && i < count; i++)
        if (!add_to_load(graph, members[i], &load))
            return false;
    return true;
}

static inline bool is_allowed_pair(const Graph *graph, int32_t u, int32_t v) {
    return is_allowed_set(graph, (int32_t[]){u, v}, 2);
}

/* The total size that may join u. */
static inline int32_t room_beside(const Graph *graph, int32_t u) {
    return graph->max_size ? graph->max_size - graph->size[u] : INT32_MAX;
}

/* Labels lie below n. These return false when out of memory. */

/* Counts the vertices that do not fit beside the earlier ones of their clusters. */
bool count_misfits(const Graph *graph, const int32_t *labels, int64_t *count);
/* Leaves each of those alone. */
bool enforce_quotas(const Graph *graph, int32_t *labels);
