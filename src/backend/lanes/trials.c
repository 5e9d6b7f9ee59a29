/* Rounding trials in SIMD lanes, one trial a lane. */
#include "backend/lanes/vector.h"

/* Above this many arcs a vertex, pivots are few, and it pays to visit only their arcs. */
enum { DENSE_SUPPORT = 12 };

typedef struct {
    const TrialPlan *plan;
    int32_t component, first, count;
    uint64_t seed;
    uint32_t trial;
    LaneScratch rows;
} Job;

static void round_by_clocks(const Job job) {
    const TrialPlan *plan = job.plan;
    const int32_t first_set = plan->component_first_set[job.component];
    for (int32_t set = first_set; set < plan->component_first_set[job.component + 1]; set++) {
        const float scale = plan->set_scale[set];
        int32_t *clock = job.rows.key[set - first_set];
        for (uint32_t lane = 0; lane < LANES; lane++)
            clock[lane] = set_clock(draw_lot(job.seed, job.trial + lane, set).key, scale);
    }
    for (int32_t v = 0; v < job.count; v++) {
        Lanes earliest, label = {0};
        FOR_LANES(lane) earliest[lane] = NEVER;
        for (int64_t i = plan->entry_start[job.first + v]; i < plan->entry_start[job.first + v + 1]; i++) {
            const int32_t set = plan->entry_set[i] - first_set;
            FOR_LANES(lane) {
                const int32_t clock = job.rows.key[set][lane], best = earliest[lane], old = label[lane];
                label[lane] = clock < best ? set : old;
                earliest[lane] = clock < best ? clock : best;
            }
        }
        FOR_LANES(lane) job.rows.label[v][lane] = (uint16_t)label[lane];
    }
}

/* Draws LANES lots, of consecutive trials or of consecutive vertices. */
KERNEL_FUNCTION void draw_lots(uint64_t seed, uint32_t trial, int32_t vertex, bool across_trials,
                               int32_t *restrict key, int32_t *restrict draw, int32_t *restrict salt) {
    for (int32_t i = 0; i < LANES; i++) {
        const Lot lot = draw_lot(seed, trial + (across_trials ? (uint32_t)i : 0), vertex + (across_trials ? 0 : i));
        key[i] = lot.key;
        draw[i] = lot.draw;
        salt[i] = (int32_t)lot.salt;
    }
}

/* Sets takes[arc] in the lanes where the tail comes first and, as a pivot, would take the head. */
static void decide_arcs(const Job job, int32_t tail) {
    const TrialPlan *plan = job.plan;
    const int32_t u = job.first + tail;
    const int64_t entries = plan->entry_start[u + 1] - plan->entry_start[u], start = plan->arc_start[u];
    Lanes entry = {0}, bit, word, flags;
    for (int64_t i = 0; i + 1 < entries; i++) {
        const int32_t limit = plan->entry_limit[plan->entry_start[u] + i];
        FOR_LANES(lane) entry[lane] += job.rows.entry[tail][lane] >= limit;
    }
    FOR_LANES(lane) bit[lane] = (int32_t)entry_bit(entry[lane]);
    uint32_t *takes = job.rows.takes + (start - plan->arc_start[job.first]);
    const int32_t *key = job.rows.key[tail], *salt = job.rows.salt[tail];
    const uint32_t *masks = arc_masks(plan, u, 0);
    for (int64_t j = 0, arcs = plan->arc_start[u + 1] - start; j < arcs; j++) {
        const int32_t v = plan->arc_to[start + j], *head_key = job.rows.key[v - job.first];
        const int32_t inside = plan->arc_inside[start + j], outside = plan->arc_outside[start + j];
        FOR_LANES(lane) word[lane] = (int32_t)masks[j];
        for (int lane = 0; entries > 32 && lane < LANES; lane++)
            word[lane] = (int32_t)arc_masks(plan, u, entry[lane])[j];
        FOR_LANES(lane) {
            flags[lane] = -(comes_before(key[lane], u, head_key[lane], v) &
                            joins((uint32_t)salt[lane], v, (uint32_t)(word[lane] & bit[lane]), inside, outside));
        }
        takes[j] = pack_lanes(flags);
    }
}

static void spread(const Job *job, int32_t tail, uint32_t lanes, uint32_t *reached) {
    const int64_t *start = job->plan->arc_start + job->first;
    for (int64_t arc = start[tail]; lanes && arc < start[tail + 1]; arc++)
        reached[job->plan->arc_to[arc] - job->first] |= job->rows.takes[arc - start[0]] & lanes;
}

