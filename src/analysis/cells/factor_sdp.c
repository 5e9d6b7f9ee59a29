#include "analysis/cells/factor_sdp.h"

#include "base/partition.h"

#include <math.h>

enum { MAX_ROUNDS = 40, ALPHA_STEPS = 10000, CELLS_PER_SEED = 40, ROWS_PER_ENTRY = 3 };
/* Rows this close to binding come in, and those this far from it go out. */
static const double NEAR_MARGIN = 0.1, FAR_MARGIN = 0.4, TRACE_PRICE = 1e-6;
static const double ROUNDING_NOISE = 1e-9, MIN_MARGIN = 2e-5, OPTIMUM_TOLERANCE = 5e-4;

/* Integral triangles have no slack, so a proof has zero rows for the first and the last interval.
 * The `inner` problem leaves those out, and its optimum is a margin that is positive if the ratio
 * holds. The whole problem's optimum is never positive. */
typedef struct {
    FactorSdp *owner;
    bool inner;
    Sdp program;
    SdpSolution solution;
    Ranked *ranked;
    double upper, lower; /* the optimum over the active rows, and the solution's worst row */
} Master;

typedef struct {
    int count;
    SdpTerm terms[6];
} Row;

static Row corner_row(const Master *master, const Corner *corner) {
    const int32_t *interval = corner->interval;
    Row row = {0};
    for (int pivot = 0; pivot < 3; pivot++) {
        const int a = pivot == 2, b = pivot ? 2 : 1;
        const int32_t i = interval[a] - master->inner, j = interval[b] - master->inner;
        if (MIN(i, j) < 0 || MAX(i, j) >= master->program.order[0])
            continue;
        row.terms[row.count++] = (SdpTerm){sdp_entry(&master->program, 0, i, j),
                                           2 * (corner->p - corner->y[a] * corner->y[b])};
        row.terms[row.count++] = (SdpTerm){sdp_entry(&master->program, 1, i, j), 2};
    }
    return row;
}

static bool add_row(Master *master, const Corner *corner) {
    const Row row = corner_row(master, corner);
    bool added = true;
    for (int i = 0; added && i < row.count; i++)
        added = sdp_add_term(&master->program, row.terms[i].entry, row.terms[i].coefficient);
    return added && sdp_end_row(&master->program, corner->slack, 1);
}

static double row_margin(const Master *master, const Corner *corner) {
    const Row row = corner_row(master, corner);
    double margin = row.count ? corner->slack : INFINITY;
    for (int i = 0; i < row.count; i++)
        margin -= row.terms[i].coefficient * master->solution.entries[row.terms[i].entry];
    return margin;
}

/* Activates the worst corner of each cell, for the `quota` cells where it is worst. */
static void activate_rows(Master *master, double below, int32_t quota) {
    Corner *corners = master->owner->corners.data;
    int32_t count = 0;
    master->lower = INFINITY;
    for (int32_t i = 0; i < (int32_t)master->owner->corners.size; i++) {
        const double margin = row_margin(master, &corners[i]);
        master->lower = MIN(master->lower, margin);
        if (corners[i].active && !corners[i].stays && margin > below + FAR_MARGIN &&
            margin < INFINITY && quota) {
            corners[i].active = false;
            corners[i].stays = true; /* if it ever comes back, so that the rounds cannot cycle */
        }
        if (corners[i].active || margin >= below)
            continue;
        const bool same_cell = count && corners[i].cell >= 0 &&
                               corners[master->ranked[count - 1].item].cell == corners[i].cell;
        if (!same_cell || margin < master->ranked[count - 1].key) {
            count += !same_cell;
            master->ranked[count - 1] = (Ranked){margin, i};
        }
    }
    sort_ranked(master->ranked, (size_t)count);
    for (int32_t i = 0; i < MIN(count, quota); i++)
        corners[master->ranked[i].item].active = true;
}

static bool is_used(const Master *master, const Corner *corner) {
    return corner->active && corner->slack < NO_TRIANGLE && corner_row(master, corner).count > 0;
}

