#include "search/moves.h"

#include "base/partition.h"

#include <math.h>
#include <string.h>

enum {
    MAX_LOSS = 24,
    WORK_BETWEEN_CHECKS = 200000,
    MAX_DESCENT_SWEEPS = 40,
    DESCENT_WORK = 100000000,
    CACHED_VERTICES = 40000
};
static const double COLDEST = 0.09;

void mover_allocate(Mover *mover, Arena *arena, Context *context, const Graph *graph,
                    Random random) {
    const int32_t n = graph->n;
    *mover = (Mover){context,
                     graph,
                     random,
                     .label = ARENA_NEW(arena, int32_t, n),
                     .unused = ARENA_NEW(arena, int32_t, n),
                     .nearby = ARENA_NEW(arena, int32_t, n + 2),
                     .cluster = ARENA_NEW(arena, Cluster, n),
                     .rest = ARENA_NEW(arena, uint8_t, n),
                     .odds = ARENA_NEW(arena, float, n + 2)};
}

void mover_load(Mover *mover, const int32_t *labels) {
    const int32_t n = mover->graph->n;
    memset(mover->cluster, 0, (size_t)n * sizeof(Cluster));
    memset(mover->rest, 0, (size_t)n);
    for (int32_t u = 0; u < n; u++) {
        mover->label[u] = labels ? labels[u] : u;
        mover->cluster[mover->label[u]].size += mover->graph->size[u];
    }
    mover->unused_count = 0;
    for (int32_t c = n - 1; c >= 0; c--)
        if (mover->cluster[c].size == 0)
            mover->unused[mover->unused_count++] = c;
}

/* Adds u's lifts to their clusters, and appends those newly met to `nearby`. Lifts can cancel, so a
 * sum of 0 does not show that a cluster is new. Each sum is therefore kept doubled, with its lowest
 * bit set once the cluster is met, and `>> 1` reads it. */
static inline int32_t gather(Mover *mover, int32_t u, int32_t count) {
    const int32_t *label = mover->label;
    Cluster *cluster = mover->cluster;
    int32_t *nearby = mover->nearby;
    const bool is_large = mover->graph->n > CACHED_VERTICES;
    FOR_ARCS (arc, mover->graph, u) {
        if (is_large) {
            __builtin_prefetch(&label[arc_ahead(arc, 2)->to]);
            __builtin_prefetch(&cluster[label[arc_ahead(arc, 1)->to]]);
        }
        const int32_t c = label[arc->to];
        nearby[count] = c;
        count += cluster[c].lift == 0;
        cluster[c].lift = (cluster[c].lift + 2 * arc->lift) | 1;
    }
    mover->work += degree(mover->graph, u) + 12;
    return count;
}

/* `odds[k]` weighs an option that gains k steps less than the best. */
typedef struct {
    float odds[MAX_LOSS + 1], steps_per_unit;
    int64_t max_loss;
} Heat;

static inline float odds_of_loss(const Heat *heat, float loss) {
    return heat->odds[(int32_t)MIN(loss * heat->steps_per_unit, MAX_LOSS)];
}

/* Returns the gain. */
static inline int64_t move_vertex(Mover *mover, int32_t u, const Heat *heat) {
    const int64_t max_loss = heat->max_loss;
    Cluster *cluster = mover->cluster;
    int32_t *nearby = mover->nearby;
    const int32_t size = mover->graph->size[u], from = mover->label[u];
    const int64_t repulsion = mover->graph->repulsion * size;
    if ((cluster[from].size -= size) == 0)
        mover->unused[mover->unused_count++] = from;
    const int32_t count = gather(mover, u, 0);
    const int64_t before = (cluster[from].lift >> 1) - repulsion * cluster[from].size;
    /* Only options that come close to staying alone or staying put can be drawn. */
    int64_t best = MAX(before, 0);
    int32_t options = 0;
    float *gain = mover->odds;
    for (int32_t i = 0; i < count; i++) {
        const int32_t c = nearby[i];
        const int64_t value = (cluster[c].lift >> 1) - repulsion * cluster[c].size;
        cluster[c].lift = 0;
        nearby[options] = c;
        gain[options] = (float)(value - before);
        options += value >= best - max_loss;
        best = MAX(best, value);
    }
    nearby[options] = mover->unused_count ? mover->unused[mover->unused_count - 1] : from;
    gain[options] = (float)-before;
    options += mover->unused_count && best <= max_loss;
    const float top = (float)(best - before);
    int32_t choice = 0;
    if (options > 1) {
        float total = 0;
        for (int32_t i = 0; i < options; i++)
            total += odds_of_loss(heat, top - gain[i]);
        float draw = (float)(random_word(&mover->random) >> 9) * 0x1p-23F * total;
        while (choice + 1 < options && (draw -= odds_of_loss(heat, top - gain[choice])) >= 0)
            choice++;
        mover->work += options + 8;
    } else if (max_loss) {
        mover->rest[u] = (uint8_t)MIN(1 + degree(mover->graph, u) / 4, 8);
    }
    const int32_t to = nearby[choice];
    mover->unused_count -= cluster[to].size == 0;
    cluster[to].size += size;
    mover->label[u] = to;
    return (int64_t)gain[choice];
}

