/* The user's weights, as they were read. This is all that the checker of bounds takes from the
 * readers, beside the list of pairs. */
#pragma once

#include "base/decimal.h"
#include "base/hash.h"
#include "model/graph.h"

/* A repeated pair whose exact sum or mean is not what adding its doubles gives. */
typedef struct {
    mpq_t exact;
    double in_doubles; /* which is what the graph's hash takes */
} Joined;

typedef struct {
    double missing; /* the weight of an unlisted pair, times both vertices' sizes */
    double hard;    /* stands for infinity, and exceeds all other weights together; 0 if none is */
    double *listed; /* of each arc; NULL in a plain graph. It lives in the graph's arena. */
    int32_t *joined_at; /* for each arc, its place in `joined` plus 1, or 0; NULL if all are 0 */
    Joined *joined;
    size_t joined_count;

    /* How the graph's whole numbers stand to these: see weights.h. */
    double scale; /* their units in a weight of 1 */
    bool are_rounded;
} Weights;

/* The nearest double, which has the right sign. */
static inline double true_weight(const Graph *graph, const Weights *weights, const Arc *arc) {
    return weights->listed ? weights->listed[arc - graph->arcs] : 1;
}

/* A must-link or a cannot-link. */
static inline bool is_constraint(const Weights *weights, double weight) {
    return weights->hard > 0 && (weight == weights->hard || weight == -weights->hard);
}

static inline bool is_joined(const Graph *graph, const Weights *weights, const Arc *arc) {
    return weights->joined_at && weights->joined_at[arc - graph->arcs];
}

static inline const Joined *joined_of(const Graph *graph, const Weights *weights, const Arc *arc) {
    return &weights->joined[weights->joined_at[arc - graph->arcs] - 1];
}

void exact_weight(const Graph *graph, const Weights *weights, const Arc *arc, mpq_t weight);

void unlisted_weight(const Graph *graph, const Weights *weights, int32_t u, int32_t v,
                     mpq_t weight);

/* Ties a file to its graph: see docs/certificates.md. Returns `text`. */
const char *graph_hash(const Graph *graph, const Weights *weights, char text[HASH_TEXT_SIZE]);
