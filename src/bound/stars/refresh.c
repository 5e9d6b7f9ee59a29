#include "bound/stars/refresh.h"

#include "bound/stars/listing.h"
#include "bound/stars/semidefinite.h"
#include "bound/stars/sweep.h"

#include <math.h>
#include <omp.h>
#include <string.h>

/* Sums of multipliers stay far above this floor, so a weight below it leaves a negative residual
 * either way. */
static const int64_t WEIGHT_FLOOR = -((int64_t)1 << 40);

/* A pair is held once its target is this near 0. If unlisted pairs weigh nothing, all that are met
 * are. */
static const float HOLD_MARGIN = 0.08F;
static const double STARS_SHARE_OF_SLACK = 0.5; /* where S takes the rest */

/* A vertex as a leaf of a star. */
typedef struct {
    const Star *star;
    int32_t centre, position;
} Membership;

typedef struct {
    StarLp *lp;
    int64_t *start; /* of each vertex's memberships, and the end of the last */
    Membership *memberships;
    NewRow *rows;
    int64_t *charge; /* each vertex's dual, in multiples of 2^-DUAL_BITS */
} Refresh;

/* What the row's vertex has with one that it has met. */
typedef struct {
    int64_t sum; /* of all that is added to their pair's weight */
    float centre;
    int32_t old_number;
} Meeting;

typedef struct {
    Meeting *with; /* each vertex */
    bool *is_met;
    int32_t *met, met_count;
    /* For each vertex, `base` plus the multipliers of the stars that have both as leaves. Anything
     * below `base` counts as 0, so raising that clears them all. */
    int64_t *as_leaves, base;
    int32_t *near;     /* those whose sum has become too large to ignore */
    int32_t *products; /* with the rows of the factor */
    int64_t *charge;
    Arena *arena;
    NewPair *room; /* for rows */
    int64_t room_left, work;
} RowScratch;

/* Counts the memberships in the stars of the centres from `from` to `to`, in `next`. Once there is
 * room for them, lists them from there on instead. */
static void find_memberships(const Refresh *refresh, int32_t from, int32_t to, int64_t *next) {
    for (int32_t centre = from; centre < to; centre++)
        FOR_STARS (star, &refresh->lp->stars[centre]) {
            for (int32_t i = 0; i < star->leaves; i++) {
                const int64_t at = next[star->items[i]]++;
                if (refresh->memberships)
                    refresh->memberships[at] = (Membership){star, centre, i};
            }
        }
}

static bool index_stars(Refresh *refresh, Arena *arena, int threads) {
    const int32_t n = refresh->lp->graph.n;
    const int shares = MIN(threads, MAX_REPLICAS);
    int64_t *next = ARENA_NEW(arena, int64_t, (size_t)shares * n), total = 0;
    if (!next)
        return false;
    int32_t first[MAX_REPLICAS + 1];
    split_by_work(refresh->lp->centre_work, n, shares, first);
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++)
        find_memberships(refresh, first[share], first[share + 1], next + (size_t)share * n);
    for (int32_t u = 0; u < n; refresh->start[++u] = total)
        for (int64_t *count = next + u; count < next + (size_t)shares * n; count += n) {
            total += *count;
            *count = total - *count;
        }
    if (!(refresh->memberships = ARENA_NEW(arena, Membership, total)))
        return false;
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++)
        find_memberships(refresh, first[share], first[share + 1], next + (size_t)share * n);
    return true;
}

static inline void add_to_pair(RowScratch *row, int32_t v, int64_t amount) {
    row->met[row->met_count] = v;
    row->met_count += !row->is_met[v];
    row->is_met[v] = true;
    row->with[v].sum += amount;
}

static float hold_margin(const StarLp *lp) {
    return lp->graph.repulsion ? HOLD_MARGIN : INFINITY;
}

/* What stars and S together may add to an unlisted pair of u before it has to be held. */
static double slack_at(const StarLp *lp, int32_t u) {
    return (double)lp->graph.repulsion * lp->graph.size[u] - hold_margin(lp) * lp->unit;
}

