/* What the LP's rounding adds: the cost that the search reaches alone, beside that of a whole solve
 * in the same time. The graph comes from standard input. */
#include "base/partition.h"
#include "harness.h"
#include "model/instance.h"
#include "search/search.h"
#include "solve/methods.h"

enum { FIRST_SWEEPS = 100 };

static Status search_alone(Context *context, Backend *backend, const Graph *graph,
                           int32_t *labels) {
    Part part = {
        .graph = graph, .backend = backend, .labels = labels, .gain_limit = graph->singleton_cost};
    begin_job(context);
    fill_identity(labels, graph->n);
    TRY(polish_clustering(context, graph, labels));
    for (; !should_stop(context); part.round++) {
        part.idle_rounds = 0;
        TRY(ANNEALING_SEARCH.search(context, &part,
                                    FIRST_SWEEPS * sweep_work(graph) << part.round));
    }
    TRY(measure_gain(context, graph, labels, &part.gain));
    printf("search alone: %lld\n", (long long)(graph->singleton_cost - part.gain));
    return CCLP_OK;
}

static Status run(Context *context, Backend *backend) {
    cclp_graph *graph = NULL;
    cclp_result *result = NULL;
    TRY(cclp_graph_read(context, "-", &graph));
    int32_t *labels = calloc((size_t)graph->graph.n + 1, sizeof *labels);
    Status status =
        labels ? search_alone(context, backend, &graph->graph, labels) : out_of_memory(context);
    if (status == CCLP_OK && (status = cclp_solve(context, graph, NULL, &result)) == CCLP_OK)
        printf("solve:        %.0f, last improved by %s\n", cclp_result_number(result, "cost"),
               cclp_result_text(result, "found_by"));
    free(labels);
    cclp_result_free(result);
    cclp_graph_free(graph);
    return status;
}

int main(int argc, char **argv) {
    return run_benchmark(argc, argv, run);
}
