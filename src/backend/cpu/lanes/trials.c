/* Rounding trials in SIMD lanes, one trial a lane. */
#include "backend/cpu/lanes/vector.h"

typedef struct {
    const TrialPlan *plan;
    int32_t component, first, count;
    uint64_t seed;
    uint32_t trial;
    LaneScratch rows;
    bool has_long_labels;
} Job;

KERNEL_FUNCTION void set_labels(const Job job, int32_t v, const Lanes label) {
    FOR_LANES (lane)
        job.rows.label[v][lane] = (uint16_t)label[lane];
    for (int lane = 0; job.has_long_labels && lane < LANES; lane++)
        job.rows.high_label[v][lane] = (uint16_t)(label[lane] >> 16);
}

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
        FOR_LANES (lane)
            earliest[lane] = NEVER;
        for (int64_t i = plan->entry_start[job.first + v]; i < plan->entry_start[job.first + v + 1];
             i++) {
            const int32_t set = plan->entry_set[i] - first_set;
            keep_earlier(earliest, label, UINT32_MAX, job.rows.key[set], set);
        }
        set_labels(job, v, label);
    }
}

/* Draws each vertex's key, set and salt. */
static void draw_lots(const Job job) {
    const TrialPlan *plan = job.plan;
    for (int32_t v = 0; v < job.count; v++) {
        const int32_t u = job.first + v;
        Lanes key, draw, salt, entry = {0};
        for (uint32_t lane = 0; lane < LANES; lane++) {
            const Lot lot = draw_lot(job.seed, job.trial + lane, u);
            key[lane] = lot.key;
            draw[lane] = lot.draw;
            salt[lane] = (int32_t)lot.salt;
        }
        for (int64_t i = plan->entry_start[u]; i + 1 < plan->entry_start[u + 1]; i++)
            FOR_LANES (lane)
                entry[lane] += draw[lane] >= plan->entry_limit[i];
        FOR_LANES (lane) {
            job.rows.key[v][lane] = key[lane];
            job.rows.salt[v][lane] = salt[lane];
            job.rows.entry[v][lane] = entry[lane];
        }
    }
}

/* Rows of a component this large come from memory, so they are fetched a few arcs ahead. */
enum { CACHED_ROWS = 4096, ARCS_AHEAD = 16 };

KERNEL_FUNCTION void prefetch_row(const Lanes row) {
    __builtin_prefetch(row);
    __builtin_prefetch(row + LANES / 2);
}

/* Files each arc under its head, with the lanes in which the tail comes first and, as a pivot,
 * would take the head. The support is symmetric, so a head has as many arcs in as out. */
KERNEL_FUNCTION void decide_arcs(const Job job, int32_t tail, bool many_sets) {
    const TrialPlan *plan = job.plan;
    const int32_t u = job.first + tail;
    const int64_t start = plan->arc_start[u], arcs = plan->arc_start[u + 1] - start;
    const int32_t *head = plan->arc_to + start, *insides = plan->arc_inside + start,
                  *outsides = plan->arc_outside + start;
    const uint32_t *masks = arc_masks(plan, u, 0);
    Lanes key, salt, bit, word, rival, coin, chance;
    FOR_LANES (lane) {
        key[lane] = job.rows.key[tail][lane];
        salt[lane] = job.rows.salt[tail][lane];
        bit[lane] = (int32_t)entry_bit(job.rows.entry[tail][lane]);
    }
    for (int64_t j = 0; j < arcs; j++) {
        const int32_t v = head[j], *head_key = job.rows.key[v - job.first], inside = insides[j],
                      outside = outsides[j];
        if (job.count > CACHED_ROWS &&
            start + j + 2 * ARCS_AHEAD < plan->arc_start[job.first + job.count]) {
            prefetch_row(job.rows.key[head[j + ARCS_AHEAD] - job.first]);
            __builtin_prefetch(&job.rows.next_take[head[j + 2 * ARCS_AHEAD] - job.first]);
            __builtin_prefetch(
                &job.rows.takes[job.rows.next_take[head[j + ARCS_AHEAD] - job.first]], 1);
        }
        FOR_LANES (lane)
            word[lane] = (int32_t)masks[j];
        for (int lane = 0; many_sets && lane < LANES; lane++)
            word[lane] = (int32_t)arc_masks(plan, u, job.rows.entry[tail][lane])[j];
        FOR_LANES (lane)
            rival[lane] = key_to_beat(u, v, head_key[lane]);
        uint32_t lanes = lanes_below(key, rival);
        if ((inside | outside) % CERTAIN == 0) { /* no coin decides anything */
            FOR_LANES (lane)
                chance[lane] = -(int32_t)((word[lane] & bit[lane]) != 0);
            const uint32_t in_set = lanes_below(chance, (Lanes){0});
            lanes &= (inside ? in_set : 0) | (outside & INT32_MAX ? ~in_set : 0);
        } else {
            if (outside < 0) {
                FOR_LANES (lane)
                    coin[lane] = shared_coin((uint32_t)salt[lane], (uint32_t)word[lane],
                                             (uint32_t)bit[lane]);
            } else {
                FOR_LANES (lane)
                    coin[lane] = arc_coin((uint32_t)salt[lane], v);
            }
            FOR_LANES (lane)
                chance[lane] =
                    arc_chance((uint32_t)word[lane], (uint32_t)bit[lane], inside, outside);
            lanes &= lanes_below(coin, chance);
        }
        job.rows.takes[job.rows.next_take[v - job.first]++] = (Take){tail, lanes};
    }
}