static Status solve_active_rows(Context *context, Master *master) {
    Corner *corners = master->owner->corners.data, *end = corners + master->owner->corners.size;
    master->program.rows.size = master->program.terms.size = 0;
    for (const Corner *corner = corners; corner < end; corner++)
        if (is_used(master, corner))
            TRY(check_memory(context, add_row(master, corner)));
    TRY(sdp_solve(context, &master->program, &master->solution));
    master->upper = master->solution.entries[sdp_entry_count(&master->program)];
    size_t row = 0;
    for (Corner *corner = corners; corner < end; corner++)
        corner->weight = is_used(master, corner) ? master->solution.row_weights[row++] : 0;
    return CCLP_OK;
}

static Status generate_rows(Context *context, Master *master, double alpha) {
    const int32_t quota = ROWS_PER_ENTRY * sdp_entry_count(&master->program);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        TRY(solve_active_rows(context, master));
        if (should_stop(context))
            return CCLP_OK;
        activate_rows(master, master->upper + NEAR_MARGIN, quota);
        report_progress(context, "alpha %.4f  %zu rows  %s from %.5f to %.5f", alpha,
                        master->program.rows.size, master->inner ? "margin" : "optimum",
                        master->lower, master->upper);
        if (master->inner ? master->lower > MIN_MARGIN || master->upper < 2 * MIN_MARGIN
                          : master->upper - master->lower < OPTIMUM_TOLERANCE)
            return CCLP_OK;
    }
    return fail(context, CCLP_ERROR_SOLVER, "the SDP did not converge in %d rounds", MAX_ROUNDS);
}

static Master make_master(FactorSdp *sdp, bool inner) {
    const int32_t order = sdp->grid->intervals - 2 * inner;
    return (Master){sdp, inner, {{order, order}, .trace_price = TRACE_PRICE}};
}

static Status run_master(Context *context, FactorSdp *sdp, double alpha, bool inner) {
    Master master = make_master(sdp, inner);
    SCOPED(arena_free) Arena arena = {0};
    master.solution = (SdpSolution){ARENA_NEW(&arena, double, sdp_entry_count(&master.program) + 1),
                                    ARENA_NEW(&arena, double, sdp->corners.size)};
    master.ranked = ARENA_NEW(&arena, Ranked, sdp->corners.size);
    Status status = check_memory(context, !arena.failed);
    if (status == CCLP_OK) {
        activate_rows(&master, -INFINITY, 0);
        if (master.lower < (inner ? MIN_MARGIN : 0))
            status = generate_rows(context, &master, alpha);
    }
    const int32_t intervals = sdp->grid->intervals, order = master.program.order[0];
    sdp->holds = status == CCLP_OK && inner && master.lower > MIN_MARGIN;
    sdp->optimum = sdp->holds ? 0 : MIN(master.lower, 0);
    for (int block = 0; sdp->holds && block < MAX_BLOCKS; block++)
        for (int32_t i = 0; i < order; i++)
            for (int32_t j = 0; j < order; j++)
                sdp->dual[block][(i + 1) * intervals + j + 1] =
                    master.solution.entries[sdp_entry(&master.program, block, i, j)];
    sdp_free(&master.program);
    return status;
}

static bool add_cell_corners(FactorSdp *sdp, int32_t index) {
    const Cell *cell = &sdp->grid->cells.data[index];
    const int32_t *interval = cell->interval;
    const int32_t cells_per_seed = MIN(CELLS_PER_SEED, 1 + (int32_t)sdp->grid->cells.size / 500);
    for (int bits = 0; bits < CORNERS; bits++) {
        const int end[3] = {bits & 1, bits >> 1 & 1, bits >> 2 & 1};
        if ((interval[0] == interval[1] && end[0] > end[1]) ||
            (interval[1] == interval[2] && end[1] > end[2]))
            continue; /* a mirror image of another corner */
        Corner corner = {index, {interval[0], interval[1], interval[2]}, .p = cell->p[bits >> 3]};
        for (int side = 0; side < 3; side++)
            corner.y[side] = 1 - sdp->grid->x[interval[side] + end[side]];
        /* Seeds with both signs of covariance keep every entry of the first solution in check. */
        corner.active = corner.stays =
            (bits == 0 || bits == CORNERS - 1) && index % cells_per_seed == 0;
        if (!VECTOR_PUSH(sdp->corners, corner))
            return false;
    }
    sdp->cells++;
    return true;
}

/* A pair counts as the triangle (1, y, y) with p = y. Its variance is extreme at the ends or at
 * 1/2. */
