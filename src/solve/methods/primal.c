/* The methods on the LP's primal side. `primal` improves z, which is what `lp` is run for. `dive`
 * improves z too, and then turns it into clusterings. Both give the LP the clusters that the other
 * searches have found. */
#include "lp/primal.h"
#include "lp/dive.h"
#include "search/disputed.h"
#include "search/search.h"
#include "solve/focus.h"
#include "solve/methods.h"
#include "solve/side_by_side.h"

enum {
    PRIMAL_SWEEPS = 100,
    FIRST_DIVE_SWEEPS = 600, /* z starts from afar, and a first annealing gains more at once */
    DIVE_SWEEPS = 200,
    LEAST_DIVING = 1000000, /* so that on a tiny part the exact methods go first */
    POLISH_SWEEPS = 15,
    WITNESSES = 8,        /* dives that mark the disputed region */
    MOST_DIVES = 128,     /* in a turn */
    MOST_LABELS = 1 << 25 /* of all those together */
};
/* Of a dive's fractional sets, at each depth. A finer dive is better, and takes longer. */
static const double FIRST_SHARE = 0.12, LATER_SHARE = 0.03;
static const double NEAR_SHARE = 0.1, NEGLIGIBLE_DISTANCE = 1e-3 /* in typical weights */;

static bool has_simplex_begun(const Part *part) {
    return part->columns && part->columns->has_basis;
}

static int64_t least_primal(const Part *part) {
    if (!part->wants_lp_value || part->is_priced_out || has_simplex_begun(part))
        return 0;
    return work_of_sweeps(part, PRIMAL_SWEEPS);
}

/* Sets the turn's work. Once GLPK has a basis, the columns are left to it. */
static Status advance(Context *context, Part *part, int64_t work, PrimalGoal *goal, Turn *turn) {
    turn->work = 0;
    TRY(part_start_columns(context, part));
    Lp *lp = part->columns;
    if (lp->has_basis)
        return CCLP_OK;
    const int64_t before = lp->work;
    TRY(lp_add_clustering(context, lp, part->labels));
    TRY(improve_primal(context, lp, work, goal, part));
    turn->work = lp->work - before;
    return part_take_solution(context, part);
}

static bool is_priced_out(const Lp *lp, const void *part) {
    (void)part;
    return lp->is_priced_out;
}

static Status converge(Context *context, Part *part, Turn *turn) {
    return advance(context, part, MIN(turn->budget, MAX_TURN), is_priced_out, turn);
}

typedef struct {
    const Part *part;
    Dive dives[MOST_DIVES];
    int32_t count;
    int32_t stride; /* between the two dives of a crossing */
} Dives;

static Status dive_and_polish(Context *context, void *user, int32_t index) {
    Dives *dives = user;
    const Part *part = dives->part;
    Dive *dive = &dives->dives[index];
    const int64_t polishing = work_of_sweeps(part, POLISH_SWEEPS);
    TRY(dive_from(context, part->columns, dive));
    dive->work += 2 * polishing; /* with its crossings */
    return polish_by_annealing(context, part->graph, dive->salt, polishing, dive->labels);
}

static Status cross_two(Context *context, void *user, int32_t index) {
    const Dives *dives = user;
    const Dive *first = &dives->dives[2 * index * dives->stride];
    return recombine(context, dives->part->graph, first->labels, first[dives->stride].labels);
}

/* The dives run side by side. Crossing them in pairs, and then the winners, keeps the best of each.
 */
static Status run_dives(Context *context, Part *part, Dives *dives) {
    TRY(run_side_by_side(context, dive_and_polish, dives, dives->count));
    for (dives->stride = 1; dives->stride < dives->count; dives->stride *= 2) {
        const int32_t pairs = (dives->count + dives->stride - 1) / (2 * dives->stride);
        TRY(run_side_by_side(context, cross_two, dives, pairs));
    }
    return recombine(context, part->graph, part->labels, dives->dives[0].labels);
}

/* The last dives, which no crossing has changed, show where the best clustering is hard to match.
 */