/* A vertex is a pivot unless an earlier pivot takes it. That has one fixed point, and each pass
 * settles at least one more link of every chain of dependence. */
static void elect_pivots(const Job job) {
    uint32_t *is_pivot = memset(job.rows.is_pivot, 0xFF, (size_t)job.count * sizeof *is_pivot);
    for (uint32_t changed = 1; changed;) {
        changed = 0;
        const Take *takes = job.rows.takes;
        int64_t first = 0;
        for (int32_t v = 0; v < job.count; v++) {
            uint32_t taken = 0;
            /* Rows are too short to gain from vectors. */
#pragma omp simd simdlen(1) reduction(| : taken)
            for (int64_t i = first; i < job.rows.next_take[v]; i++)
                taken |= takes[i].lanes & is_pivot[takes[i].tail];
            first = job.rows.next_take[v];
            changed |= is_pivot[v] ^ ~taken;
            is_pivot[v] = ~taken;
        }
    }
}

static void round_sparse_support(const Job job) {
    const TrialPlan *plan = job.plan;
    for (int32_t v = 0; v < job.count; v++)
        job.rows.next_take[v] = plan->arc_start[job.first + v] - plan->arc_start[job.first];
    for (int32_t v = 0; v < job.count; v++) {
        if (plan->entry_start[job.first + v + 1] - plan->entry_start[job.first + v] > 32)
            decide_arcs(job, v, true);
        else
            decide_arcs(job, v, false);
    }
    elect_pivots(job);
    const Take *take = job.rows.takes;
    for (int32_t v = 0; v < job.count; v++) {
        Lanes earliest, label;
        FOR_LANES (lane) {
            earliest[lane] = NEVER;
            label[lane] = v;
        }
        for (const Take *end = job.rows.takes + job.rows.next_take[v]; take < end; take++) {
            if (job.count > CACHED_ROWS &&
                take + ARCS_AHEAD < job.rows.takes + job.rows.next_take[job.count - 1])
                prefetch_row(job.rows.key[take[ARCS_AHEAD].tail]);
            keep_earlier(earliest, label, take->lanes & job.rows.is_pivot[take->tail],
                         job.rows.key[take->tail], take->tail);
        }
        set_labels(job, v, label);
    }
}

/* Raises the key of each vertex that the pivot takes to `mark`, in one lane. */
KERNEL_FUNCTION void take_heads(const Job job, int lane, int32_t pivot, int32_t mark) {
    const TrialPlan *plan = job.plan;
    const int32_t u = job.first + pivot, entry = job.rows.entry[pivot][lane];
    const uint32_t *masks = arc_masks(plan, u, entry), bit = entry_bit(entry),
                   salt = (uint32_t)job.rows.salt[pivot][lane];
    const int64_t start = plan->arc_start[u], arcs = plan->arc_start[u + 1] - start;
    const int32_t *head = plan->arc_to + start, *inside = plan->arc_inside + start,
                  *outside = plan->arc_outside + start;
    int32_t *keys = (int32_t *)job.rows.key + lane;
    job.rows.key[pivot][lane] = mark;
    for (int64_t j = 0; j < arcs; j += LANES) {
        Lanes coin, chance;
        FOR_LANES (i) {
            coin[i] = coin_of_arc(salt, head[j + i], masks[j + i], bit, outside[j + i]);
            chance[i] = arc_chance(masks[j + i], bit, inside[j + i], outside[j + i]);
        }
        const uint32_t in_row = arcs - j < LANES ? entry_bit((int32_t)(arcs - j)) - 1 : UINT32_MAX;
        raise_rows(keys, head + j, job.first, lanes_below(coin, chance) & in_row, mark);
    }
}

