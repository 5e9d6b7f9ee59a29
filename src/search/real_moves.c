#include "search/real_moves.h"

#include "base/partition.h"
#include "base/simd.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum { LOSS_SAMPLES = 512, LONGEST_REST = 12, MAX_PIECES = 256 };
/* Options that lose this many temperatures are never drawn. */
static const double OUT_OF_REACH = 9;
static const double SMALL_QUANTILE = 0.2;
/* Gains below this share of the weights that they came from are the noise of rounding. */
static const double NEGLIGIBLE = 1e-12;

typedef struct Move {
    int32_t vertex, to; /* `ids` stands for a new cluster */
    double lift;        /* what it gains before repulsion, with any noise */
} Move;

/* What one thread knows of a cluster. */
typedef struct {
    double lift;   /* to the vertex at hand */
    double growth; /* by the moves of its chunk */
} Local;

typedef struct Visitor {
    Local *local;
    int32_t *nearby;
} Visitor;

typedef struct {
    RealMover *mover;
    const RealGraph *graph;
    int32_t *labels;
    const int32_t
        *fence; /* if it is not NULL, `labels` are groups that form within these clusters */
    double temperature, vertex_size;
    uint64_t seed;
} Sweep;

typedef struct {
    int32_t first, count, move_count;
    int64_t work;
    uint64_t noise;
} Chunk;

void real_mover_allocate(RealMover *mover, Arena *arena, Context *context, const RealGraph *graph,
                         Random random) {
    const int32_t n = graph->n;
    const int64_t pieces = MAX(real_sweep_work(graph) / BATCHES / ARCS_PER_CHUNK, 1);
    *mover = (RealMover){.context = context,
                         .random = random,
                         .threads = (int)MIN(MIN(pieces, MAX_PIECES), thread_count(context)),
                         .ids = 2 * n,
                         .size = ARENA_NEW(arena, double, 2 * (size_t)n + 1),
                         .members = ARENA_NEW(arena, int32_t, 2 * (size_t)n + 1),
                         .rest = ARENA_NEW(arena, uint8_t, n),
                         .moves = ARENA_NEW(arena, Move, n),
                         .next = ARENA_NEW(arena, int32_t, n),
                         .queue = ARENA_NEW(arena, int32_t, n),
                         .is_marked = ARENA_NEW(arena, uint8_t, n)};
    mover->sources = graph->sources ? ARENA_NEW(arena, uint64_t, 2 * (size_t)n + 1) : NULL;
    mover->visitors = ARENA_NEW(arena, Visitor, mover->threads);
    for (int i = 0; !arena->failed && i < mover->threads; i++)
        mover->visitors[i] =
            (Visitor){ARENA_NEW(arena, Local, 2 * (size_t)n + 1), ARENA_NEW(arena, int32_t, n + 1)};
    /* The option with the highest gain plus Gumbel noise is a draw from the heat bath. */
    for (int i = 0; i < NOISE_SAMPLES; i++)
        mover->noise[i] = -logf(-logf(((float)i + 0.5F) / NOISE_SAMPLES));
}

bool is_search_over(RealMover *mover) {
    if (!should_stop(mover->context))
        return false;
    if (mover->stopped_at == 0)
        mover->stopped_at = monotonic_seconds();
    return monotonic_seconds() >= mover->stopped_at + mover->grace;
}

static inline void enter(RealMover *mover, const RealGraph *graph, int32_t u, int32_t c, int sign) {
    mover->members[c] += sign;
    mover->size[c] = mover->members[c] ? mover->size[c] + sign * graph->size[u] : 0;
    if (mover->sources)
        mover->sources[c] ^= graph->sources[u];
}

/* As add_to_load(), for a cluster that has grown since it was counted. */
static inline bool has_room(const RealMover *mover, const RealGraph *graph, int32_t u, int32_t c,
                            double growth) {
    return !(graph->max_size && mover->size[c] + growth + graph->size[u] > graph->max_size) &&
           !(mover->sources && (mover->sources[c] & graph->sources[u]));
}