static bool add_pair_corners(FactorSdp *sdp, int32_t interval) {
    const double *x = sdp->grid->x + interval, extremes[] = {x[0], x[1], 0.5};
    for (int i = 0; i < (x[0] < 0.5 && x[1] > 0.5 ? 3 : 2); i++) {
        const double y = 1 - extremes[i];
        if (!VECTOR_PUSH(
                sdp->corners,
                (Corner){-1, {0, interval, interval}, {1, y, y}, y, .active = true, .stays = true}))
            return false;
    }
    return true;
}

Status factor_sdp_start(Context *context, const Rule *rule, const Grid *grid, FactorSdp *sdp) {
    *sdp = (FactorSdp){rule, grid};
    TRY(require_pivot_rule(context, rule));
    sdp->minima.of_cell = ARENA_NEW(&sdp->arena, double, grid->cells.size);
    for (int block = 0; block < MAX_BLOCKS; block++)
        sdp->dual[block] = ARENA_NEW(&sdp->arena, double, grid->intervals * grid->intervals);
    bool added = !sdp->arena.failed;
    for (int32_t i = 0; added && i < (int32_t)grid->cells.size; i++)
        if (grid->cells.data[i].p[0] <= grid->cells.data[i].p[1] + CELL_TOLERANCE)
            added = add_cell_corners(sdp, i);
    for (int32_t i = 0; added && i < grid->intervals; i++)
        added = add_pair_corners(sdp, i);
    return check_memory(context, added);
}

Status factor_sdp_solve(Context *context, Backend *backend, FactorSdp *sdp, double alpha,
                        bool want_optimum) {
    sdp->decided = sdp->holds = false;
    TRY(bound_slack(context, backend, sdp->rule, sdp->grid, alpha, &sdp->minima));
    const Master inner = make_master(sdp, true);
    bool may_hold = true;
    for (Corner *corner = sdp->corners.data; corner < sdp->corners.data + sdp->corners.size;
         corner++) {
        corner->slack = corner->cell < 0 ? sdp->minima.of_pair[corner->interval[1]]
                                         : sdp->minima.of_cell[corner->cell];
        const bool is_bare = corner_row(&inner, corner).count == 0;
        may_hold &= !is_bare || corner->slack > -ROUNDING_NOISE;
        corner->active |= corner->slack < ROUNDING_NOISE && is_bare;
    }
    if (may_hold && !should_stop(context))
        TRY(run_master(context, sdp, alpha, true));
    if (!sdp->holds && want_optimum && !should_stop(context))
        TRY(run_master(context, sdp, alpha, false));
    sdp->decided = sdp->holds || context->stop == STOP_NONE;
    return CCLP_OK;
}

Status factor_sdp_minimise(Context *context, Backend *backend, FactorSdp *sdp, double *alpha) {
    /* The LP's integrality gap is 4/3, so nothing below can hold. */
    int32_t fails = 4 * ALPHA_STEPS / 3, holds = 2 * ALPHA_STEPS;
    while (holds - fails > 1) {
        const int32_t middle = (fails + holds) / 2;
        TRY(factor_sdp_solve(context, backend, sdp, (double)middle / ALPHA_STEPS, false));
        if (!sdp->decided)
            break;
        *(sdp->holds ? &holds : &fails) = middle;
    }
    sdp->holds = holds < 2 * ALPHA_STEPS;
    sdp->decided |= sdp->holds;
    sdp->optimum = sdp->holds ? 0 : NAN;
    *alpha = sdp->holds ? (double)holds / ALPHA_STEPS : 0;
    return CCLP_OK;
}

Status factor_sdp_in_full(Context *context, const FactorSdp *sdp, Sdp *program) {
    const int32_t order = sdp->grid->intervals;
    Master master = {.program = {{order, order}}};
    bool added = true;
    for (size_t i = 0; added && i < sdp->corners.size; i++)
        added =
            sdp->corners.data[i].slack >= NO_TRIANGLE || add_row(&master, &sdp->corners.data[i]);
    *program = master.program;
    return check_memory(context, added);
}

void factor_sdp_free(FactorSdp *sdp) {
    VECTOR_FREE(sdp->corners);
    arena_free(&sdp->arena);
}
