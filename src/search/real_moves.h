/* Moves of the vertices of a real graph, at any level of its contraction.
 *
 * Clusters keep their numbers through all moves and levels. Two clusterings that came from one can
 * then be compared region by region, however large their clusters are. */
#pragma once

#include "base/random.h"
#include "model/real_graph.h"

enum { NOISE_SAMPLES = 1024 };

typedef struct {
    double size, lift; /* the latter is scratch */
    int32_t members;   /* at the current level */
    bool is_met;
} RealCluster;

typedef struct {
    Context *context;
    Random random;
    int32_t ids,
        next_free; /* twice the finest level's vertices, so that a free one is soon found */
    RealCluster *cluster;
    int32_t *nearby, *queue;
    uint8_t *rest; /* sweeps for which a firmly placed vertex is left alone */
    bool *is_seen;
    float noise[NOISE_SAMPLES];
    int64_t work;
} RealMover;

void real_mover_allocate(RealMover *mover, Arena *arena, Context *context, int32_t n,
                         Random random);
/* Every other call needs the clusters of its labels counted, and leaves them so. A sign of -1
 * undoes the count. */
void count_clusters(RealMover *mover, const RealGraph *graph, const int32_t *labels, int sign);
int32_t free_cluster(RealMover *mover);

/* Offers each vertex one move by heat bath. Returns whether any gained. O(n + m). */
bool real_sweep(RealMover *mover, const RealGraph *graph, int32_t *labels, double temperature);
/* A loss that few vertices could avoid if they had to move; 0 if none has a move that loses. */
double small_loss(RealMover *mover, const RealGraph *graph, const int32_t *labels);
/* Takes over from `other` each connected region of differences that loses nothing. */
void take_gains(RealMover *mover, const RealGraph *graph, int32_t *labels, const int32_t *other);