int64_t mover_sweep(Mover *mover, double temperature) {
    /* Odds below e^-9 are not worth their time. */
    const double warmth = temperature * mover->graph->typical_weight;
    const double step = mover->graph->is_weighted ? MAX(9 * warmth / (MAX_LOSS - 1), 1) : 1;
    const int32_t steps = (int32_t)MIN(9 * warmth / step, MAX_LOSS - 1);
    Heat heat = {{1}, (float)(1 / step), (int64_t)(steps * step)};
    for (int32_t loss = 1; loss <= steps; loss++)
        heat.odds[loss] = (float)exp(-loss * step / warmth);
    int64_t gain = 0, next_check = mover->work + WORK_BETWEEN_CHECKS;
    for (int32_t u = 0; u < mover->graph->n; u++) {
        if (mover->rest[u] && temperature > 0) {
            mover->rest[u]--;
            continue;
        }
        gain += move_vertex(mover, u, &heat);
        if (mover->work > next_check) {
            if (should_stop(mover->context))
                break;
            next_check = mover->work + WORK_BETWEEN_CHECKS;
        }
    }
    mover->work += mover->graph->n + 50;
    return gain;
}

/* Merges each cluster into the one it gains most from. Without memory it merges nothing. */
static int64_t merge_clusters(Mover *mover) {
    const int32_t n = mover->graph->n;
    SCOPED(arena_free) Arena arena = {0};
    const Groups groups = group_by_label(&arena, mover->label, n, n);
    bool *grown = ARENA_NEW(&arena, bool, n);
    Cluster *cluster = mover->cluster;
    int64_t gain = 0;
    for (int32_t c = 0;
         !arena.failed && c < n && !(c % 1024 == 1023 && should_stop(mover->context)); c++) {
        if (grown[c] || group_size(&groups, c) < 2)
            continue;
        int32_t count = 0, target = c;
        int64_t best = 0;
        for (int32_t i = groups.start[c]; i < groups.start[c + 1]; i++)
            count = gather(mover, groups.items[i], count);
        for (int32_t i = 0; i < count; i++) {
            Cluster *other = &cluster[mover->nearby[i]];
            const int64_t value =
                (other->lift >> 1) - mover->graph->repulsion * other->size * cluster[c].size;
            other->lift = 0;
            if (mover->nearby[i] != c && value > best) {
                best = value;
                target = mover->nearby[i];
            }
        }
        if (target == c)
            continue;
        for (int32_t i = groups.start[c]; i < groups.start[c + 1]; i++)
            mover->label[groups.items[i]] = target;
        cluster[target].size += cluster[c].size;
        cluster[c].size = 0;
        mover->unused[mover->unused_count++] = c;
        grown[target] = true;
        gain += best;
    }
    return gain;
}

void mover_descend(Mover *mover) {
    const int64_t most =
        MIN(2 + DESCENT_WORK / (1 + 2 * arc_count(mover->graph)), MAX_DESCENT_SWEEPS);
    for (int sweeps = 0; sweeps < most && !should_stop(mover->context); sweeps++)
        if (mover_sweep(mover, 0) <= mover->graph->n / 10000 &&
            merge_clusters(mover) <= mover->graph->n / 10000)
            break;
}

void mover_anneal(Mover *mover, double hottest, int64_t work) {
    const int64_t first = mover->work;
    const double started = monotonic_seconds(), allowed = 0.85 * seconds_left(mover->context);
    for (double done = 0; done < 1 && !should_stop(mover->context);) {
        (void)mover_sweep(mover, hottest * pow(COLDEST / hottest, done));
        const double time_used = (monotonic_seconds() - started) / allowed;
        done = MAX((double)(mover->work - first) / (double)work, time_used > 0.1 ? time_used : 0);
    }
    mover_descend(mover);
}
