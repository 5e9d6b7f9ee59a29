/* `prove`: fits kernels to ever more witnesses, rounds them, and has the claim checked exactly. */
#include "analysis/pointwise/search.h"
#include "api/outputs.h"
#include "api/prove_report.h"
#include "api/result.h"
#include "base/settings.h"
#include "io/json_file.h"
#include "io/output.h"
#include "verify/ratio/ratio.h"

#include <math.h>

enum { ALPHA_UNITS = 100000, MAX_CLAIMS = 7, MAX_REPAIRS = 3 };
/* In those units. Each claim costs a whole check, so a closer one is not worth trying. */
enum { MARGIN = 2 };
/* Of a time limit; the rest is for the exact check. */
static const double SEARCH_SHARE = 0.75;

static Status require_polynomials(Context *context, const Rule *rule) {
    Polynomial scratch;
    polynomial_init(&scratch);
    bool is_exact = true;
    for (const Curve *curve = rule->curves; curve < rule->curves + CURVES; curve++)
        for (size_t i = 0; i < curve->size; i++)
            is_exact &= polynomial_from_formula(&scratch, &curve->data[i].high, 0) &&
                        polynomial_from_formula(&scratch, &curve->data[i].chance, MAX_RULE_DEGREE);
    polynomial_clear(&scratch);
    return is_exact ? CCLP_OK
                    : fail(context, CCLP_ERROR_INPUT,
                           "%s: an exact proof needs a rule of polynomials, of degree up to %d; "
                           "--optimize makes one",
                           rule->name, MAX_RULE_DEGREE);
}

static Status set_claim(Context *context, json_t *certificate, int units) {
    return check_memory(context,
                        json_object_set_new(certificate, "alpha",
                                            json_sprintf("1.%05d", units - ALPHA_UNITS)) == 0);
}

static Status check_claim(Checker *checker, json_t *certificate, int units) {
    checker->flaw[0] = '\0';
    checker->fault.sides = 0;
    TRY(set_claim(checker->context, certificate, units));
    return check_ratio(checker, certificate);
}

/* What is known of the best kernels' alpha, in its units. */
typedef struct {
    int failed, proved;
} Claims;

static Status try_claim(Checker *checker, json_t *certificate, int units, Claims *claims) {
    TRY(check_claim(checker, certificate, units));
    *(checker->flaw[0] ? &claims->failed : &claims->proved) = units;
    return CCLP_OK;
}

static int sampled_units(const Candidate *candidate) {
    return (int)(alpha_of_scale(MAX(candidate->needed, 2)) * ALPHA_UNITS);
}

/* Claims what the samples need. A triangle on which that fails goes back into the search. */
static Status claim_with_repairs(Prover *prover, const Rule *rule, Candidate *best,
                                 Checker *checker, Claims *claims) {
    Context *context = prover->context;
    for (int repairs = 0;; repairs++) {
        claims->failed = sampled_units(best);
        if (claims->failed + MARGIN >= 2 * ALPHA_UNITS)
            return CCLP_OK;
        TRY(try_claim(checker, best->certificate, claims->failed + MARGIN, claims));
        if (!checker->fault.sides || repairs == MAX_REPAIRS ||
            elapsed_seconds(context) > SEARCH_SHARE * context->time_limit)
            return CCLP_OK;
        Witness missed = {.sides = checker->fault.sides};
        for (int i = 0; i < missed.sides; i++)
            missed.point[i] = point_of_pair(prover, checker->fault.plus[i], checker->fault.x[i]);
        const double time_limit = begin_share(context, SEARCH_SHARE);
        const Status status = search_again(prover, rule, missed, best);
        end_share(context, time_limit);
        TRY(status);
    }
}