void count_clusters(RealMover *mover, const RealGraph *graph, const int32_t *labels, int sign) {
    for (int32_t u = 0; u < graph->n; u++)
        enter(mover, graph, u, labels[u], sign);
    memset(mover->rest, 0, (size_t)graph->n);
}

int32_t free_cluster(RealMover *mover) {
    do
        mover->next_free = (mover->next_free + 1) % mover->ids;
    while (mover->members[mover->next_free]);
    return mover->next_free;
}

/* Adds u's lifts to their clusters, and lists those. One whose sum passes 0 may be listed twice. */
ALWAYS_INLINE int32_t gather(const Sweep *sweep, Chunk *chunk, const Visitor *visitor, int32_t u,
                             const int32_t *fence) {
    const int32_t *labels = sweep->labels, *next = sweep->mover->next, first = chunk->first;
    const uint32_t own = (uint32_t)chunk->count;
    Local *local = visitor->local;
    int32_t *nearby = visitor->nearby, count = 0;
    FOR_REAL_ARCS (arc, sweep->graph, u) {
        if (fence && fence[arc->to] != fence[u])
            continue;
        const int32_t c = nearby[count] =
            ((uint32_t)(arc->to - first) < own ? next : labels)[arc->to];
        count += local[c].lift == 0;
        local[c].lift += arc->lift;
    }
    chunk->work += 16 + sweep->graph->start[u + 1] - sweep->graph->start[u];
    return count;
}

ALWAYS_INLINE float draw_noise(const Sweep *sweep, Chunk *chunk) {
    chunk->noise = chunk->noise * 6364136223846793005U + 1442695040888963407U;
    return sweep->mover->noise[(chunk->noise >> 40) % NOISE_SAMPLES];
}

/* Without heat it draws no number. */
ALWAYS_INLINE double thermal_noise(const Sweep *sweep, Chunk *chunk) {
    return sweep->temperature > 0 ? sweep->temperature * draw_noise(sweep, chunk) : 0;
}

/* The best place for a vertex other than its own cluster. */
typedef struct {
    int32_t cluster;
    double noisy_value, repulsion; /* of that cluster, which is the best with noise */
    double best_value;             /* of any, without noise */
} Destination;

/* Tries a new cluster, which is worth 0, and the `count` gathered ones, whose lifts it clears. A
 * cluster that u has no lift to is no better than a new one. */
ALWAYS_INLINE Destination find_destination(const Sweep *sweep, Chunk *chunk, const Visitor *visitor,
                                           int32_t u, int32_t count) {
    const RealMover *mover = sweep->mover;
    Local *local = visitor->local;
    const int32_t from = sweep->labels[u];
    const double repulsion = sweep->graph->repulsion * sweep->graph->size[u];
    Destination best = {.cluster = mover->ids, .noisy_value = -INFINITY, .best_value = -INFINITY};
    const bool has_company = mover->members[from] > 1 || local[from].growth > 0;
    if (has_company) {
        best.best_value = 0;
        best.noisy_value = sweep->temperature * draw_noise(sweep, chunk);
    }
    for (int32_t i = 0; i < count; i++) {
        const int32_t c = visitor->nearby[i];
        const double lift = local[c].lift;
        local[c].lift = 0;
        if (lift <= 0 || !has_room(mover, sweep->graph, u, c, local[c].growth))
            continue;
        const double repelled = repulsion > 0 ? repulsion * (mover->size[c] + local[c].growth) : 0;
        const double noisy_value = lift - repelled + thermal_noise(sweep, chunk);
        /* Selections, since a branch on noise cannot be predicted. */
        const bool is_best = noisy_value > best.noisy_value;
        best.cluster = is_best ? c : best.cluster;
        best.repulsion = is_best ? repelled : best.repulsion;
        best.noisy_value = MAX(best.noisy_value, noisy_value);
        best.best_value = MAX(best.best_value, lift - repelled);
    }
    return best;
}

/* A cluster's value to u is lift(u, cluster) - repulsion * size(u) * size(cluster without u). The
 * vertex goes where value + temperature * noise is highest. Sets `*loss` to that of the best move
 * without noise; it is below 0 if that gains. */
