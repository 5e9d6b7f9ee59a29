#include "search/real_moves.h"

#include "base/partition.h"

#include <math.h>
#include <string.h>

enum { LOSS_SAMPLES = 512, LONGEST_REST = 12, WORK_BETWEEN_CHECKS = 200000 };
/* Options that lose this many temperatures are never drawn. */
static const double OUT_OF_REACH = 9;
static const double SMALL_QUANTILE = 0.2;
/* Gains below this share of the weights that they came from are the noise of rounding. */
static const double NEGLIGIBLE = 1e-12;

void real_mover_allocate(RealMover *mover, Arena *arena, Context *context, int32_t n,
                         Random random) {
    *mover = (RealMover){.context = context,
                         .random = random,
                         .ids = 2 * n,
                         .cluster = ARENA_NEW(arena, RealCluster, 2 * (size_t)n),
                         .nearby = ARENA_NEW(arena, int32_t, n + 1),
                         .queue = ARENA_NEW(arena, int32_t, n),
                         .rest = ARENA_NEW(arena, uint8_t, n),
                         .is_seen = ARENA_NEW(arena, bool, n)};
    /* The option with the highest gain plus Gumbel noise is a draw from the heat bath. */
    for (int i = 0; i < NOISE_SAMPLES; i++)
        mover->noise[i] = (float)-log(-log((i + 0.5) / NOISE_SAMPLES));
}

static inline void enter(RealMover *mover, int32_t c, double size, int sign) {
    RealCluster *cluster = &mover->cluster[c];
    cluster->members += sign;
    cluster->size = cluster->members ? cluster->size + sign * size : 0;
}

void count_clusters(RealMover *mover, const RealGraph *graph, const int32_t *labels, int sign) {
    for (int32_t u = 0; u < graph->n; u++)
        enter(mover, labels[u], graph->size[u], sign);
    memset(mover->rest, 0, (size_t)graph->n);
}

int32_t free_cluster(RealMover *mover) {
    do
        mover->next_free = (mover->next_free + 1) % mover->ids;
    while (mover->cluster[mover->next_free].members);
    return mover->next_free;
}

typedef struct {
    int32_t to;  /* -1 for a new cluster */
    double loss; /* of the best move, without noise; below 0 if it gains */
} Choice;

/* The vertex has been taken out of its cluster `from`. */
static inline Choice choose(RealMover *mover, const RealGraph *graph, const int32_t *labels,
                            int32_t u, double temperature) {
    const int32_t from = labels[u];
    RealCluster *cluster = mover->cluster;
    int32_t count = 0;
    FOR_REAL_ARCS (arc, graph, u) {
        RealCluster *own = &cluster[mover->nearby[count] = labels[arc->to]];
        count += !own->is_met;
        own->is_met = true;
        own->lift += arc->lift;
    }
    mover->work += 16 + graph->start[u + 1] - graph->start[u];
    const double repulsion = graph->repulsion * graph->size[u],
                 stay = cluster[from].lift - repulsion * cluster[from].size,
                 floor = stay - OUT_OF_REACH * temperature;
    double best = stay + NEGLIGIBLE * fabs(stay), best_other = -INFINITY;
    bool has_noise = false;
    int32_t to = from;
    for (int32_t i = cluster[from].members ? -1 : 0; i < count; i++) {
        const int32_t c = i < 0 ? -1 : mover->nearby[i];
        double value = c < 0 ? 0 : cluster[c].lift - repulsion * cluster[c].size;
        if (c >= 0)
            cluster[c] = (RealCluster){.size = cluster[c].size, .members = cluster[c].members};
        best_other = c == from ? best_other : MAX(best_other, value);
        if (c == from || value < floor)
            continue;
        if (temperature > 0) {
            const uint32_t bits = random_word(&mover->random);
            best += has_noise ? 0 : temperature * mover->noise[bits % NOISE_SAMPLES];
            value += temperature * mover->noise[(bits >> 16) % NOISE_SAMPLES];
            has_noise = true;
        }
        to = value > best ? c : to;
        best = MAX(best, value);
    }
    return (Choice){to, stay - best_other};
}

