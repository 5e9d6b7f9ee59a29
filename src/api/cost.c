#include "api/known_clusters.h"
#include "api/posed.h"
#include "api/result.h"
#include "model/constraints.h"
#include "model/instance.h"
#include "model/modularity.h"
#include "model/quotas.h"

static Status score_modularity(Context *context, const Instance *graph, const int32_t *labels,
                               json_t **figures) {
    Modularity modularity;
    mpq_t cost;
    mpq_init(cost);
    Status status = modularity_start(context, graph, resolution_of(&context->options), &modularity);
    if (status == CCLP_OK)
        status = check_memory(context, modularity_cost(&modularity, labels, cost));
    *figures = status != CCLP_OK
                   ? NULL
                   : merge_figures(json_pack("{so}", "cost", exact_figure(graph, cost)),
                                   modularity_figures(cost, NULL));
    mpq_clear(cost);
    modularity_free(&modularity);
    return status;
}

static Status score(Context *context, const Instance *graph, const int32_t *labels,
                    KnownClusters *known, Result **result) {
    const Graph *plain = &graph->graph;
    int64_t misfits = 0;
    TRY(read_truth(context, graph, known));
    TRY(check_memory(context, count_misfits(plain, labels, &misfits)));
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
    figures = add_potts_figures(context, graph, cost.total, NULL, figures);
    cost_clear(&cost);
    if (graph->weights.hard > 0 || has_quotas(plain))
        figures = merge_figures(
            figures, json_pack("{sI}", "broken_constraints",
                               (json_int_t)misfits + count_broken_constraints(graph, labels)));
    if (context->options.objective == OBJECTIVE_MODULARITY) {
        json_decref(figures);
        TRY(score_modularity(context, graph, labels, &figures));
        figures = merge_figures(figures, json_pack("{si}", "clusters", clusters));
    }
    return result_new(context, add_scores(known, labels, figures), NULL, 0, result);
}

cclp_status cclp_cost(cclp_context *context, const cclp_graph *graph, const int32_t *labels,
                      cclp_result **result) {
    *result = NULL;
    TRY(check_labels(context, &graph->graph, labels));
    Posed posed;
    KnownClusters known = {0};
    Status status = pose(context, graph, &posed);
    if (status == CCLP_OK)
        status = score(context, &posed.instance, labels, &known, result);
    known_free(&known);
    posed_free(&posed);
    return status;
}