/* The bitset that the pivot takes in this lane, or NULL if its coins decide. */
KERNEL_FUNCTION const uint64_t *fetch_sure_heads(const Job job, int lane, int32_t pivot) {
    const int64_t words = (job.count + 63) / 64, start = job.plan->sure_start[job.first + pivot];
    const uint64_t *takes =
        start ? job.plan->sure + start + job.rows.entry[pivot][lane] * words : NULL;
    for (int64_t word = 0; takes && words > 4 && word < words; word += 8)
        __builtin_prefetch(takes + word);
    const uint64_t coin = (uint64_t)shared_coin((uint32_t)job.rows.salt[pivot][lane], 0, 0);
    return takes && coin >= job.plan->sure[start - 1] ? takes : NULL;
}

KERNEL_FUNCTION void take_sure_heads(const Job job, int lane, int32_t pivot, const uint64_t *takes,
                                     int32_t mark) {
    const int64_t words = (job.count + 63) / 64;
    uint64_t *seen = job.rows.seen + lane * words;
    uint32_t *fresh = job.rows.is_pivot, count = 0;
    job.rows.key[pivot][lane] = mark;
    /* Listing the words with news first keeps the scan free of branches. */
    for (uint32_t word = 0; word < words; word++) {
        fresh[count] = word;
        count += (takes[word] & ~seen[word]) != 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        Lanes *keys = job.rows.key + (size_t)fresh[i] * 64;
        uint64_t rest = takes[fresh[i]] & ~seen[fresh[i]];
        for (seen[fresh[i]] |= rest; rest; rest &= rest - 1) {
            int32_t *key = &keys[__builtin_ctzll(rest)][lane];
            *key = *key > mark ? *key : mark;
        }
    }
}

KERNEL_FUNCTION void prefetch_arcs(const TrialPlan *plan, int32_t u) {
    const int64_t start = plan->arc_start[u], arcs = plan->arc_start[u + 1] - start;
    const uint32_t *masks = plan->mask + plan->mask_start[u];
    for (int64_t j = 0; j < arcs + 15; j += 16) {
        __builtin_prefetch(plan->arc_to + start + j);
        __builtin_prefetch(plan->arc_inside + start + j);
        __builtin_prefetch(plan->arc_outside + start + j);
        __builtin_prefetch(masks + j);
    }
}

/* Finds each lane's least key and its vertex. Blocks of vertices are compared by their minima,
 * which is a third of the work, and the vertex is then sought in one block. */
KERNEL_FUNCTION void find_pivots(const Job job, Lanes earliest, Lanes pivot) {
    enum { BLOCK = 8 };
    FOR_LANES (lane) {
        earliest[lane] = CERTAIN;
        pivot[lane] = 0;
    }
    int32_t v = 0;
    for (; job.count > 256 && v + BLOCK <= job.count; v += BLOCK) {
        Lanes least;
        FOR_LANES (lane) {
            int32_t key = job.rows.key[v][lane];
#pragma GCC unroll 8
            for (int i = 1; i < BLOCK; i++)
                key = job.rows.key[v + i][lane] < key ? job.rows.key[v + i][lane] : key;
            least[lane] = key;
        }
        keep_earlier(earliest, pivot, UINT32_MAX, least, v);
    }
    for (int lane = 0; v && lane < LANES; lane++) {
        const int32_t block = pivot[lane];
        for (int i = BLOCK - 1; i >= 0; i--)
            pivot[lane] = job.rows.key[block + i][lane] == earliest[lane] ? block + i : pivot[lane];
    }
    for (; v < job.count; v++)
        keep_earlier(earliest, pivot, UINT32_MAX, job.rows.key[v], v);
}

/* All lanes find their next pivot together; then each in turn runs its vector along that pivot's
 * arcs. A clustered vertex's key is NEVER less the number of its cluster. */
static void round_dense_support(const Job job) {
    memset(job.rows.seen, 0, (size_t)(job.count + 63) / 64 * LANES * sizeof *job.rows.seen);
    for (int32_t cluster = 0, any_left = 1; any_left; cluster++) {
        Lanes earliest, pivot;
        find_pivots(job, earliest, pivot);
        const uint64_t *sure[LANES];
        for (int lane = 0; lane < LANES; lane++)
            sure[lane] = fetch_sure_heads(job, lane, pivot[lane]);
        any_left = 0;
        for (int lane = 0; lane < LANES; lane++) {
            if (earliest[lane] == CERTAIN)
                continue;
            any_left = 1;
            if (sure[lane]) {
                take_sure_heads(job, lane, pivot[lane], sure[lane], NEVER - cluster);
            } else {
                prefetch_arcs(job.plan, job.first + pivot[(lane + 2) % LANES]);
                take_heads(job, lane, pivot[lane], NEVER - cluster);
            }
        }
    }
    for (int32_t v = 0; v < job.count; v++) {
        FOR_LANES (lane)
            job.rows.key[v][lane] = NEVER - job.rows.key[v][lane];
        set_labels(job, v, job.rows.key[v]);
    }
}