/* Meets the later vertices whose S with u is over `slack`, and adds S to all that are met. */
static void add_factor(const StarLp *lp, int32_t u, double slack, RowScratch *row) {
    const Semidefinite *psd = &lp->psd;
    const int32_t own = psd->row[u], met = row->met_count;
    int32_t entries[MAX_RANK];
    for (int32_t j = 0; j < psd->rank; j++)
        entries[j] = whole_entry(psd, own, j);
    const double least = floor(ldexp(slack, 2 * (FACTOR_BITS - psd->shift))) - 1;
    for (int32_t first = own / PANEL * PANEL; first < psd->count; first += PANEL)
        if (multiply_panel(psd, entries, first / PANEL, row->products + first) > least)
            for (int32_t other = MAX(first, own + 1); other < MIN(first + PANEL, psd->count);
                 other++)
                if (row->products[other] > least)
                    add_to_pair(row, psd->vertex[other], 0);
    for (int32_t i = 0; i < row->met_count; i++)
        if (psd->row[row->met[i]] >= 0)
            row->with[row->met[i]].sum +=
                product_on_grid(psd, row->products[psd->row[row->met[i]]]);
    row->charge[u] += product_on_grid(psd, row->products[own]);
    row->work += (int64_t)psd->rank * (psd->count - own) / 64 + met;
}

/* Goes through the stars that u is a leaf of. Most of their other leaves get too little to matter,
 * so it meets only those that get over `slack`. */
static void sum_memberships(const Refresh *refresh, int32_t u, double slack, RowScratch *row,
                            int64_t *total) {
    int64_t *restrict sums = row->as_leaves;
    int32_t *restrict near = row->near, count = 0;
    const int64_t base = row->base, enough = base + (int64_t)MIN(slack * GRID, 0x1p60);
    for (int64_t at = refresh->start[u]; at < refresh->start[u + 1]; at++) {
        const Membership own = refresh->memberships[at];
        const Membership *ahead =
            &refresh->memberships[MIN(at + 8, refresh->start[refresh->lp->graph.n] - 1)];
        __builtin_prefetch(ahead->star);
        __builtin_prefetch(ahead->star->items + ahead->position + 1);
        __builtin_prefetch(ahead->star->items + ahead->position + 17);
        const int64_t multiplier = whole_multiplier(refresh->lp, own.star);
        if (own.centre > u)
            add_to_pair(row, own.centre, -multiplier);
        for (int32_t i = own.position + 1, end = own.star->leaves; i < end; i++) {
            const int32_t v = near[count] = own.star->items[i];
            const int64_t before = MAX(sums[v], base);
            sums[v] = before + multiplier;
            count += (uint64_t)(enough - before) < (uint64_t)multiplier;
        }
        *total += multiplier;
        row->work += 8 + (own.star->leaves - own.position) / 2;
    }
    for (int32_t i = 0; i < count; i++)
        add_to_pair(row, near[i], 0);
}

/* Adds the sums of sum_memberships() to the pairs that are met. None is above `total`. */
static void take_sums(RowScratch *row, int32_t n, int64_t total) {
    for (int32_t i = 0; total && i < row->met_count; i++)
        row->with[row->met[i]].sum += MAX(row->as_leaves[row->met[i]] - row->base, 0);
    row->base += total;
    if (row->base > INT64_MAX / 4) {
        memset(row->as_leaves, 0, (size_t)n * sizeof *row->as_leaves);
        row->base = 0;
    }
}

static void meet_held_pairs(const StarLp *lp, int32_t u, RowScratch *row) {
    const PairRow held = lp->pairs.rows[u];
    for (const Link *link = held.links + held.earlier; link < held.links + held.count; link++) {
        add_to_pair(row, link->to, 0);
        row->with[link->to].centre = lp->pairs.centre[link->pair];
        row->with[link->to].old_number = link->pair;
    }
    row->work += held.count;
}

static void meet_neighbours(const StarLp *lp, int32_t u, RowScratch *row) {
    FOR_ARCS (arc, &lp->graph, u) {
        if (arc->to > u)
            add_to_pair(row, arc->to, arc->lift * (int64_t)GRID);
    }
}

/* A star takes its multiplier off each pair of its centre, whose dual pays for it once. */
static void meet_own_leaves(const StarLp *lp, int32_t u, RowScratch *row) {
    FOR_STARS (star, &lp->stars[u]) {
        const int64_t multiplier = whole_multiplier(lp, star);
        row->charge[u] += 2 * multiplier; /* a charge's unit is half of the grid's */
        for (int32_t i = star->leaves - 1; i >= 0 && star->items[i] > u; i--)
            add_to_pair(row, star->items[i], -multiplier);
    }
}

