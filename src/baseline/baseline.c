#include "baseline/baseline.h"

#include "round/round_job.h"

#include <math.h>

const char *const BASELINE_NAMES[BASELINES] = {"pivot", "acn", "cmsy", "triangle-lp",
                                               "standard-sdp"};

/* A pivot here draws only itself, so plus-in is never used. */
#define RULE(plus) "# cclp-rule 1\nplus-in [0, 1] 1\n" plus "minus [0, 1] y\n"
/* Ailon, Charikar and Newman (2008). With y = 1 on the +edges and 0 elsewhere, this is Pivot. */
static const char ACN_RULE[] = RULE("plus-out [0, 1] y\n");
/* Chawla, Makarychev, Schramm and Yaroslavtsev (2015). */
static const char CMSY_RULE[] =
    RULE("plus-out [0, 0.19) 1\n"
         "plus-out [0.19, 0.5095) 1 - ((x - 0.19) / (0.5095 - 0.19))^2\n"
         "plus-out [0.5095, 1] 0\n");

Baseline find_baseline(const char *name) {
    int baseline = 0;
    while (baseline < BASELINES && strcmp(BASELINE_NAMES[baseline], name) != 0)
        baseline++;
    return (Baseline)baseline;
}

Status relax_for_baseline(Context *context, const Graph *graph, Baseline baseline,
                          Relaxation *relaxation) {
    *relaxation = (Relaxation){0};
    if (baseline != BASELINE_PIVOT)
        return (baseline == BASELINE_SDP ? solve_standard_sdp : solve_triangle_lp)(context, graph,
                                                                                   relaxation);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u && arc_weight(graph, u, arc) > 0)
                TRY(check_memory(context,
                                 sets_add(&relaxation->pairs, (int32_t[]){u, arc->to}, 2, 1)));
        }
    relaxation->converged = true;
    return CCLP_OK;
}

static json_t *describe(const Instance *instance, Baseline baseline, const Relaxation *relaxation) {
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
                       const Relaxation *relaxation, Result **result) {
    if (baseline >= BASELINE_TRIANGLE_LP)
        return result_new(
            context,
            merge_figures(
                describe(instance, baseline, relaxation),
                json_pack("{ss sf}", "stop_reason",
                          relaxation->converged ? "converged" : stop_reason(context, "time_limit"),
                          "seconds", elapsed_seconds(context))),
            NULL, 0, result);
    Text source = {context, BASELINE_NAMES[baseline],
                   span_of(baseline == BASELINE_CMSY ? CMSY_RULE : ACN_RULE), 0};
    Rule *rule = NULL;
    TRY(rule_parse(&source, NULL, 0, &rule));
    Plan plan;
    Status status = plan_build_from_pairs(context, &instance->graph, &relaxation->pairs, &plan);
    if (status == CCLP_OK)
        status = run_rounding_job(context, instance, &plan, rule,
                                  describe(instance, baseline, relaxation), result);
    plan_free(&plan);
    cclp_rule_free(rule);
    return status;
}

cclp_status cclp_baseline(cclp_context *context, const cclp_graph *graph, const char *name,
                          cclp_result **result) {
    *result = NULL;
    begin_job(context);
    const Baseline baseline = find_baseline(name);
    if (baseline == BASELINES)
        return fail(
            context, CCLP_ERROR_INPUT,
            "unknown baseline '%s'; there are pivot, acn, cmsy, triangle-lp and standard-sdp",
            name);
    Relaxation relaxation;
    Status status = relax_for_baseline(context, &graph->graph, baseline, &relaxation);
    if (status == CCLP_OK)
        status = finish_baseline(context, graph, baseline, &relaxation, result);
    sets_free(&relaxation.pairs);
    return status;
}
