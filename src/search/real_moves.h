/* Moves of the vertices of a real graph, at any level of its contraction, on any number of threads.
 *
 * A sweep cuts the vertices into chunks, whose number depends on the graph alone. The chunks of a
 * batch are visited side by side, each seeing only its own moves. Their moves are then made in
 * order, unless the clusters' sizes have changed too much. So the threads change nothing.
 *
 * Clusters keep their numbers through all moves and levels. Two clusterings that came from one can
 * then be compared region by region, however large their clusters are. */
#pragma once

#include "base/random.h"
#include "model/real_graph.h"

enum { NOISE_SAMPLES = 1024, ARCS_PER_CHUNK = 4096, BATCHES = 16 };

typedef struct {
    Context *context;
    Random random;
    int threads;
    double grace; /* seconds that the search may go on for once the job must stop */
    double stopped_at;
    double least_gain; /* of a move; usually 0 */

    int32_t ids,
        next_free;     /* twice the finest level's vertices, so that a free one is soon found */
    double *size;      /* of each cluster */
    int32_t *members;  /* of each cluster, at the current level */
    uint64_t *sources; /* of each cluster, if the graph has any */
    uint8_t *rest;     /* sweeps for which a firmly placed vertex is left alone */

    struct Visitor *visitors; /* one for each thread */
    struct Move *moves;
    int32_t *next, *queue;
    uint8_t *is_marked;
    float noise[NOISE_SAMPLES];
    int64_t work;
} RealMover;

/* Whether a sweep has work for more than one thread. */
static inline bool is_worth_threads(const RealGraph *graph) {
    return real_sweep_work(graph) >= 2 * BATCHES * ARCS_PER_CHUNK;
}

void real_mover_allocate(RealMover *mover, Arena *arena, Context *context, const RealGraph *graph,
                         Random random);
bool is_search_over(RealMover *mover);
/* Every other call needs the clusters of its labels counted, and leaves them so. A sign of -1
 * undoes the count. */
void count_clusters(RealMover *mover, const RealGraph *graph, const int32_t *labels, int sign);
int32_t free_cluster(RealMover *mover);

/* Offers each vertex one move by heat bath. Returns how many moved. O(n + m). */
int32_t real_sweep(RealMover *mover, const RealGraph *graph, int32_t *labels, double temperature);
/* Moves vertices while that gains, for at most `sweeps`. */
void real_descend(RealMover *mover, const RealGraph *graph, int32_t *labels, int sweeps);
/* Each vertex that is still alone joins the group in its cluster that it gains most from. No
 * clusters may be counted. Returns how many groups there are, which are numbered from 0. */
int32_t form_groups(RealMover *mover, const RealGraph *graph, const int32_t *labels,
                    int32_t *group);
/* A loss that few vertices could avoid if they had to move; 0 if none has a move that loses. */
double small_loss(RealMover *mover, const RealGraph *graph, int32_t *labels);
/* Takes over from `other` each connected region of differences that loses nothing. */
void take_gains(RealMover *mover, const RealGraph *graph, int32_t *labels, const int32_t *other);