ALWAYS_INLINE Move choose(const Sweep *sweep, Chunk *chunk, const Visitor *visitor, int32_t u,
                          double *loss) {
    const RealMover *mover = sweep->mover;
    const RealGraph *graph = sweep->graph;
    Local *local = visitor->local;
    const int32_t from = sweep->labels[u];
    const int32_t count = gather(sweep, chunk, visitor, u, NULL);

    const double own_lift = local[from].lift;
    const double size_of_others = mover->size[from] + local[from].growth - graph->size[u];
    const double stay = own_lift - graph->repulsion * graph->size[u] * size_of_others;
    const double to_beat =
        stay + mover->least_gain + NEGLIGIBLE * fabs(own_lift) + thermal_noise(sweep, chunk);
    local[from].lift = local[mover->ids].lift = 0;

    const Destination best = find_destination(sweep, chunk, visitor, u, count);
    *loss = stay - best.best_value;
    const double own_repulsion = own_lift - stay;
    return (Move){.vertex = u,
                  .to = best.noisy_value > to_beat ? best.cluster : from,
                  .lift = best.noisy_value + best.repulsion - to_beat - own_repulsion};
}

/* Small groups are preferred, so that there are several levels and large clusters can split. */
ALWAYS_INLINE Move choose_group(const Sweep *sweep, Chunk *chunk, const Visitor *visitor,
                                int32_t u) {
    const RealMover *mover = sweep->mover;
    Local *local = visitor->local;
    Move move = {u, u, 0};
    if (mover->members[u] != 1 || local[u].growth != 0)
        return move;
    double best = 0;
    for (int32_t i = 0, count = gather(sweep, chunk, visitor, u, sweep->fence); i < count; i++) {
        const int32_t g = visitor->nearby[i];
        const double lift = local[g].lift, size = mover->size[g] + local[g].growth,
                     gain = lift - sweep->graph->repulsion * size * sweep->graph->size[u],
                     score = gain * fabs(gain) * (4 + draw_noise(sweep, chunk)) /
                             (size + sweep->vertex_size);
        local[g].lift = 0;
        move = score > best && g != u ? (Move){u, g, lift} : move;
        best = MAX(best, score);
    }
    return move;
}

/* Lists the chunk's moves in its own stretch of `moves`. */
static void visit_chunk(const Sweep *sweep, Chunk *shared, const Visitor *visitor) {
    RealMover *mover = sweep->mover;
    const RealGraph *graph = sweep->graph;
    const double heat = sweep->temperature;
    Chunk chunk = *shared;
    Move *moves = mover->moves + chunk.first;
    memcpy(mover->next + chunk.first, sweep->labels + chunk.first,
           (size_t)chunk.count * sizeof(int32_t));
    for (int32_t u = chunk.first; u < chunk.first + chunk.count; u++) {
        if (mover->rest[u]) {
            mover->rest[u]--;
            continue;
        }
        double loss = 0;
        const Move move = sweep->fence ? choose_group(sweep, &chunk, visitor, u)
                                       : choose(sweep, &chunk, visitor, u, &loss);
        if (move.to == sweep->labels[u]) {
            if (heat > 0)
                mover->rest[u] = (uint8_t)MAX(MIN(loss / heat - OUT_OF_REACH / 2, LONGEST_REST), 0);
            continue;
        }
        moves[chunk.move_count++] = move;
        visitor->local[sweep->labels[u]].growth -= graph->size[u];
        visitor->local[mover->next[u] = move.to].growth += graph->size[u];
        if (heat > 0 || sweep->fence)
            continue;
        FOR_REAL_ARCS (arc, graph, u) { /* only its neighbours need another look */
#pragma omp atomic write
            mover->is_marked[arc->to] = true;
        }
    }
    for (const Move *move = moves; move < moves + chunk.move_count; move++)
        visitor->local[sweep->labels[move->vertex]].growth = visitor->local[move->to].growth = 0;
    *shared = chunk;
}