/* A vertex is a pivot once nothing undecided could take it. This ends in O(log^2 n) rounds
 * (Blelloch, Fineman and Shun, 2012). */
static void elect_pivots(const Job job) {
    const LaneScratch rows = job.rows;
    for (int32_t v = 0; v < job.count; v++) {
        rows.open[v] = UINT32_MAX;
        rows.pivot[v] = rows.taken[v] = rows.blocked[v] = 0;
    }
    for (uint32_t any_open = 1; any_open;) {
        for (int32_t v = 0; v < job.count; v++)
            spread(&job, v, rows.open[v], rows.blocked);
        for (int32_t v = 0; v < job.count; v++) {
            const uint32_t elected = rows.open[v] & ~rows.blocked[v];
            rows.pivot[v] |= elected;
            spread(&job, v, elected, rows.taken);
        }
        any_open = 0;
        for (int32_t v = 0; v < job.count; v++) {
            any_open |= rows.open[v] &= rows.blocked[v] & ~rows.taken[v];
            rows.blocked[v] = 0;
        }
    }
}

static void round_sparse_support(const Job job) {
    const LaneScratch rows = job.rows;
    Lanes *earliest = rows.salt, *label = rows.entry, lane_bit;
    for (int32_t v = 0; v < job.count; v++)
        draw_lots(job.seed, job.trial, job.first + v, true, rows.key[v], rows.entry[v], rows.salt[v]);
    for (int32_t v = 0; v < job.count; v++) {
        decide_arcs(job, v);
        FOR_LANES(lane) {
            earliest[v][lane] = NEVER;
            label[v][lane] = v;
        }
    }
    elect_pivots(job);
    FOR_LANES(lane) lane_bit[lane] = (int32_t)entry_bit(lane);
    const int64_t *start = job.plan->arc_start + job.first;
    for (int32_t u = 0; u < job.count; u++)
        for (int64_t arc = start[u]; arc < start[u + 1]; arc++) {
            const int32_t lanes = (int32_t)(rows.takes[arc - start[0]] & rows.pivot[u]);
            const int32_t v = job.plan->arc_to[arc] - job.first;
            FOR_LANES(lane) {
                const int32_t key = rows.key[u][lane], best = earliest[v][lane], old = label[v][lane];
                const int32_t wins = -(((lanes & lane_bit[lane]) != 0) & (key < best));
                label[v][lane] = (u & wins) | (old & ~wins);
                earliest[v][lane] = (key & wins) | (best & ~wins);
            }
        }
    for (int32_t v = 0; v < job.count; v++)
        FOR_LANES(lane) rows.label[v][lane] = (uint16_t)label[v][lane];
}

/* The vertex of least key, or -1 if all keys are NEVER. */
static int32_t next_pivot(const Lanes *key, int32_t blocks) {
    int32_t least = NEVER;
    const int32_t *flat = (const int32_t *)key;
    for (int32_t i = 0; i < blocks * LANES; i++)
        least = flat[i] < least ? flat[i] : least;
    for (int32_t block = 0; least != NEVER; block++) {
        Lanes flags;
        FOR_LANES(i) flags[i] = -(key[block][i] == least);
        const uint32_t found = pack_lanes(flags);
        if (found)
            return block * LANES + __builtin_ctz(found);
    }
    return -1;
}