static void add_inner_lift(const Job job, int32_t v, int64_t *gain) {
    const TrialPlan *plan = job.plan;
    const int64_t start = plan->edge_start[job.first + v],
                  end = plan->edge_start[job.first + v + 1];
    LabelLanes own, together = {0};
    FOR_LANES (lane)
        own[lane] = job.rows.label[v][lane];
    for (int64_t i = start; job.has_long_labels && i < end; i++) {
        const int32_t w = plan->edge_to[i] - job.first,
                      ahead = i + ARCS_AHEAD < plan->edge_start[job.first + job.count]
                                  ? plan->edge_to[i + ARCS_AHEAD] - job.first
                                  : w;
        __builtin_prefetch(job.rows.label[ahead]);
        __builtin_prefetch(job.rows.high_label[ahead]);
        const uint16_t *low = job.rows.label[w], *high = job.rows.high_label[w],
                       *own_high = job.rows.high_label[v];
        FOR_LANES (lane)
            gain[lane] +=
                ((low[lane] ^ own[lane]) | (high[lane] ^ own_high[lane])) ? 0 : plan->edge_lift[i];
    }
    if (job.has_long_labels)
        return;
    if (plan->common_lift) {
        for (int64_t i = start; i < end; i++) {
            const uint16_t *other = job.rows.label[plan->edge_to[i] - job.first];
            FOR_LANES (lane)
                together[lane] = (uint16_t)(together[lane] + (other[lane] == own[lane]));
        }
        FOR_LANES (lane)
            gain[lane] += (int64_t)(together[lane] * plan->common_lift);
        return;
    }
    Lanes lift = {0};
    for (int64_t i = start; i < end; i++) {
        const uint16_t *other = job.rows.label[plan->edge_to[i] - job.first];
        const int32_t edge_lift = plan->edge_lift[i];
        FOR_LANES (lane)
            lift[lane] += other[lane] == own[lane] ? edge_lift : 0;
    }
    FOR_LANES (lane)
        gain[lane] += lift[lane];
}

static void measure_gain(const Job job, int32_t labels, int64_t *restrict gain) {
    int64_t squares[LANES] = {0}, own_squares = 0;
    Lanes *tally = memset(job.rows.tally, 0, (size_t)labels * sizeof(Lanes));
    FOR_LANES (lane)
        gain[lane] = 0;
    for (int32_t v = 0; v < job.count; v++) {
        const int32_t size = job.plan->size[job.first + v];
        own_squares += (int64_t)size * size;
        add_inner_lift(job, v, gain);
        for (int lane = 0; job.has_long_labels && lane < LANES; lane++)
            tally[job.rows.label[v][lane] | job.rows.high_label[v][lane] << 16][lane] += size;
        if (job.has_long_labels)
            continue;
#pragma GCC unroll 32
        for (int lane = 0; lane < LANES; lane++)
            tally[job.rows.label[v][lane]][lane] += size;
    }
    for (int32_t label = 0; label < labels; label++)
        FOR_LANES (lane)
            squares[lane] += (int64_t)tally[label][lane] * tally[label][lane];
    FOR_LANES (lane)
        gain[lane] -= job.plan->repulsion * ((squares[lane] - own_squares) / 2);
}

void LEVEL_NAME(lane_trials)(const TrialPlan *plan, int32_t component, uint64_t seed,
                             uint32_t trial, const LaneScratch *scratch, int64_t gain[LANES]) {
    const int32_t first = plan->component_start[component],
                  end = plan->component_start[component + 1];
    const int32_t labels = plan->is_cluster_rounding ? plan->component_first_set[component + 1] -
                                                           plan->component_first_set[component]
                                                     : end - first;
    const Job job = {plan, component, first,    end - first,
                     seed, trial,     *scratch, labels > MAX_SHORT_LABEL};
    if (plan->is_cluster_rounding) {
        round_by_clocks(job);
    } else {
        draw_lots(job);
        if (has_dense_support(plan, component))
            round_dense_support(job);
        else
            round_sparse_support(job);
    }
    measure_gain(job, labels, gain);
}