/* Meets each later vertex v whose pair with u could have to be held, and sums
 *
 *     lift(u, v) - (stars with one as centre and the other as leaf) + (stars with both as leaves)
 *     + S(u, v).
 *
 * The last two terms together are within the slack for every v that is not met. */
static void sum_row(const Refresh *refresh, int32_t u, RowScratch *scratch) {
    const StarLp *lp = refresh->lp;
    RowScratch row = *scratch; /* a local copy stays in registers */
    row.met_count = 0;
    meet_held_pairs(lp, u, &row);
    meet_neighbours(lp, u, &row);
    meet_own_leaves(lp, u, &row);

    const bool has_factor = lp->psd.count && lp->psd.row[u] >= 0;
    const double slack = slack_at(lp, u);
    double slack_for_stars = MAX(slack, 0);
    if (has_factor)
        slack_for_stars *= STARS_SHARE_OF_SLACK;
    int64_t total = 0;
    sum_memberships(refresh, u, slack_for_stars, &row, &total);
    if (has_factor)
        add_factor(lp, u, slack - slack_for_stars, &row);
    take_sums(&row, lp->graph.n, total);

    row.work += 20 + 2 * (int64_t)row.met_count;
    *scratch = row;
}

static int compare_new_pairs(const void *a, const void *b) {
    return ((const NewPair *)a)->to - ((const NewPair *)b)->to;
}

/* The pairs that were held come first and ascend, and the others are few, so it sorts only those
 * and merges from the back. `pairs` has room for twice `count`. */
static void sort_row(NewPair *pairs, int32_t count) {
    int32_t sorted = MIN(count, 1);
    while (sorted < count && pairs[sorted - 1].to < pairs[sorted].to)
        sorted++;
    int32_t rest = count - sorted;
    if (rest == 0)
        return;
    NewPair *spare = memcpy(pairs + count, pairs + sorted, (size_t)rest * sizeof *pairs);
    qsort(spare, (size_t)rest, sizeof *spare, compare_new_pairs);
    while (rest) {
        if (sorted && pairs[sorted - 1].to > spare[rest - 1].to)
            pairs[--count] = pairs[--sorted];
        else
            pairs[--count] = spare[--rest];
    }
}

/* Rows are cut from blocks, since there is one for each vertex. False if out of memory. */
static bool reserve_row(const Graph *graph, RowScratch *row) {
    enum { BLOCK = 1 << 16 };
    const int64_t needed = 2 * (int64_t)row->met_count;
    if (row->room && row->room_left >= needed)
        return true;
    row->room_left = MAX(needed, MIN(BLOCK, 4 * arc_count(graph)));
    row->room = ARENA_NEW(row->arena, NewPair, row->room_left);
    return row->room;
}

/* A pair's residual is its sum less its repulsion, and its target is its proximal centre plus the
 * residual in units. Keeps the pairs whose target is near 0 or above, and charges half of each
 * positive residual to either end. Clears the scratch for the next row. */
static bool finish_row(const Refresh *refresh, int32_t u, RowScratch *row) {
    const Graph *graph = &refresh->lp->graph;
    if (!reserve_row(graph, row))
        return false;
    const double per_unit = 1 / (GRID * refresh->lp->unit);
    const float margin = hold_margin(refresh->lp);
    const int64_t repulsion = graph->repulsion * graph->size[u];
    NewPair *pairs = row->room;
    int32_t count = 0;
    for (int32_t i = 0; i < row->met_count; i++) {
        const int32_t v = row->met[i];
        const Meeting met = row->with[v];
        row->with[v] = (Meeting){0};
        row->is_met[v] = false;

        const int64_t unlisted_weight = MAX(-repulsion * graph->size[v], WEIGHT_FLOOR);
        const int64_t residual = met.sum + unlisted_weight * (int64_t)GRID;
        const float target = met.centre + (float)((double)residual * per_unit);
        if (target <= -margin && met.centre == 0) {
            assert(residual <= 0); /* or the dual would not cover this pair */
            continue;
        }
        row->charge[u] += MAX(residual, 0);
        row->charge[v] += MAX(residual, 0);
        pairs[count++] = (NewPair){v, met.centre, target, met.old_number};
    }
    sort_row(pairs, count);
    refresh->rows[u] = (NewRow){pairs, count};
    row->room += count;
    row->room_left -= count;
    return true;
}

/* Only some rows look at the clock, and the others see what they found. */
static bool is_time_up(Context *context, int32_t row) {
    return row % 64 == 63 ? should_stop(context) : context->stop != STOP_NONE;
}

