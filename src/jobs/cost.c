#include "jobs/result.h"
#include "model/instance.h"

cclp_status cclp_cost(cclp_context *context, const cclp_graph *graph, const int32_t *labels,
                      cclp_result **result) {
    *result = NULL;
    const Graph *plain = &graph->graph;
    TRY(check_labels(context, plain, labels));
    int32_t *size = calloc((size_t)plain->n + 1, sizeof *size), clusters = 0;
    TRY(check_memory(context, size));
    Cost cost;
    find_cost(plain, &graph->weights, labels, size, &cost);
    for (int32_t u = 0; u < plain->n; u++)
        clusters += size[u] > 0;
    free(size);
    json_t *figures =
        json_pack("{so so so si}", "cost", exact_figure(graph, cost.total), "plus_edges_cut",
                  exact_figure(graph, cost.cut), "minus_edges_inside",
                  exact_figure(graph, cost.inside), "clusters", clusters);
    cost_clear(&cost);
    return result_new(context, figures, NULL, 0, result);
}