static Status search_disputed(Context *context, Part *part, const Dives *dives, int64_t work,
                              Turn *turn) {
    bool *is_disputed = calloc((size_t)part->graph->n, sizeof *is_disputed),
         allocated = is_disputed;
    for (int32_t i = dives->count - 1; i >= MAX(dives->count - 2 * WITNESSES, 0); i -= 2)
        allocated = allocated &&
                    mark_disputed(part->graph, part->labels, dives->dives[i].labels, is_disputed);
    const Status status =
        allocated ? search_region(context, part, is_disputed, work, turn) : out_of_memory(context);
    free(is_disputed);
    return status;
}

/* No dive can beat a clustering that is within a unit of the LP. */
static bool has_room(const Part *part) {
    return !part->is_priced_out || !part->columns ||
           part->columns->solution_gain + part->columns->distance > (double)part->gain + 1 - 1e-6;
}

/* Without repulsion or a cap, a sparse graph has a few huge clusters, and sets are a poor way to
 * move their borders. */
static bool has_small_sets(const Part *part) {
    return part->graph->repulsion || part->graph->max_size || part->dense_weight > 0;
}

/* A dive needs a z that is near its optimum only beside the clustering's distance from that. */
static bool is_ready_for_dives(const Lp *lp, const void *user) {
    const Part *part = user;
    const double negligible = NEGLIGIBLE_DISTANCE * part->graph->typical_weight;
    if (part->wants_lp_value)
        return lp->is_priced_out && lp->distance < negligible;
    return lp->distance < NEAR_SHARE * (lp->solution_gain - (double)part->gain) + negligible;
}

/* For the LP's value, a turn must have z to improve, or clusters to add to its columns. */
static bool is_worth_diving(const Part *part) {
    if (!part->wants_lp_value)
        return has_room(part) && has_small_sets(part);
    return !has_simplex_begun(part) && (has_room(part) || !is_ready_for_dives(part->columns, part));
}

static int64_t least_dive(const Part *part) {
    if (!is_worth_diving(part))
        return 0;
    const int64_t sweeps = part->records[DIVE].turns ? DIVE_SWEEPS : FIRST_DIVE_SWEEPS;
    return MAX(work_of_sweeps(part, sweeps), LEAST_DIVING);
}

/* An even number, which two threads share well; or one, which has all threads to itself. */
static int32_t count_dives(const Part *part, int64_t work) {
    const int64_t most = MIN(MOST_DIVES, MOST_LABELS / part->graph->n),
                  affordable = part->dive_work ? MIN(work / part->dive_work, most) : 1;
    return (int32_t)MAX(affordable / 2 * 2, 1);
}

static Status improve_and_dive(Context *context, Part *part, Turn *turn) {
    const int64_t budget = MIN(turn->budget, MAX(least_dive(part), 2 * (int64_t)MAX_TURN));
    TRY(advance(context, part, budget * 2 / 3, is_ready_for_dives, turn));
    if (!has_room(part))
        return CCLP_OK;
    Dives dives = {part, .count = count_dives(part, budget * 2 / 3 - turn->work)};
    const double share = turn->number ? LATER_SHARE : FIRST_SHARE;
    Arena arena = {0};
    for (int32_t i = 0; i < dives.count; i++) {
        /* Guided dives differ from the best clustering in small places, which crossing can take one
         * by one. The others explore. */
        const bool is_guided = turn->number > 1 && i % 2 == 0;
        dives.dives[i] =
            (Dive){scramble((uint64_t)turn->number * MOST_DIVES + (uint64_t)i), share,
                   is_guided ? part->labels : NULL, ARENA_NEW(&arena, int32_t, part->graph->n)};
    }
    Status status = arena.failed ? out_of_memory(context) : run_dives(context, part, &dives);
    if (status == CCLP_OK && !should_stop(context))
        status = search_disputed(context, part, &dives, budget / 3, turn);
    arena_free(&arena);
    int64_t work = 0;
    for (int32_t i = 0; i < dives.count; i++)
        work += dives.dives[i].work;
    turn->work += work;
    part->dive_work = (int64_t)((double)work / dives.count * share / LATER_SHARE);
    return status;
}

/* Its patience puts it far ahead of the bounds until z is priced out. */
const Method PRIMAL_METHOD = {"primal", false, least_primal, converge, 8, .tires = true};
const Method DIVE_METHOD = {"dive", true, least_dive, improve_and_dive, 1. / 4};
