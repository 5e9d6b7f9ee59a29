#include "api/baseline.h"

#include "api/round.h"

#include <math.h>

static json_t *describe(const Instance *instance, Baseline baseline,
                        const RelaxedSolution *relaxation) {
    json_t *figures = json_pack("{ss}", "method", BASELINE_NAMES[baseline]);
    const int64_t singletons = instance->graph.singleton_cost;
    if (baseline == BASELINE_PIVOT)
        return figures;
    return merge_figures(
        figures,
        json_pack("{sf so sb sI}", baseline == BASELINE_SDP ? "sdp_value" : "lp_value",
                  ((double)singletons - relaxation->gain) / instance->weights.scale, "lower_bound",
                  bound_figure(instance, singletons - (int64_t)floor(relaxation->limit)),
                  "converged", relaxation->converged, "rows", (json_int_t)relaxation->rows));
}

Status finish_baseline(Context *context, const Instance *instance, Baseline baseline,
                       const RelaxedSolution *relaxation, Result **result) {
    if (baseline >= BASELINE_TRIANGLE_LP)
        return result_new(
            context,
            merge_figures(
                describe(instance, baseline, relaxation),
                json_pack("{ss sf}", "stop_reason",
                          relaxation->converged ? "converged" : stop_reason(context, "time_limit"),
                          "seconds", elapsed_seconds(context))),
            NULL, 0, result);
    Rule *rule = NULL;
    TRY(baseline_rule(context, baseline, &rule));
    Plan plan;
    Status status = plan_build_from_pairs(context, &instance->graph, &relaxation->pairs, &plan);
    if (status == CCLP_OK)
        status =
            run_rounding_job(context, &(Rounds){instance, &plan, &(const Rule *){rule}, 1, NAN},
                             describe(instance, baseline, relaxation), result);
    plan_free(&plan);
    cclp_rule_free(rule);
    return status;
}

cclp_status cclp_baseline(cclp_context *context, const cclp_graph *graph, const char *name,
                          cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    TRY(check_objective(context, graph, OBJECTIVE_DISAGREEMENTS));
    const Baseline baseline = find_baseline(name);
    if (baseline == BASELINES)
        return fail(
            context, CCLP_ERROR_INPUT,
            "unknown baseline '%s'; there are pivot, acn, cmsy, triangle-lp and standard-sdp",
            name);
    RelaxedSolution relaxation;
    Status status = relax_for_baseline(context, &graph->graph, baseline, &relaxation);
    if (status == CCLP_OK)
        status = finish_baseline(context, graph, baseline, &relaxation, result);
    sets_free(&relaxation.pairs);
    return status;
}
