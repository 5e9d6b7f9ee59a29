/* `sdp`: the verdict, the mix that breaks a ratio, and the certificate of one that holds. */
#include "api/grid_file.h"
#include "api/outputs.h"
#include "api/result.h"
#include "base/partition.h"
#include "io/json_file.h"
#include "report/pages.h"
#include "report/tables.h"
#include "verify/ratio/ratio.h"

#include <math.h>

enum { MIX_SHOWN = 12, ENTRY_DENOMINATOR = 100000000 };

static json_t *describe_mix(const FactorSdp *sdp) {
    Ranked *ranked = calloc(sdp->corners.size, sizeof *ranked);
    json_t *mix = ranked ? json_array() : NULL;
    for (size_t i = 0; mix && i < sdp->corners.size; i++)
        ranked[i] = (Ranked){-sdp->corners.data[i].weight, (int32_t)i};
    if (mix)
        sort_ranked(ranked, sdp->corners.size);
    for (size_t i = 0; mix && i < MIN(MIX_SHOWN, sdp->corners.size) && ranked[i].key < -1e-4; i++) {
        const Corner *corner = &sdp->corners.data[ranked[i].item];
        mix = append_or_drop(
            mix, json_pack("{sf s[fff] sf sf}", "weight", round(corner->weight * 1e4) / 1e4, "x",
                           snap_distance(1 - corner->y[0]), snap_distance(1 - corner->y[1]),
                           snap_distance(1 - corner->y[2]), "p", snap_distance(corner->p), "slack",
                           round(corner->slack * 1e4) / 1e4));
    }
    free(ranked);
    return mix;
}

/* Rounding moves an eigenvalue by less than what is added to the diagonal. */
static json_t *rational_matrix(const double *matrix, int32_t order) {
    json_t *rows = json_array();
    for (int32_t i = 0; i < order; i++) {
        json_t *row = json_array();
        for (int32_t j = 0; j < order; j++) {
            const long long numerator = llround(matrix[i * order + j] * ENTRY_DENOMINATOR) +
                                        (i == j && matrix[i * order + j] != 0 ? order + 20 : 0);
            row = append_or_drop(row, numerator
                                          ? json_sprintf("%lld/%d", numerator, ENTRY_DENOMINATOR)
                                          : json_string("0"));
        }
        rows = append_or_drop(rows, row);
    }
    return rows;
}

static json_t *make_certificate(const FactorSdp *sdp, double alpha) {
    const Grid *grid = sdp->grid;
    json_t *breakpoints = json_array(), *cells = json_array();
    for (int32_t i = 0; i <= grid->intervals; i++)
        breakpoints = append_or_drop(breakpoints, json_string(grid->text[i]));
    const int32_t *last = NULL;
    for (const Corner *corner = sdp->corners.data; corner->cell >= 0; corner++)
        if (!last || memcmp(last, corner->interval, sizeof corner->interval) != 0) {
            last = corner->interval;
            cells = append_or_drop(cells, json_pack("[iii]", last[0], last[1], last[2]));
        }
    char text[REAL_TEXT_SIZE], hash[HASH_TEXT_SIZE];
    json_t *rule = json_lines(sdp->rule->source);
    return json_pack("{ss si ss so ss so so so so}", "format", RATIO_FORMAT, "version", 1, "alpha",
                     format_real(alpha, text), "rule", rule, "rule_hash", hash_lines(rule, hash),
                     "grid", breakpoints, "covariance_dual",
                     rational_matrix(sdp->dual[0], grid->intervals), "frequency_dual",
                     rational_matrix(sdp->dual[1], grid->intervals), "cells", cells);
}

static Status export_program(Context *context, const FactorSdp *sdp, const char *path) {
    Sdp program;
    Status status = factor_sdp_in_full(context, sdp, &program);
    if (status == CCLP_OK)
        status = sdp_write(context, &program, path);
    sdp_free(&program);
    return status;
}

