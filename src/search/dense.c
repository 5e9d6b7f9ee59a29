#include "search/dense.h"

#include "base/partition.h"
#include "base/random.h"
#include "base/simd.h"
#include "search/crossover.h"

#include <math.h>
#include <string.h>

enum {
    MIN_VERTICES = 24,
    MAX_DENSE = 8192,
    BLOCK = 8,
    MAX_CLUSTERS = 64, /* rows of the table; further vertices that are alone need none */
    THRESHOLDS = 4096,
    MAX_RUNS = 64,
    DENSE_STREAM = 5 << 27
};

typedef struct {
    int32_t n, stride;
    int32_t *weight; /* n rows */
} Matrix;

/* Row 0 of the table is all 0, and its label stands for being alone. */
typedef struct {
    Context *context;
    const Matrix *matrix;
    Random random;
    int32_t *table, *label;
    int32_t members[MAX_CLUSTERS], rows;   /* rows from `rows` on are empty */
    int32_t threshold[THRESHOLDS + BLOCK]; /* the losses that are accepted, at this temperature */
    float draw[THRESHOLDS + BLOCK];        /* the same at a temperature of 1 */
    int64_t gain, work;
} Run;

bool suits_dense_search(const Graph *graph) {
    const int64_t n = graph->n;
    int64_t total_size = 0;
    for (int32_t u = 0; u < n; u++)
        total_size += graph->size[u];
    return n >= MIN_VERTICES && n <= MAX_DENSE && 4 * arc_count(graph) >= n * n &&
           (double)graph->repulsion * (double)total_size * (double)total_size <
               MAX_TOTAL_LIFT / 4.0;
}

ALWAYS_INLINE void add_row(Run *run, int32_t cluster, int32_t u, int32_t sign) {
    const int32_t stride = run->matrix->stride, *restrict weight =
                                                    run->matrix->weight + (size_t)u * stride;
    int32_t *restrict sum = run->table + (size_t)cluster * stride;
    for (int32_t v = 0; sign > 0 && v < stride; v++)
        sum[v] += weight[v];
    for (int32_t v = 0; sign < 0 && v < stride; v++)
        sum[v] -= weight[v];
    run->members[cluster] += sign;
    run->work += 8 + stride / 16;
}

/* A vertex that leaves for a new cluster gets an empty row, if there is one. */
ALWAYS_INLINE void move_vertex(Run *run, int32_t u, int32_t to) {
    const size_t stride = (size_t)run->matrix->stride;
    const int32_t from = run->label[u];
    if (to == 0) {
        for (to = 1; to < MAX_CLUSTERS && run->members[to];)
            to++;
        to %= MAX_CLUSTERS;
        run->rows = MAX(run->rows, to + 1);
    }
    run->gain += run->table[to * stride + u] - run->table[from * stride + u];
    if (from)
        add_row(run, from, u, -1);
    if (to)
        add_row(run, to, u, 1);
    run->label[u] = to;
    while (run->rows > 1 && !run->members[run->rows - 1])
        run->rows--;
}

/* The loss of each vertex's best move, and where that leads. */
ALWAYS_INLINE void find_moves(Run *run, int32_t first, int32_t loss[BLOCK], int32_t to[BLOCK]) {
    const int32_t *label = run->label + first;
    int32_t best[BLOCK], own[BLOCK] = {0};
    for (int i = 0; i < BLOCK; i++)
        best[i] = to[i] = 0;
    for (int32_t c = 1; c < run->rows; c++) {
        const int32_t *sum = run->table + (size_t)c * run->matrix->stride + first;
#pragma omp simd
        for (int i = 0; i < BLOCK; i++) {
            const int32_t is_own = -(label[i] == c), other = sum[i] & ~is_own;
            own[i] |= sum[i] & is_own;
            to[i] = other > best[i] ? c : to[i];
            best[i] = MAX(best[i], other);
        }
    }
#pragma omp simd
    for (int i = 0; i < BLOCK; i++)
        loss[i] = own[i] - best[i];
    run->work += 2 + run->rows;
}

/* Returns the number of moves. */
SIMD_CLONES static int32_t sweep(Run *run) {
    const int32_t n = run->matrix->n;
    int32_t moves = 0;
    uint32_t state = random_word(&run->random);
    for (int32_t first = 0; first < n;) {
        int32_t loss[BLOCK], to[BLOCK], taken = 0;
        find_moves(run, first, loss, to);
        state = state * 1664525 + 1013904223;
        const int32_t *threshold = run->threshold + (state >> 16) % THRESHOLDS;
#pragma omp simd reduction(| : taken)
        for (int i = 0; i < BLOCK; i++)
            taken |= (loss[i] < threshold[i]) << i;
        const int32_t at = taken ? __builtin_ctz((uint32_t)taken) : BLOCK - 1, u = first + at;
        if (taken && u < n && (to[at] || (run->label[u] && run->members[run->label[u]] > 1))) {
            move_vertex(run, u, to[at]);
            moves++;
        }
        first = u + 1;
    }
    return moves;
}

static void set_temperature(Run *run, double temperature) {
    for (int i = 0; i < THRESHOLDS + BLOCK; i++)
        run->threshold[i] = (int32_t)MIN(ceil(run->draw[i] * temperature), MAX_TOTAL_LIFT);
    run->work += THRESHOLDS / 4;
}

