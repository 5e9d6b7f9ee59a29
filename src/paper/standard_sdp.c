/* The SDP of the paper's appendix: the triangle LP, with y a Gram matrix of unit vectors. A
 * diagonal of at most 1 is the same, since raising it keeps a matrix PSD. */

#include "paper/baseline.h"

#include "external/csdp.h"
#include "verify/ratio/polynomial.h"

#include <math.h>

static const double MIN_VIOLATION = 2e-6, DUAL_GRID = 0x1p22;

typedef struct {
    const Graph *graph;
    Sdp sdp; /* the objective is its first row */
    SdpSolution solution;
    bool *has_row; /* for each centre and pair */
} Model;

static int32_t entry(const Model *model, int32_t u, int32_t v) {
    return sdp_entry(&model->sdp, 0, u, v);
}

static bool add_first_rows(Model *model) {
    const Graph *graph = model->graph;
    Sdp *sdp = &model->sdp;
    bool added = true;
    for (int32_t u = 0; u < graph->n; u++)
        for (int32_t v = 0; v < u; v++) {
            const double weight = (double)pair_weight(graph, u, v);
            added &= sdp_add_term(sdp, entry(model, u, v), -weight / graph->typical_weight);
            model->solution.entries[entry(model, u, v)] = weight > 0;
        }
    added &= sdp_end_row(sdp, 0, 1);
    for (int32_t u = 0; u < graph->n; u++)
        for (int32_t v = 0; v <= u; v++)
            added &= sdp_add_term(sdp, entry(model, u, v), u == v ? 1 : -1) &&
                     sdp_end_row(sdp, u == v, 0);
    return added;
}

/* Adds the few most violated rows of each pair. */
static bool add_violated_rows(Model *model) {
    enum { ROWS_PER_PAIR = 4 };
    const int32_t n = model->graph->n;
    const double *y = model->solution.entries;
    bool added = true;
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = 0; v < u; v++)
            for (int row = 0; row < ROWS_PER_PAIR; row++) {
                bool *has_row = model->has_row + (size_t)entry(model, u, v) * n;
                int32_t best = -1;
                double most = MIN_VIOLATION;
                for (int32_t c = 0; c < n; c++) {
                    const double violation =
                        y[entry(model, c, u)] + y[entry(model, c, v)] - y[entry(model, u, v)] - 1;
                    if (c != u && c != v && !has_row[c] && violation > most) {
                        most = violation;
                        best = c;
                    }
                }
                if (best < 0)
                    break;
                has_row[best] = true;
                added &= sdp_add_term(&model->sdp, entry(model, best, u), 1) &&
                         sdp_add_term(&model->sdp, entry(model, best, v), 1) &&
                         sdp_add_term(&model->sdp, entry(model, u, v), -1) &&
                         sdp_end_row(&model->sdp, 1, 0);
            }
    return added;
}

/* Whether the matrix of the quadratic form with these coefficients is PSD, in exact arithmetic. */
static bool is_convex(const Model *model, const double *form, double shift, mpq_t *matrix) {
    const int32_t n = model->graph->n;
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = 0; v < n; v++)
            mpq_set_d(matrix[u * n + v],
                      u == v ? form[entry(model, u, u)] + shift : form[entry(model, u, v)] / 2);
    return is_positive_semidefinite(NULL, matrix, n);
}

/* The rows' multipliers limit the gain if they leave a PSD form. They are rounded to a grid on
 * which the sums are exact, and the diagonal is raised until the form is PSD. */
static Status lower_limit(Context *context, const Model *model, double *limit) {
    const Sdp *sdp = &model->sdp;
    const Graph *graph = model->graph;
    const size_t area = (size_t)graph->n * graph->n;
    double *form = calloc(area, sizeof *form), sum = 0, largest = 0;
    mpq_t *matrix = rationals_new(area);
    const bool allocated = form && matrix;
    for (int32_t u = 0; allocated && u < graph->n; u++)
        for (int32_t v = 0; v < u; v++)
            form[entry(model, u, v)] = (double)-pair_weight(graph, u, v);
    for (size_t r = 1; allocated && r < sdp->rows.size; r++) {
        const double multiplier =
            round(MAX(model->solution.row_weights[r], 0) * graph->typical_weight * DUAL_GRID) /
            DUAL_GRID;
        sum += multiplier * sdp->rows.data[r].bound;
        largest = MAX(largest, multiplier);
        for (size_t t = sdp->rows.data[r - 1].end; t < sdp->rows.data[r].end; t++)
            form[sdp->terms.data[t].entry] += multiplier * sdp->terms.data[t].coefficient;
    }
    for (int bits = 2; allocated && bits < 52 && largest < *limit; bits += 3) {
        const double shift = ldexp(1 / DUAL_GRID, bits), raised = sum + shift * graph->n;
        if (raised >= *limit)
            break;
        if (is_convex(model, form, shift, matrix))
            *limit = raised;
    }
    free(form);
    rationals_free(matrix, area);
    return check_memory(context, allocated);
}

static Status solve(Context *context, Model *model, RelaxedSolution *relaxation) {
    TRY(check_memory(context, add_first_rows(model) && add_violated_rows(model)));
    while (!relaxation->converged) {
        TRY(sdp_solve(context, &model->sdp, &model->solution));
        if (should_stop(context))
            break;
        relaxation->gain =
            model->solution.entries[sdp_entry_count(&model->sdp)] * model->graph->typical_weight;
        relaxation->rows = (int64_t)model->sdp.rows.size;
        TRY(lower_limit(context, model, &relaxation->limit));
        TRY(check_memory(context, add_violated_rows(model)));
        relaxation->converged = (int64_t)model->sdp.rows.size == relaxation->rows;
    }
    return CCLP_OK;
}

Status solve_standard_sdp(Context *context, const Graph *graph, RelaxedSolution *relaxation) {
    const size_t n = (size_t)graph->n;
    relaxation->gain = relaxation->limit = (double)graph->singleton_cost;
    if ((relaxation->converged = graph->singleton_cost == 0))
        return CCLP_OK;
    if (n > MAX_SDP_VERTICES)
        return fail(context, CCLP_ERROR_RESOURCE,
                    "the standard SDP takes up to %d vertices, and this graph has %zu",
                    MAX_SDP_VERTICES, n);
    SCOPED(arena_free) Arena arena = {0};
    Model model = {graph,
                   {{graph->n}},
                   {ARENA_NEW(&arena, double, n *n), ARENA_NEW(&arena, double, n *n *n)},
                   ARENA_NEW(&arena, bool, n *n *n)};
    const Status status =
        arena.failed ? out_of_memory(context) : solve(context, &model, relaxation);
    sdp_free(&model.sdp);
    return status;
}