static Status certify(Context *context, const FactorSdp *sdp, double alpha, bool *proved) {
    const char *path = context->options.certificate;
    if (!sdp->holds || !sdp->minima.rigorous) {
        note(context, "no certificate is written: %s",
             sdp->holds ? "an exact proof needs a rule of polynomials, of degree up to 8"
                        : "the ratio is not shown to hold");
        return CCLP_OK;
    }
    report_progress(context, "checking the proof of %g exactly", alpha);
    json_t *certificate = make_certificate(sdp, alpha);
    Checker checker = {context, path};
    Status status = certificate ? check_ratio(&checker, certificate) : out_of_memory(context);
    *proved = status == CCLP_OK && !checker.flaw[0];
    if (*proved)
        status = write_json(context, certificate, path);
    else if (status == CCLP_OK)
        note(context, "no certificate is written: %s", checker.flaw);
    json_decref(certificate);
    return status;
}

static Status analyse(Context *context, Backend *backend, FactorSdp *sdp, Result **result) {
    const Options *options = &context->options;
    double alpha = options->alpha;
    if (alpha == 0 && (options->sdpa || options->table))
        return fail(context, CCLP_ERROR_INPUT, "sdpa and table need an alpha");
    TRY(alpha == 0 ? factor_sdp_minimise(context, backend, sdp, &alpha)
                   : factor_sdp_solve(context, backend, sdp, alpha, true));
    if (options->sdpa && sdp->decided)
        TRY(export_program(context, sdp, options->sdpa));
    if (options->table && sdp->decided)
        TRY(write_sdp_cells(context, sdp, options->table));
    bool proved = false;
    if (options->certificate)
        TRY(certify(context, sdp, alpha, &proved));
    if (sdp->decided && !sdp->holds && !should_stop(context))
        note(context,
             "this does not refute the rule: each cell of the grid counts with its worst triangle, "
             "which loses most for a steep rule; try a finer --grid, or 'prove', which needs none");
    const bool has_mix = sdp->decided && !sdp->holds && alpha > 0;
    json_t *figures = json_pack(
        "{so? so? sb sb si si sI ss so ss ss sf}", "alpha", alpha > 0 ? json_real(alpha) : NULL,
        "optimum", sdp->decided ? json_real(sdp->optimum) : NULL, "holds", sdp->holds, "proved",
        proved, "intervals", sdp->grid->intervals, "cells", sdp->cells, "corners",
        (json_int_t)sdp->corners.size, "cell_minima",
        sdp->minima.rigorous ? "lower bounds" : "interpolated", "worst_mix",
        has_mix ? describe_mix(sdp) : json_array(), "backend", backend_name(backend), "stop_reason",
        stop_reason(context, "done"), "seconds", elapsed_seconds(context));
    TRY(result_new(context, figures, NULL, 0, result));
    return options->report
               ? keep_result_if(write_sdp_page(context, (*result)->figures, sdp), result)
               : CCLP_OK;
}

cclp_status cclp_sdp(cclp_context *context, const cclp_rule *rule, cclp_result **result) {
    *result = NULL;
    begin_job(context, NO_TIME_LIMIT);
    TRY(CHECK_OUTPUTS(context, SOURCES(rule->file, file_id(context->options.grid)),
                      AS_JSON(context->options.certificate), AS_TABLE(context->options.table),
                      AS_TEXT(context->options.sdpa), AS_PAGE(context->options.report)));
    Grid grid;
    FactorSdp sdp = {0};
    Backend backend = {0};
    Status status = grid_load(context, context->options.grid, &grid);
    if (status == CCLP_OK)
        status = factor_sdp_start(context, rule, &grid, &sdp);
    if (status == CCLP_OK)
        status = backend_open(context, (BackendChoice)context->options.backend, &backend);
    if (status == CCLP_OK)
        status = analyse(context, &backend, &sdp, result);
    backend_close(&backend);
    factor_sdp_free(&sdp);
    grid_free(&grid);
    return status;
}