/* Returns how many of the chunk's moves were still worth making. */
static int32_t make_moves(const Sweep *sweep, const Chunk *chunk) {
    RealMover *mover = sweep->mover;
    int32_t made = 0;
    for (const Move *move = mover->moves + chunk->first;
         move < mover->moves + chunk->first + chunk->move_count; move++) {
        const int32_t u = move->vertex, from = sweep->labels[u];
        const double size = sweep->graph->size[u],
                     repelled = sweep->graph->repulsion * size *
                                (mover->size[move->to] - mover->size[from] + size);
        const bool is_gone = move->to < mover->ids && !mover->members[move->to],
                   is_needed_by_group = sweep->fence && mover->members[from] > 1;
        if (is_gone || is_needed_by_group || move->lift < repelled ||
            !has_room(mover, sweep->graph, u, move->to, 0)) {
            mover->is_marked[u] = true;
            continue;
        }
        const int32_t to = move->to < mover->ids ? move->to : free_cluster(mover);
        enter(mover, sweep->graph, u, from, -1);
        enter(mover, sweep->graph, u, sweep->labels[u] = to, 1);
        made++;
    }
    mover->work += chunk->work + chunk->count + 4 * (int64_t)chunk->move_count;
    return made;
}

/* The first vertex of a chunk, where all have about the same work. */
static int32_t chunk_start(const RealGraph *graph, int64_t chunk, int64_t chunks) {
    int32_t low = 0, high = graph->n;
    while (low < high) {
        const int32_t middle = low + (high - low) / 2;
        if (graph->start[middle] + 20 * (int64_t)middle < real_sweep_work(graph) * chunk / chunks)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int32_t run_sweep(Sweep *sweep) {
    RealMover *mover = sweep->mover;
    const RealGraph *graph = sweep->graph;
    const int batches = is_worth_threads(graph) ? BATCHES : 1,
              pieces =
                  (int)MAX(MIN(real_sweep_work(graph) / BATCHES / ARCS_PER_CHUNK, MAX_PIECES), 1);
    sweep->seed = random_word(&mover->random);
    Chunk chunks[MAX_PIECES];
    int32_t made = 0;
    for (int step = 0; step < batches && !is_search_over(mover); step++) {
        const int batch = (int)((step + sweep->seed) % (uint64_t)batches);
#pragma omp parallel for num_threads(mover->threads) schedule(dynamic) if (pieces > 1)
        for (int piece = 0; piece < pieces; piece++) {
            const int index = piece * batches + batch;
            const int32_t first = chunk_start(graph, index, pieces * batches);
            chunks[piece] =
                (Chunk){.first = first,
                        .count = chunk_start(graph, index + 1, pieces * batches) - first,
                        .noise = scramble(sweep->seed << 32 | (uint64_t)index)};
            visit_chunk(sweep, &chunks[piece], &mover->visitors[omp_get_thread_num()]);
        }
        for (int piece = 0; piece < pieces; piece++)
            made += make_moves(sweep, &chunks[piece]);
    }
    for (int32_t u = 0; u < graph->n; u++) {
        mover->rest[u] = sweep->temperature > 0 ? mover->rest[u] : !mover->is_marked[u];
        mover->is_marked[u] = false;
    }
    mover->work += 100;
    return made;
}

int32_t real_sweep(RealMover *mover, const RealGraph *graph, int32_t *labels, double temperature) {
    return run_sweep(
        &(Sweep){.mover = mover, .graph = graph, .labels = labels, .temperature = temperature});
}

void real_descend(RealMover *mover, const RealGraph *graph, int32_t *labels, int sweeps) {
    memset(mover->rest, 0, (size_t)graph->n);
    while (sweeps-- && real_sweep(mover, graph, labels, 0))
        continue;
    memset(mover->rest, 0, (size_t)graph->n);
}

int32_t form_groups(RealMover *mover, const RealGraph *graph, const int32_t *labels,
                    int32_t *group) {
    Sweep sweep = {.mover = mover, .graph = graph, .labels = group, .fence = labels};
    for (int32_t u = 0; u < graph->n; u++)
        sweep.vertex_size +=
            graph->size[u] / (mover->ids / 2.0); /* on average, at the finest level */
    fill_identity(group, graph->n);
    count_clusters(mover, graph, group, 1);
    (void)run_sweep(&sweep);
    count_clusters(mover, graph, group, -1);
    return renumber_labels(group, graph->n, mover->next);
}

double small_loss(RealMover *mover, const RealGraph *graph, int32_t *labels) {
    const Sweep sweep = {.mover = mover, .graph = graph, .labels = labels};
    Chunk chunk = {0};
    Ranked losses[LOSS_SAMPLES];
    int32_t count = 0;
    for (int32_t i = 0; i < MIN(graph->n, LOSS_SAMPLES); i++) {
        const int32_t u = graph->n <= LOSS_SAMPLES ? i : random_below(&mover->random, graph->n);
        losses[count].item = i;
        (void)choose(&sweep, &chunk, mover->visitors, u, &losses[count].key);
        count += losses[count].key > 0 && isfinite(losses[count].key);
    }
    mover->work += chunk.work;
    select_ranked(losses, count, (int32_t)(count * SMALL_QUANTILE) + 1);
    double loss = 0;
    for (int32_t i = 0; count && i <= (int32_t)(count * SMALL_QUANTILE); i++)
        loss = MAX(loss, losses[i].key);
    return loss;
}

/* Returns the gain. */
static double move_to(RealMover *mover, const RealGraph *graph, int32_t *labels, int32_t u,
                      int32_t to) {
    const int32_t from = labels[u];
    enter(mover, graph, u, from, -1);
    double gain = graph->repulsion * graph->size[u] * (mover->size[from] - mover->size[to]);
    FOR_REAL_ARCS (arc, graph, u) {
        gain += ((labels[arc->to] == to) - (labels[arc->to] == from)) * arc->lift;
    }
    mover->work += 2 * (graph->start[u + 1] - graph->start[u]);
    enter(mover, graph, u, labels[u] = to, 1);
    return gain;
}

/* Whether the vertices of a region, which have just moved, fit beside all the others. */
static bool keeps_quotas(RealMover *mover, const RealGraph *graph, const int32_t *labels,
                         const int32_t *region, int32_t count) {
    if (!graph->max_size && !graph->sources)
        return true;
    for (int32_t i = 0; i < count; i++)
        enter(mover, graph, region[i], labels[region[i]], -1);
    bool all_fit = true;
    for (int32_t i = 0; i < count; i++) {
        all_fit = all_fit && has_room(mover, graph, region[i], labels[region[i]], 0);
        enter(mover, graph, region[i], labels[region[i]], 1);
    }
    return all_fit;
}

void take_gains(RealMover *mover, const RealGraph *graph, int32_t *labels, const int32_t *other) {
    int32_t *region = mover->queue, *before = mover->next;
    for (int32_t first = 0; first < graph->n; first++) {
        if (labels[first] == other[first] || mover->is_marked[first])
            continue;
        int32_t count = 0;
        double gain = 0;
        mover->is_marked[region[count++] = first] = true;
        for (int32_t done = 0; done < count; done++) {
            const int32_t u = region[done];
            FOR_REAL_ARCS (arc, graph, u) {
                const int32_t v = arc->to;
                /* A pair that is cut in every mix of the two ties neither end to the other. */
                if (labels[v] != other[v] && !mover->is_marked[v] &&
                    (labels[v] == labels[u] || labels[v] == other[u] || other[v] == labels[u] ||
                     other[v] == other[u]))
                    mover->is_marked[region[count++] = v] = true;
            }
            before[done] = labels[u];
            gain += move_to(mover, graph, labels, u, other[u]);
        }
        const bool is_taken = gain >= 0 && keeps_quotas(mover, graph, labels, region, count);
        while (!is_taken && count--)
            (void)move_to(mover, graph, labels, region[count], before[count]);
    }
    memset(mover->is_marked, 0, (size_t)graph->n);
    memset(mover->rest, 0, (size_t)graph->n);
}