/* A claim that still fails is raised until one holds, and bisection then lowers it again. */
static Status claim_ratio(Prover *prover, const Rule *rule, Candidate *best, double *alpha) {
    Context *context = prover->context;
    Checker checker = {context, "the certificate", "no ratio below 2 was found"};
    Claims claims = {0};
    TRY(claim_with_repairs(prover, rule, best, &checker, &claims));
    for (int attempt = 0;
         attempt < MAX_CLAIMS && (!claims.proved || claims.proved > claims.failed + MARGIN) &&
         !should_stop(context);
         attempt++) {
        const int units = claims.proved ? (claims.failed + claims.proved) / 2
                                        : claims.failed + (4 << 2 * attempt);
        if (units >= 2 * ALPHA_UNITS)
            break;
        TRY(try_claim(&checker, best->certificate, units, &claims));
    }
    if (!claims.proved) {
        note(context, "nothing is proved: %s",
             should_stop(context) ? "the job was stopped" : checker.flaw);
        return CCLP_OK;
    }
    *alpha = (double)claims.proved / ALPHA_UNITS;
    TRY(set_claim(context, best->certificate, claims.proved));
    return context->options.certificate
               ? write_json(context, best->certificate, context->options.certificate)
               : CCLP_OK;
}

static Status write_rule(Context *context, const Rule *rule, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_span(&file, span_of(rule->source));
    return output_close(&file);
}

static Status prove(Prover *prover, const Rule *rule, Candidate *best, Result **result) {
    Context *context = prover->context;
    const Options *options = &context->options;
    TRY(require_polynomials(context, rule));
    const double time_limit = begin_share(context, SEARCH_SHARE);
    const Status searched = search_kernels(prover, rule, best);
    const bool was_hurried = context->stop != STOP_NONE;
    end_share(context, time_limit);
    TRY(searched);
    double alpha = 0;
    TRY(claim_ratio(prover, rule, best, &alpha));
    const double sampled = alpha_of_scale(MAX(best->needed, 2));
    TRY(result_new(
        context,
        json_pack("{so? sb sf si si so ss ss sf}", "alpha", alpha > 0 ? json_real(alpha) : NULL,
                  "proved", alpha > 0, "sampled_alpha", sampled, "kernel_degree", prover->degree,
                  "basis_functions", prover->order[COVARIANCE_DUAL], "binding",
                  describe_binding(prover), "backend", backend_name(prover->backend), "stop_reason",
                  stop_reason(context, was_hurried ? "time_limit" : "done"), "seconds",
                  elapsed_seconds(context)),
        NULL, 0, result));
    if (!options->report)
        return CCLP_OK;
    return keep_result_if(
        write_proof_report(prover, rule, alpha > 0 ? alpha : sampled, (*result)->figures), result);
}

cclp_status cclp_prove(cclp_context *context, const cclp_rule *rule, cclp_result **result) {
    *result = NULL;
    begin_job(context, NO_TIME_LIMIT);
    TRY(CHECK_OUTPUTS(context, SOURCES({0}), AS_JSON(context->options.certificate),
                      AS_TEXT(context->options.tuned_rule), AS_PAGE(context->options.report)));
    TRY(CHECK_OUTPUTS(context, SOURCES(rule->file), AS_JSON(context->options.certificate),
                      AS_PAGE(context->options.report)));
    const Options *options = &context->options;
    TRY(require_pivot_rule(context, rule));
    if (!options->optimize != !options->tuned_rule)
        return fail(
            context, CCLP_ERROR_INPUT,
            "optimize and tuned-rule go together: the first makes the rule that the second names");
    if (!options->optimize)
        TRY(refuse_options(context, "pieces rounds", "--optimize"));
    Backend backend;
    TRY(backend_open(context, (BackendChoice)options->backend, &backend));
    Rule *tuned = NULL;
    Candidate best = {0};
    Prover prover = {context, &backend, .scale = budget_scale(4.0 / 3)};
    Status status = options->optimize ? tune_rule(context, &backend, rule, &tuned) : CCLP_OK;
    if (status == CCLP_OK && tuned)
        status = write_rule(context, tuned, options->tuned_rule);
    if (status == CCLP_OK)
        status = prove(&prover, tuned ? tuned : rule, &best, result);
    json_decref(best.certificate);
    prover_free(&prover);
    cclp_rule_free(tuned);
    backend_close(&backend);
    return status;
}
