/* `verify`: reads a certificate, and has the checker of its format judge it. */

#include "base/json.h"
#include "io/json_file.h"
#include "jobs/posed.h"
#include "jobs/result.h"
#include "model/instance.h"
#include "verify/bound/bound.h"
#include "verify/ratio/polynomial.h"
#include "verify/ratio/ratio.h"

#include <string.h>

static json_t *ratio_figures(const json_t *certificate) {
    mpq_t alpha;
    mpq_init(alpha);
    (void)parse_rational(json_object_get(certificate, "alpha"), alpha);
    const double value = mpq_get_d(alpha);
    mpq_clear(alpha);
    return json_pack("{sb sf sO}", "valid", true, "alpha", value, "rule",
                     json_object_get(certificate, "rule"));
}

static Status verify(Checker *checker, const json_t *certificate, const cclp_graph *graph,
                     Result **result) {
    Context *context = checker->context;
    const bool is_bound = has_format(certificate, BOUND_FORMAT, NEWEST_BOUND_VERSION);
    if (!is_bound && !has_format(certificate, RATIO_FORMAT, 1) &&
        !has_format(certificate, POINTWISE_FORMAT, 1))
        return malformed(checker, "format",
                         BOUND_FORMAT ", " RATIO_FORMAT " or " POINTWISE_FORMAT
                                      ", in a \"version\" that this release knows");
    if (is_bound != (graph != NULL))
        return fail(context, CCLP_ERROR_INPUT,
                    is_bound ? "%s proves a bound, and needs its graph"
                             : "%s proves a ratio, and takes no graph",
                    checker->name);
    report_progress(context, "checking %s", checker->name);
    mpq_t cost, bound;
    mpq_inits(cost, bound, NULL);
    const Status status = is_bound ? check_bound(checker, certificate, graph, cost, bound)
                                   : check_ratio(checker, certificate);
    json_t *figures =
        status != CCLP_OK  ? NULL
        : checker->flaw[0] ? json_pack("{sb ss}", "valid", false, "reason", checker->flaw)
        : is_bound ? json_pack("{sb so so sb}", "valid", true, "cost", exact_figure(graph, cost),
                               "lower_bound", exact_figure(graph, bound), "optimal",
                               mpq_equal(cost, bound))
                   : ratio_figures(certificate);
    if (figures && !checker->flaw[0] && is_bound && claims_modularity(certificate))
        figures = merge_figures(
            merge_figures(figures, modularity_figures(cost, bound)),
            json_pack("{sO}", "resolution", json_object_get(certificate, "resolution")));
    if (figures && !checker->flaw[0] && is_bound)
        figures = add_quota_figures(graph, add_potts_figures(context, graph, cost, bound, figures));
    if (figures && !checker->flaw[0] && is_bound && context->options.objective == OBJECTIVE_CPM)
        figures = merge_figures(
            figures, json_pack("{sO}", "resolution", json_object_get(certificate, "resolution")));
    mpq_clears(cost, bound, NULL);
    TRY(status);
    figures =
        merge_figures(figures, json_pack("{ss sf}", "stop_reason", stop_reason(context, "done"),
                                         "seconds", elapsed_seconds(context)));
    return result_new(context, figures, NULL, 0, result);
}

/* The certificate says what its objective is, and the options what the quotas are. */
static Status verify_posed(Checker *checker, const json_t *certificate, const Instance *graph,
                           Result **result) {
    Context *context = checker->context;
    const char *objective = json_string_value(json_object_get(certificate, "objective")),
               *resolution = json_string_value(json_object_get(certificate, "resolution"));
    const bool is_potts = objective && strcmp(objective, "cpm") == 0;
    double *value = &context->options.resolution;
    context->options.objective = is_potts ? OBJECTIVE_CPM : OBJECTIVE_DISAGREEMENTS;
    if (is_potts &&
        !(resolution && parse_real(span_of(resolution), value) && *value >= 0 && *value <= 1000))
        return malformed(checker, "resolution", "a decimal from 0 to 1000");
    Posed posed;
    Status status = pose(context, graph, &posed);
    if (status == CCLP_OK)
        status = verify(checker, certificate, &posed.instance, result);
    posed_free(&posed);
    return status;
}

cclp_status cclp_verify(cclp_context *context, const char *path, const cclp_graph *graph,
                        cclp_result **result) {
    *result = NULL;
    begin_job(context);
    json_t *certificate = NULL;
    TRY(read_json(context, path, &certificate));
    const Options given = context->options;
    const Status status =
        (graph ? verify_posed : verify)(&(Checker){context, path}, certificate, graph, result);
    context->options = given;
    json_decref(certificate);
    return status;
}