static void descend(Run *run) {
    set_temperature(run, 0);
    while (sweep(run) && !should_stop(run->context))
        continue;
}

/* `row` is scratch for every label. */
static void load(Run *run, const int32_t *labels, int32_t *row) {
    memset(row, 0, (size_t)run->matrix->n * sizeof *row);
    for (int32_t u = 0; u < run->matrix->n; u++) {
        move_vertex(run, u, row[labels[u]]);
        row[labels[u]] = run->label[u];
    }
}

static double mean_loss(Run *run) {
    double sum = 0;
    for (int32_t first = 0; first < run->matrix->n; first += BLOCK) {
        int32_t loss[BLOCK], to[BLOCK];
        find_moves(run, first, loss, to);
        for (int i = 0; i < BLOCK && first + i < run->matrix->n; i++)
            sum += loss[i];
    }
    return MAX(sum / run->matrix->n, 1);
}

static void save(const Run *run, int32_t *labels) {
    int32_t name[MAX_CLUSTERS];
    for (int32_t u = 0; u < run->matrix->n; u++)
        name[run->label[u]] = u;
    for (int32_t u = 0; u < run->matrix->n; u++)
        labels[u] = run->label[u] ? name[run->label[u]] : u;
}

/* Replaces `labels` by the best that the run sees. Temperatures are in mean losses of the start. */
static void anneal(Run *run, double hottest, int64_t work, int32_t *labels) {
    enum { STAGES = 64 };
    descend(run);
    const double scale = mean_loss(run);
    int64_t best = INT64_MIN;
    for (int stage = 0; stage < STAGES && !should_stop(run->context); stage++) {
        set_temperature(run, scale * (hottest + (0.08 - hottest) * stage / (STAGES - 1)));
        for (const int64_t end = run->work + work / STAGES;
             run->work < end && run->context->stop == STOP_NONE;) {
            (void)sweep(run);
            if (stage >= STAGES / 4 && run->gain > best) {
                best = run->gain;
                save(run, labels);
            }
        }
    }
    descend(run);
    if (run->gain > best)
        save(run, labels);
}

static bool run_once(Context *context, const Matrix *matrix, Random random, double hottest,
                     int64_t work, int32_t *labels) {
    Arena arena = {0};
    Run *run = ARENA_NEW(&arena, Run, 1);
    int32_t *table = ARENA_NEW(&arena, int32_t, (size_t)MAX_CLUSTERS * matrix->stride),
            *label = ARENA_NEW(&arena, int32_t, matrix->stride),
            *row = ARENA_NEW(&arena, int32_t, matrix->n);
    const bool allocated = !arena.failed;
    if (allocated) {
        *run = (Run){.context = context,
                     .matrix = matrix,
                     .random = random,
                     .table = table,
                     .label = label,
                     .rows = 1};
        for (int i = 0; i < THRESHOLDS + BLOCK; i++)
            run->draw[i] = -logf((float)random_unit(&run->random));
        load(run, labels, row);
        anneal(run, hottest, work, labels);
    }
    arena_free(&arena);
    return allocated;
}

Status improve_densely(Context *context, const Graph *graph, uint32_t round, int64_t work,
                       int32_t *labels) {
    const Phase outer = enter_phase(context, PHASE_SEARCH);
    const int32_t n = graph->n, stride = (n + 2 * BLOCK - 1) / BLOCK * BLOCK;
    const int64_t run_work = (int64_t)(200 * n * n);
    const int runs = 2 * (int)MIN(1 + work / run_work / 2, MAX_RUNS / 2);
    Arena arena = {0};
    const Matrix matrix = {n, stride, ARENA_NEW(&arena, int32_t, (size_t)n * stride)};
    int32_t *results[MAX_RUNS];
    for (int i = 0; i < runs; i++)
        results[i] = ARENA_COPY(&arena, labels, n);
    for (int32_t u = 0; !arena.failed && u < n; u++) {
        int32_t *row = matrix.weight + (size_t)u * stride;
        for (int32_t v = 0; v < n; v++)
            row[v] = u == v ? 0 : (int32_t)(-graph->repulsion * graph->size[u] * graph->size[v]);
        FOR_ARCS (arc, graph, u) {
            row[arc->to] += arc->lift;
        }
    }
    bool allocated = !arena.failed;
#pragma omp parallel for num_threads(thread_count(context)) schedule(dynamic) reduction(&& : allocated)
    for (int i = 0; i < runs; i++) {
        Random random =
            random_stream((uint64_t)context->options.seed, DENSE_STREAM + round, (uint32_t)i);
        /* The hottest runs forget the start, and the coolest only rework it. */
        const double hottest = 0.15 + (0.3 - 0.15) * random_unit(&random);
        allocated = allocated && !arena.failed &&
                    (should_stop(context) ||
                     run_once(context, &matrix, random, hottest, work / runs, results[i]));
    }
    for (int i = 0; allocated && i < runs; i++)
        allocated = cross_over(context, graph, labels, results[i]);
    arena_free(&arena);
    (void)enter_phase(context, outer);
    return check_memory(context, allocated);
}
