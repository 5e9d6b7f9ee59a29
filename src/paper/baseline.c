#include "paper/baseline.h"

#include <string.h>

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
                          RelaxedSolution *relaxation) {
    *relaxation = (RelaxedSolution){0};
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

Status baseline_rule(Context *context, Baseline baseline, Rule **rule) {
    Text source = {context, BASELINE_NAMES[baseline],
                   span_of(baseline == BASELINE_CMSY ? CMSY_RULE : ACN_RULE), 0};
    return rule_parse(&source, NULL, 0, rule);
}
