/* The arithmetic of annealing on a dense graph, all in integers, after Gao and others (2022).
 *
 * A table holds each vertex's weight to each cluster. A sweep offers each vertex in turn its best
 * move, and takes it if the loss is below a random threshold. Most are refused, so many vertices
 * can be weighed at once, up to the first that moves. A move updates two rows. */
#pragma once

#include "kernel/trial.h"

enum {
    DENSE_ROWS = 64, /* row 0 is all 0, and its label stands for being alone */
    DENSE_PADDING = 32,
    DRAWS = 4096,
    DRAW_UNIT = 256,
    MAX_DENSE_TEMPERATURE = 1 << 19
};

#define DENSE_GRAPH_ARRAYS(X, graph)                                                               \
    X(int32_t, weight, (size_t)(graph)->n *(graph)->stride)                                        \
    X(int32_t, draw, DRAWS + DENSE_PADDING) /* exponential; the padding repeats the start */

/* A temperature of DRAW_UNIT accepts losses of 2^shift on average. */
typedef struct {
    int32_t n, stride, shift; /* the stride is a multiple of 8, and at least n + 8 */
#define X(type, name, length) type *name;
    DENSE_GRAPH_ARRAYS(X, )
#undef X
} DenseGraph;

/* Beside its table and labels. */
typedef struct {
    int64_t gain;
    int32_t members[DENSE_ROWS], rows; /* the rows from `rows` on are empty */
} DenseCounts;

typedef struct {
    int32_t *table, *label;
    DenseCounts *counts;
} DenseRun;

typedef struct {
    int32_t to, loss;
} DenseMove;

/* It falls in a straight line, to `coldest` before the last sweep, which is greedy. */
KERNEL_FUNCTION int32_t dense_temperature(int32_t hottest, int32_t coldest, int32_t sweep,
                                          int32_t sweeps) {
    return sweep + 1 == sweeps ? 0
                               : hottest - (int32_t)((int64_t)(hottest - coldest) * sweep / sweeps);
}

/* Vertex u takes the draw at this plus u, modulo DRAWS. */
KERNEL_FUNCTION int32_t first_draw(uint32_t salt, int32_t sweep) {
    return arc_coin(salt, sweep) % DRAWS;
}

KERNEL_FUNCTION int32_t dense_threshold(int32_t draw, int32_t temperature, int32_t shift) {
    return (draw * temperature + DRAW_UNIT * DRAW_UNIT - 1) / (DRAW_UNIT * DRAW_UNIT) << shift;
}

/* Weighs one more row, whose `sum` is the vertex's weight to it. All three start at 0. */
KERNEL_FUNCTION void weigh_row(int32_t row, int32_t label, int32_t sum, int32_t *own, int32_t *best,
                               int32_t *to) {
    const int32_t is_own = -(int32_t)(label == row), other = sum & ~is_own;
    *own |= sum & is_own;
    *to = other > *best ? row : *to;
    *best = other > *best ? other : *best;
}

KERNEL_FUNCTION DenseMove best_dense_move(const DenseGraph *graph, DenseRun run, int32_t u) {
    int32_t own = 0, best = 0, to = 0;
    for (int32_t row = 1; row < run.counts->rows; row++)
        weigh_row(row, run.label[u], run.table[row * graph->stride + u], &own, &best, &to);
    const DenseMove move = {to, own - best};
    return move;
}

KERNEL_FUNCTION bool changes_cluster(DenseRun run, int32_t u, int32_t to) {
    return to || run.counts->members[run.label[u]] > 1;
}

/* A vertex that leaves for a new cluster gets an empty row, if there is one. */
KERNEL_FUNCTION int32_t row_to_enter(const DenseCounts *counts, int32_t to) {
    for (int32_t row = 1; to == 0 && row < DENSE_ROWS; row++)
        to = counts->members[row] ? 0 : row;
    return to;
}

/* Adds u's weights to a row, or takes them off. */
KERNEL_FUNCTION void change_row(const DenseGraph *graph, DenseRun run, int32_t u, int32_t row,
                                int32_t sign) {
    const int32_t *__restrict weight = graph->weight + (size_t)u * graph->stride,
                              end = row ? graph->stride : 0;
    int32_t *__restrict sum = run.table + row * graph->stride;
    for (int32_t v = 0; v < end; v++)
        sum[v] += sign * weight[v];
}

/* The rest of a move. It may come before or after the rows change, since u's own entries do not. */
KERNEL_FUNCTION void book_move(const DenseGraph *graph, DenseRun run, int32_t u, int32_t to) {
    DenseCounts *counts = run.counts;
    const int32_t from = run.label[u];
    counts->gain += run.table[to * graph->stride + u] - run.table[from * graph->stride + u];
    counts->members[from] -= from != 0;
    counts->members[run.label[u] = to] += to != 0;
    counts->rows = to < counts->rows ? counts->rows : to + 1;
    while (counts->rows > 1 && !counts->members[counts->rows - 1])
        counts->rows--;
}
