#include "model/instance.h"
#include "model/result.h"

cclp_status cclp_cost(cclp_context *context, const cclp_graph *graph, const int32_t *labels,
                      cclp_result **result) {
    *result = NULL;
    const Graph *plain = &graph->graph;
    TRY(check_labels(context, plain, labels));
    int32_t *size = calloc((size_t)plain->n + 1, sizeof *size), clusters = 0;
    TRY(check_memory(context, size));
    const json_int_t cost = plain->singleton_cost - clustering_gain(plain, labels, size);
    json_int_t cut = 0;
    for (int32_t u = 0; u < plain->n; u++) {
        clusters += size[u] > 0;
        FOR_ARCS (arc, plain, u) {
            cut += arc->to > u && labels[arc->to] != labels[u];
        }
    }
    free(size);
    return result_new(context,
                      json_pack("{sI sI sI si}", "cost", cost, "plus_edges_cut", cut,
                                "minus_edges_inside", cost - cut, "clusters", clusters),
                      NULL, 0, result);
}
