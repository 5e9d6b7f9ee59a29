#include "search/dense.h"

#include "base/partition.h"
#include "base/random.h"
#include "search/cooling.h"
#include "search/crossover.h"
#include "search/search.h"

#include <math.h>

enum { MIN_VERTICES = 24, MAX_DENSE = 8192, MAX_RUNS = 1024, DENSE_STREAM = 5 << 27 };
/* Many short runs find more basins than a few long ones, and later generations deepen the best. */
enum { SWEEPS_PER_VERTEX = 3, GENERATIONS = 3, CHILDREN = 4, CROSSED_RUNS = 4 };
/* In mean losses. A random graph freezes at about 0.3. */
static const double COLDEST = 0.05, REHEATING[] = {0.12, 0.26}, MELTING[] = {0.38, 0.55};

bool suits_dense_search(const Graph *graph) {
    const int64_t n = graph->n;
    int64_t total_size = 0;
    for (int32_t u = 0; u < n; u++)
        total_size += graph->size[u];
    return n >= MIN_VERTICES && n <= MAX_DENSE && 4 * arc_count(graph) >= n * n &&
           (double)graph->repulsion * (double)total_size * (double)total_size <
               MAX_TOTAL_LIFT / 4.0;
}

DenseGraph dense_graph_of(const Graph *graph, Arena *arena) {
    const int32_t n = graph->n, stride = (n + 15) / 8 * 8;
    const DenseGraph dense = {.n = n,
                              .stride = stride,
                              .weight = ARENA_NEW(arena, int32_t, (size_t)n * stride),
                              .draw = ARENA_NEW(arena, int32_t, DRAWS + DENSE_PADDING)};
    if (arena->failed)
        return dense;
    for (int32_t u = 0; u < n; u++) {
        int32_t *row = dense.weight + (size_t)u * stride;
        for (int32_t v = 0; v < n; v++)
            row[v] = u == v ? 0 : (int32_t)(-graph->repulsion * pair_size(graph, u, v));
        FOR_ARCS (arc, graph, u) {
            row[arc->to] += arc->lift;
        }
    }
    Random random = random_stream(0, 0, 0);
    random_permutation(&random, dense.draw, DRAWS);
    for (int i = 0; i < DRAWS + DENSE_PADDING; i++)
        dense.draw[i] = i < DRAWS ? (int32_t)ceil(-DRAW_UNIT * log((dense.draw[i] + 0.5) / DRAWS))
                                  : dense.draw[i - DRAWS];
    return dense;
}

/* Clusters take the rows in order of appearance, while there are any. `scratch` holds 2n zeros. */
static void choose_rows(const int32_t *labels, int32_t n, int32_t *rows, int32_t *scratch) {
    int32_t *size = scratch, *row = scratch + n, used = 0;
    for (int32_t u = 0; u < n; u++)
        size[labels[u]]++;
    for (int32_t u = 0; u < n; u++) {
        if (!row[labels[u]] && size[labels[u]] > 1 && used + 1 < DENSE_ROWS)
            row[labels[u]] = ++used;
        rows[u] = row[labels[u]];
    }
}

/* What the vertices lose on average by their best moves, which sets the scale of temperatures. */
static double mean_loss(const DenseGraph *dense, const int32_t *rows) {
    double total = 0;
    for (int32_t u = 0; u < dense->n; u++) {
        int32_t sum[DENSE_ROWS] = {0}, own = 0, best = 0, to = 0;
        for (int32_t v = 0; v < dense->n; v++)
            sum[rows[v]] += dense->weight[(size_t)u * dense->stride + v];
        for (int32_t row = 1; row < DENSE_ROWS; row++)
            weigh_row(row, rows[u], sum[row], &own, &best, &to);
        total += abs(own - best);
    }
    return MAX(total / dense->n, 1);
}

