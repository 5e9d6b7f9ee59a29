#include "jobs/result.h"
#include "model/instance.h"

cclp_status cclp_cost(cclp_context *context, const cclp_graph *graph, const int32_t *labels,
                      cclp_result **result) {
    *result = NULL;
    const Graph *plain = &graph->graph;
    TRY(check_labels(context, plain, labels));
    int32_t *size = calloc((size_t)plain->n + 1, sizeof *size), clusters = 0;
    TRY(check_memory(context, size));
    const Cost cost = true_cost(plain, &graph->weights, labels, size);
    for (int32_t u = 0; u < plain->n; u++)
        clusters += size[u] > 0;
    free(size);
    return result_new(context,
                      json_pack("{so so so si}", "cost", cost_figure(graph, cost.total),
                                "plus_edges_cut", cost_figure(graph, cost.cut),
                                "minus_edges_inside", cost_figure(graph, cost.inside), "clusters",
                                clusters),
                      NULL, 0, result);
}
