#include "api/lp_result.h"

#include "io/stored/solution_file.h"

static json_t *describe_solution(const SetList *z, SolutionState state, const Spread *spread) {
    json_t *histogram = json_array();
    for (int bin = 0; bin < X_BINS; bin++)
        histogram = append_or_drop(histogram, json_integer(spread->edges_by_x[bin]));
    return json_pack("{sb sb sI si si so}", "priced_out",
                     state == SOLUTION_OPTIMAL || state == SOLUTION_PRICED_OUT, "is_clustering",
                     state == SOLUTION_CLUSTERING, "sets", (json_int_t)z->sets.size, "largest_set",
                     spread->largest_set, "fractional_vertices", spread->fractional_vertices,
                     "x_histogram", histogram);
}

Status make_lp_result(Context *context, const Instance *instance, json_t *figures, SetList *z,
                      SolutionState state, Spread *spread, Result **result) {
    if (state == SOLUTION_CLUSTERING)
        warn(context, "the run ended before the LP had improved on a clustering from the "
                      "search, so z is largely that clustering, and lp_value its cost");
    figures = merge_figures(figures, find_spread(&instance->graph, z, spread)
                                         ? describe_solution(z, state, spread)
                                         : NULL);
    const double seconds = elapsed_seconds(context);
    figures =
        merge_figures(mark_weighted(instance, figures), json_pack("{sf}", "seconds", seconds));
    cclp_solution *solution = calloc(1, sizeof *solution);
    if (solution)
        *solution = (cclp_solution){instance->graph.n, *z, .state = state};
    else
        sets_free(z);
    *z = (SetList){0};
    const Status status = result_new(context, add_phase_seconds(context, figures), NULL, 0, result);
    if (status != CCLP_OK || !solution) {
        solution_free(solution);
        return keep_result_if(out_of_memory(context), result);
    }
    (*result)->solution = solution;
    const char *path = context->options.output;
    return path ? write_solution_file(context, instance, solution, path) : CCLP_OK;
}