static Status cross_results(Context *context, const Graph *graph, const DenseBatch *batch,
                            int32_t *labels) {
    int32_t best = 0, name[DENSE_ROWS];
    for (int32_t run = 0; run < batch->count; run++)
        if (batch->gain[run] > batch->gain[best])
            best = run;
    /* Crossing reads the whole matrix, and seldom gains from runs far behind. */
    for (int32_t i = 0; i < MIN(batch->count, CROSSED_RUNS); i++) {
        int32_t *found = batch->labels + (size_t)((best + i) % batch->count) * graph->n;
        for (int32_t u = 0; u < graph->n; u++)
            name[found[u]] = u;
        for (int32_t u = 0; u < graph->n; u++)
            found[u] = found[u] ? name[found[u]] : u;
        TRY(check_memory(context, cross_over(context, graph, labels, found)));
    }
    return should_stop(context) ? CCLP_OK : polish_clustering(context, graph, labels);
}

/* The best few runs of distinct gains take the places of all the others. */
static void select_parents(const DenseBatch *batch, int32_t n, Ranked *order) {
    for (int32_t run = 0; run < batch->count; run++)
        order[run] = (Ranked){-(double)batch->gain[run], run};
    sort_ranked(order, (size_t)batch->count);
    int32_t parents = 1;
    for (int32_t i = 1; i < batch->count && parents < batch->count / CHILDREN; i++)
        if (order[i].key != order[parents - 1].key) {
            const Ranked parent = order[i];
            order[i] = order[parents];
            order[parents++] = parent;
        }
    for (int32_t i = parents; i < batch->count; i++)
        memcpy(batch->labels + (size_t)order[i].item * n,
               batch->labels + (size_t)order[i % parents].item * n, (size_t)n * sizeof(int32_t));
}

Status improve_densely(Context *context, Backend *backend, const Graph *graph, uint32_t turn,
                       int64_t work, int32_t *labels) {
    IN_PHASE(context, PHASE_SEARCH);
    SCOPED(arena_free) Arena arena = {0};
    const int32_t n = graph->n;
    const int64_t visit_work = 3 + n / 60; /* some visits move the vertex, which reads its row */
    const int64_t sweeps = work / (visit_work * n * GENERATIONS) + 8;
    const int32_t runs =
        2 * (int32_t)MIN(1 + sweeps / ((int64_t)SWEEPS_PER_VERTEX * n) / 2, MAX_RUNS / 2);
    Random random = random_stream((uint64_t)context->options.seed, DENSE_STREAM + turn, 0);
    DenseGraph dense = dense_graph_of(graph, &arena);
    Deadline deadline;
    DenseBatch batch = {.count = runs,
                        .sweeps = (int32_t)MIN(sweeps / runs, INT32_MAX),
                        .hottest = ARENA_NEW(&arena, int32_t, runs),
                        .labels = ARENA_NEW(&arena, int32_t, (size_t)runs * n),
                        .gain = ARENA_NEW(&arena, int64_t, runs),
                        .pace = pace_for(context, &deadline)};
    int32_t *scratch = ARENA_NEW(&arena, int32_t, 2 * n);
    Ranked *order = ARENA_NEW(&arena, Ranked, runs);
    TRY(check_memory(context, !arena.failed));
    choose_rows(labels, n, batch.labels, scratch);
    const double loss = mean_loss(&dense, batch.labels);
    dense.shift = MAX(ilogb(loss * DRAW_UNIT / MAX_DENSE_TEMPERATURE) + 1, 0);
    const double scale = ldexp(loss, -dense.shift) * DRAW_UNIT;
    batch.coldest = (int32_t)(scale * COLDEST);
    for (int32_t run = 1; run < runs; run++)
        memcpy(batch.labels + (size_t)run * n, batch.labels, (size_t)n * sizeof *labels);
    for (int generation = 0; generation < GENERATIONS && !should_stop(context); generation++) {
        if (generation)
            select_parents(&batch, n, order);
        batch.seed = random_word(&random);
        for (int32_t run = 0; run < runs; run++) {
            /* One run of the first generation keeps the given clustering in the population. */
            const double *range = generation == 0 && run > 0 ? MELTING : REHEATING;
            batch.hottest[run] =
                (int32_t)(scale * (range[0] + (range[1] - range[0]) * random_unit(&random)));
        }
        (void)enter_phase(context, PHASE_ANNEALING);
        TRY(RUN_ON(context, backend, anneal_densely, &dense, &batch));
        (void)enter_phase(context, PHASE_SEARCH);
    }
    return cross_results(context, graph, &batch, labels);
}
