/* `verify`: reads a certificate, and has the checker of its format judge it. */

#include "api/certified_problem.h"
#include "api/result.h"
#include "base/json.h"
#include "io/json_file.h"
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

static Status verify(Checker *checker, const json_t *certificate, const Posed *posed,
                     Result **result) {
    Context *context = checker->context;
    const Instance *graph = posed ? &posed->instance : NULL;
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
    if (figures && !checker->flaw[0] && is_bound) {
        if (claims_modularity(certificate))
            figures = merge_figures(figures, modularity_figures(cost, bound));
        figures = add_quota_figures(graph, add_potts_figures(context, graph, cost, bound, figures));
        figures = merge_figures(figures, describe_problem(certificate, posed));
    }
    mpq_clears(cost, bound, NULL);
    TRY(status);
    figures =
        merge_figures(figures, json_pack("{ss sf}", "stop_reason", stop_reason(context, "done"),
                                         "seconds", elapsed_seconds(context)));
    return result_new(context, figures, NULL, 0, result);
}

/* The certificate says what its problem is, and the options what the quotas are. */
static Status verify_posed(Checker *checker, const json_t *certificate, const Instance *graph,
                           Result **result) {
    Posed with_quotas, posed = {0};
    checker->context->options.objective = OBJECTIVE_DISAGREEMENTS;
    Status status = pose_quotas(checker->context, graph, &with_quotas);
    if (status == CCLP_OK)
        status = pose_certified(checker, certificate, &with_quotas, &posed);
    if (status == CCLP_OK && claims_modularity(certificate) &&
        posed.instance.listed_as_missing.size)
        reject(checker, "the graph has a negative pair, which modularity cannot count");
    if (status == CCLP_OK)
        status = verify(checker, certificate, &posed, result);
    posed_free(&posed);
    posed_free(&with_quotas);
    return status;
}

cclp_status cclp_verify(cclp_context *context, const char *path, const cclp_graph *graph,
                        cclp_result **result) {
    *result = NULL;
    begin_job(context, NO_TIME_LIMIT);
    json_t *certificate = NULL;
    TRY(read_json(context, path, &certificate));
    const Options given = context->options;
    Checker checker = {context, path};
    const Status status = graph ? verify_posed(&checker, certificate, graph, result)
                                : verify(&checker, certificate, NULL, result);
    context->options = given;
    json_decref(certificate);
    return status;
}

cclp_status cclp_verify_file(cclp_context *context, const char *path, const char *graph_path,
                             cclp_result **result) {
    *result = NULL;
    cclp_graph *graph = NULL;
    context->has_witness = true;
    Status status = cclp_graph_read(context, graph_path, &graph);
    if (status == CCLP_OK)
        status = cclp_verify(context, path, graph, result);
    context->has_witness = false;
    cclp_graph_free(graph);
    return status;
}
