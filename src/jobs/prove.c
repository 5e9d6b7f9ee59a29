/* `prove`: fits kernels to ever more witnesses, rounds them, and has the claim checked exactly. */
#include "io/json_file.h"
#include "io/output.h"
#include "jobs/outputs.h"
#include "jobs/prove_report.h"
#include "jobs/result.h"
#include "ratio/kernel_certificate.h"
#include "ratio/tuning.h"
#include "verify/ratio/ratio.h"

#include <math.h>

enum { MAX_ROUNDS = 40, ALPHA_UNITS = 100000, MAX_CLAIMS = 7 };
/* Of a time limit; the rest is for the exact check. */
static const double SEARCH_SHARE = 0.75;
/* Coarse tables find the first witnesses more cheaply. */
static const double STEPS[] = {0.02, 0.0025}, CLOSE_ENOUGH[] = {2e-3, 6e-5};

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

static Status converge(Prover *prover, double tolerance) {
    Descent descent;
    TRY(start_descent(prover, NULL, &descent));
    /* A rule whose cost outruns its budget near integral pairs has no ratio below 2. */
    for (int round = 0;
         round < MAX_ROUNDS && descent.least > prover->scale + tolerance &&
         prover->scale < budget_scale(1.99) && may_search(prover->context, SEARCH_SHARE);
         round++) {
        TRY(descend(&descent));
        report_progress(prover->context, "alpha from %.5f to %.5f on samples",
                        alpha_of_scale(prover->scale), alpha_of_scale(descent.least));
    }
    return CCLP_OK;
}

static Status set_claim(Context *context, json_t *certificate, int units) {
    return check_memory(context,
                        json_object_set_new(certificate, "alpha",
                                            json_sprintf("1.%05d", units - ALPHA_UNITS)) == 0);
}

static Status check_claim(Checker *checker, json_t *certificate, int units) {
    checker->flaw[0] = '\0';
    TRY(set_claim(checker->context, certificate, units));
    return check_ratio(checker, certificate);
}

/* Between the samples the kernels may need a little more. So a claim that fails is raised until one
 * holds, and bisection then lowers it again. */
static Status claim_ratio(Context *context, json_t *certificate, double sampled, double *alpha) {
    Checker checker = {context, "the certificate", "no ratio below 2 was found"};
    int failed = (int)(sampled * ALPHA_UNITS), proved = 0;
    for (int attempt = 0; attempt < MAX_CLAIMS && proved != failed + 1 && !should_stop(context);
         attempt++) {
        const int units = proved ? (failed + proved) / 2 : failed + (4 << 2 * attempt);
        if (units >= 2 * ALPHA_UNITS)
            break;
        TRY(check_claim(&checker, certificate, units));
        *(checker.flaw[0] ? &failed : &proved) = units;
    }
    if (!proved) {
        note(context, "nothing is proved: %s",
             should_stop(context) ? "the job was stopped" : checker.flaw);
        return CCLP_OK;
    }
    *alpha = (double)proved / ALPHA_UNITS;
    TRY(set_claim(context, certificate, proved));
    return context->options.certificate
               ? write_json(context, certificate, context->options.certificate)
               : CCLP_OK;
}

static Status write_rule(Context *context, const Rule *rule, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_span(&file, span_of(rule->source));
    return output_close(&file);
}

static Status prove(Prover *prover, const Rule *rule, json_t **certificate, Result **result) {
    Context *context = prover->context;
    const Options *options = &context->options;
    TRY(require_polynomials(context, rule));
    double needed = 0, alpha = 0;
    for (size_t stage = 0; stage < COUNT_OF(STEPS); stage++) {
        TRY(prover_set_rule(prover, rule, STEPS[stage]));
        if (stage == 0)
            TRY(start_basis(prover, options->basis == BASIS_PIECEWISE,
                            (int)options->kernel_degree));
        TRY(converge(prover, CLOSE_ENOUGH[stage]));
    }
    TRY(round_to_certificate(prover, rule, certificate));
    TRY(find_witnesses(prover, &needed));
    const double sampled = alpha_of_scale(MAX(needed, 2));
    TRY(claim_ratio(context, *certificate, sampled, &alpha));
    TRY(result_new(
        context,
        json_pack("{so? sb sf si si so ss ss sf}", "alpha", alpha > 0 ? json_real(alpha) : NULL,
                  "proved", alpha > 0, "sampled_alpha", sampled, "kernel_degree", prover->degree,
                  "basis_functions", prover->order[COVARIANCE_DUAL], "binding",
                  describe_binding(prover), "backend", backend_name(prover->backend), "stop_reason",
                  stop_reason(context, "done"), "seconds", elapsed_seconds(context)),
        NULL, 0, result));
    if (!options->report)
        return CCLP_OK;
    return keep_result_if(
        write_proof_report(prover, rule, alpha > 0 ? alpha : sampled, (*result)->figures), result);
}

cclp_status cclp_prove(cclp_context *context, const cclp_rule *rule, cclp_result **result) {
    *result = NULL;
    begin_job(context);
    TRY(CHECK_OUTPUTS(context, SOURCES({0}), context->options.certificate,
                      context->options.tuned_rule, context->options.report));
    TRY(CHECK_OUTPUTS(context, SOURCES(rule->file), context->options.certificate,
                      context->options.report));
    const Options *options = &context->options;
    TRY(require_pivot_rule(context, rule));
    if (!options->optimize != !options->tuned_rule)
        return fail(
            context, CCLP_ERROR_INPUT,
            "optimize and tuned-rule go together: the first makes the rule that the second names");
    Backend backend;
    TRY(backend_open(context, (BackendChoice)options->backend, &backend));
    Rule *tuned = NULL;
    json_t *certificate = NULL;
    Prover prover = {context, &backend, .scale = budget_scale(4.0 / 3)};
    Status status = options->optimize ? tune_rule(context, &backend, rule, &tuned) : CCLP_OK;
    if (status == CCLP_OK && tuned)
        status = write_rule(context, tuned, options->tuned_rule);
    if (status == CCLP_OK)
        status = prove(&prover, tuned ? tuned : rule, &certificate, result);
    json_decref(certificate);
    prover_free(&prover);
    cclp_rule_free(tuned);
    backend_close(&backend);
    return status;
}