bool real_sweep(RealMover *mover, const RealGraph *graph, int32_t *labels, double temperature) {
    bool has_moved = false;
    for (int64_t u = 0, next_check = mover->work + WORK_BETWEEN_CHECKS; u < graph->n; u++) {
        if (mover->rest[u]) {
            mover->rest[u] = (uint8_t)(mover->rest[u] - (temperature > 0));
            continue;
        }
        enter(mover, labels[u], graph->size[u], -1);
        const Choice choice = choose(mover, graph, labels, (int32_t)u, temperature);
        const int32_t from = labels[u];
        labels[u] = choice.to < 0 ? free_cluster(mover) : choice.to;
        enter(mover, labels[u], graph->size[u], 1);
        if (labels[u] == from) {
            const double firmness =
                temperature == 0 ? 1 : choice.loss / temperature - OUT_OF_REACH / 2;
            mover->rest[u] = (uint8_t)MAX(MIN(firmness, LONGEST_REST), 0);
        } else if (temperature == 0) { /* only its neighbours need another look */
            FOR_REAL_ARCS (arc, graph, u) {
                mover->rest[arc->to] = 0;
            }
        }
        has_moved |= labels[u] != from;
        if (mover->work > next_check && should_stop(mover->context))
            return false;
        next_check = mover->work > next_check ? mover->work + WORK_BETWEEN_CHECKS : next_check;
    }
    mover->work += graph->n;
    return has_moved;
}

double small_loss(RealMover *mover, const RealGraph *graph, const int32_t *labels) {
    Ranked losses[LOSS_SAMPLES];
    int32_t count = 0;
    for (int32_t i = 0; i < MIN(graph->n, LOSS_SAMPLES); i++) {
        const int32_t u = graph->n <= LOSS_SAMPLES ? i : random_below(&mover->random, graph->n);
        enter(mover, labels[u], graph->size[u], -1);
        losses[count] = (Ranked){choose(mover, graph, labels, u, 0).loss, i};
        count += losses[count].key > 0 && isfinite(losses[count].key);
        enter(mover, labels[u], graph->size[u], 1);
    }
    sort_ranked(losses, (size_t)count);
    return count ? losses[(int)(count * SMALL_QUANTILE)].key : 0;
}

/* Returns the gain. */
static double move_to(RealMover *mover, const RealGraph *graph, int32_t *labels, int32_t u,
                      int32_t to) {
    const int32_t from = labels[u];
    enter(mover, from, graph->size[u], -1);
    double gain =
        graph->repulsion * graph->size[u] * (mover->cluster[from].size - mover->cluster[to].size);
    FOR_REAL_ARCS (arc, graph, u) {
        gain += ((labels[arc->to] == to) - (labels[arc->to] == from)) * arc->lift;
    }
    mover->work += 2 * (graph->start[u + 1] - graph->start[u]);
    enter(mover, labels[u] = to, graph->size[u], 1);
    return gain;
}

void take_gains(RealMover *mover, const RealGraph *graph, int32_t *labels, const int32_t *other) {
    int32_t *region = mover->queue, *before = mover->nearby;
    for (int32_t first = 0; first < graph->n; first++) {
        if (labels[first] == other[first] || mover->is_seen[first])
            continue;
        int32_t count = 0;
        double gain = 0;
        mover->is_seen[region[count++] = first] = true;
        for (int32_t done = 0; done < count; done++) {
            const int32_t u = region[done];
            FOR_REAL_ARCS (arc, graph, u) {
                const int32_t v = arc->to;
                /* A pair that is cut in every mix of the two ties neither end to the other. */
                if (labels[v] != other[v] && !mover->is_seen[v] &&
                    (labels[v] == labels[u] || labels[v] == other[u] || other[v] == labels[u] ||
                     other[v] == other[u]))
                    mover->is_seen[region[count++] = v] = true;
            }
            before[done] = labels[u];
            gain += move_to(mover, graph, labels, u, other[u]);
        }
        while (gain < 0 && count--)
            (void)move_to(mover, graph, labels, region[count], before[count]);
    }
    memset(mover->is_seen, 0, (size_t)graph->n);
    memset(mover->rest, 0, (size_t)graph->n);
}