/* One trial, with the vectors running along vertices and arcs instead. */
static void walk_pivots(const Job job, int lane) {
    const TrialPlan *plan = job.plan;
    const int32_t blocks = (job.count + LANES - 1) / LANES;
    int32_t *key = (int32_t *)job.rows.key, *draw = (int32_t *)job.rows.entry, *salt = (int32_t *)job.rows.salt;
    int32_t *pivots = (int32_t *)job.rows.pivot, count = 0;
    uint32_t *taken = job.rows.takes;
    for (int32_t v = 0; v < job.count; v += LANES)
        draw_lots(job.seed, job.trial + (uint32_t)lane, job.first + v, false, key + v, draw + v, salt + v);
    for (int32_t v = job.count; v < blocks * LANES; v++)
        key[v] = NEVER;
    for (int32_t pivot = 0; (pivot = next_pivot((const Lanes *)key, blocks)) >= 0; count++) {
        const int32_t u = job.first + pivot, entry = drawn_entry(plan, u, draw[pivot]);
        const uint32_t *masks = arc_masks(plan, u, entry), bit = entry_bit(entry), pivot_salt = (uint32_t)salt[pivot];
        const int64_t start = plan->arc_start[u], arcs = plan->arc_start[u + 1] - start;
        const int32_t *head = plan->arc_to + start, *inside = plan->arc_inside + start, *outside = plan->arc_outside + start;
        key[pivot] = NEVER;
        pivots[count] = pivot;
        for (int64_t j = 0; j < arcs; j += LANES) {
            Lanes flags;
            FOR_LANES(i) flags[i] = -joins(pivot_salt, head[j + i], masks[j + i] & bit, inside[j + i], outside[j + i]);
            *taken = pack_lanes(flags) & (arcs - j < LANES ? entry_bit((int32_t)(arcs - j)) - 1 : UINT32_MAX);
            for (uint32_t rest = *taken++; rest; rest &= rest - 1)
                key[head[j + __builtin_ctz(rest)] - job.first] = NEVER;
        }
    }
    /* Labelling last pivot first needs no test of whether a head was still free. */
    int32_t *label = draw;
    while (count--) {
        const int32_t pivot = pivots[count], u = job.first + pivot;
        const int32_t *head = plan->arc_to + plan->arc_start[u];
        label[pivot] = pivot;
        for (int64_t block = (plan->arc_start[u + 1] - plan->arc_start[u] + LANES - 1) / LANES; block--;)
            for (uint32_t rest = *--taken; rest; rest &= rest - 1)
                label[head[block * LANES + __builtin_ctz(rest)] - job.first] = pivot;
    }
    for (int32_t v = 0; v < job.count; v++)
        job.rows.label[v][lane] = (uint16_t)label[v];
}

static void add_inner_lift(const Job job, int32_t v, int64_t *gain) {
    const TrialPlan *plan = job.plan;
    const int64_t start = plan->edge_start[job.first + v], end = plan->edge_start[job.first + v + 1];
    LabelLanes own, together = {0};
    FOR_LANES(lane) own[lane] = job.rows.label[v][lane];
    if (plan->common_lift) {
        for (int64_t i = start; i < end; i++) {
            const uint16_t *other = job.rows.label[plan->edge_to[i] - job.first];
            FOR_LANES(lane) together[lane] = (uint16_t)(together[lane] + (other[lane] == own[lane]));
        }
        FOR_LANES(lane) gain[lane] += (int64_t)(together[lane] * plan->common_lift);
        return;
    }
    Lanes lift = {0};
    for (int64_t i = start; i < end; i++) {
        const uint16_t *other = job.rows.label[plan->edge_to[i] - job.first];
        const int32_t edge_lift = plan->edge_lift[i];
        FOR_LANES(lane) lift[lane] += other[lane] == own[lane] ? edge_lift : 0;
    }
    FOR_LANES(lane) gain[lane] += lift[lane];
}

static void measure_gain(const Job job, int32_t labels, int64_t *restrict gain) {
    int64_t squares[LANES] = {0}, own_squares = 0;
    Lanes *tally = memset(job.rows.tally, 0, (size_t)labels * sizeof(Lanes));
    FOR_LANES(lane) gain[lane] = 0;
    for (int32_t v = 0; v < job.count; v++) {
        const int32_t size = job.plan->size[job.first + v];
        own_squares += (int64_t)size * size;
        add_inner_lift(job, v, gain);
#pragma GCC unroll 32
        for (int lane = 0; lane < LANES; lane++)
            tally[job.rows.label[v][lane]][lane] += size;
    }
    for (int32_t label = 0; label < labels; label++)
        FOR_LANES(lane) squares[lane] += (int64_t)tally[label][lane] * tally[label][lane];
    FOR_LANES(lane) gain[lane] -= job.plan->repulsion * ((squares[lane] - own_squares) / 2);
}

void LEVEL_NAME(lane_trials)(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                             const LaneScratch *scratch, int64_t gain[LANES]) {
    const int32_t first = plan->component_start[component], end = plan->component_start[component + 1];
    const Job job = {plan, component, first, end - first, seed, trial, *scratch};
    const int64_t mean_arcs = (plan->arc_start[end] - plan->arc_start[first]) / job.count;
    int32_t labels = job.count;
    if (plan->is_cluster_rounding) {
        labels = plan->component_first_set[component + 1] - plan->component_first_set[component];
        round_by_clocks(job);
    } else if (mean_arcs > DENSE_SUPPORT && mean_arcs * mean_arcs > job.count) {
        /* The second test bounds the walk's scan of all keys for each pivot. */
        for (int lane = 0; lane < LANES; lane++)
            walk_pivots(job, lane);
    } else {
        round_sparse_support(job);
    }
    measure_gain(job, labels, gain);
}