/* `arenas` has one for each thread, and holds the new rows afterwards. */
static bool find_rows(Context *context, const Refresh *refresh, Arena *arenas, int threads) {
    const int32_t n = refresh->lp->graph.n;
    bool failed = false;
    int64_t work = 0;
#pragma omp parallel num_threads(threads) reduction(+ : work) reduction(|| : failed)
    {
        Arena own = {0};
        RowScratch row = {.with = ARENA_NEW(&own, Meeting, n),
                          .is_met = ARENA_NEW(&own, bool, n),
                          .met = ARENA_NEW(&own, int32_t, n + 1),
                          .as_leaves = ARENA_NEW(&own, int64_t, n),
                          .near = ARENA_NEW(&own, int32_t, n + 1),
                          .products = ARENA_NEW(&own, int32_t, refresh->lp->psd.count + PANEL),
                          .charge = ARENA_NEW(&own, int64_t, n),
                          .arena = &arenas[omp_get_thread_num()]};
        failed = own.failed;
#pragma omp for schedule(dynamic, 16) nowait
        for (int32_t u = 0; u < n; u++) {
            if (failed || is_time_up(context, u))
                continue;
            sum_row(refresh, u, &row);
            failed = !finish_row(refresh, u, &row);
        }
#pragma omp critical(cclp_star_charges)
        for (int32_t u = 0; !failed && u < n; u++)
            refresh->charge[u] += row.charge[u];
        work += row.work;
        arena_free(&own);
    }
    refresh->lp->work += work;
    return !failed;
}

/* Writes a centre's stars again, with their pairs' new numbers. `listed` is scratch. */
static bool relist_block(StarLp *lp, const TableChange *change, int32_t centre, StarBlock *listed,
                         bool *mark, int64_t *work) {
    StarBlock *block = &lp->stars[centre];
    listed->size = 0;
    FOR_STARS (star, block) {
        Star *copy = append_renumbered(listed, lp, change, centre, star, mark, work);
        if (!copy)
            return false;
        copy->weight = star->weight;
    }
    return copy_numbers(block, listed);
}

static bool relist_stars(Context *context, StarLp *lp, const TableChange *change, int threads) {
    bool failed = false;
    int64_t work = 0;
#pragma omp parallel num_threads(threads) reduction(+ : work) reduction(|| : failed)
    {
        bool *mark = calloc((size_t)lp->graph.n, sizeof *mark);
        StarBlock listed = {0};
        failed = !mark;
#pragma omp for schedule(dynamic, 16)
        for (int32_t centre = 0; centre < lp->graph.n; centre++)
            if (!failed && !is_time_up(context, centre))
                failed = !relist_block(lp, change, centre, &listed, mark, &work);
        VECTOR_FREE(listed);
        free(mark);
    }
    lp->work += work;
    return !failed;
}

bool refresh_stars(Context *context, StarLp *lp) {
    const int32_t n = lp->graph.n;
    const int threads = star_threads(context, lp);
    Arena arena = {0}, index = {0}, *arenas = ARENA_NEW(&arena, Arena, threads);
    Refresh refresh = {.lp = lp,
                       .start = ARENA_NEW(&index, int64_t, (size_t)n + 1),
                       .rows = ARENA_NEW(&arena, NewRow, n),
                       .charge = ARENA_NEW(&arena, int64_t, n)};
    round_factor(lp);
    bool allocated = !arena.failed && !index.failed && index_stars(&refresh, &index, threads) &&
                     find_rows(context, &refresh, arenas, threads);
    arena_free(&index);
    const bool is_whole = allocated && context->stop == STOP_NONE;
    lp->upper_bound = is_whole ? 0 : INFINITY;
    for (int32_t u = 0; is_whole && u < n; u++)
        lp->upper_bound += lp->dual[lp->vertex[u]] = (double)refresh.charge[u] / (1 << DUAL_BITS);
    if (is_whole) {
        arena_free(&lp->pairs.arena);
        const int32_t old_count = lp->pairs.count;
        TableChange change;
        allocated = pair_table_build(&lp->pairs, refresh.rows, n, threads) &&
                    find_table_change(&change, &arena, refresh.rows, n, old_count) &&
                    relist_stars(context, lp, &change, threads);
        lp->work += 8 * (int64_t)lp->pairs.count;
    }
    for (int thread = 0; arenas && thread < threads; thread++)
        arena_free(&arenas[thread]);
    arena_free(&arena);
    return allocated;
}
