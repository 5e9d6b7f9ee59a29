/* The pricing problem of one root: the sets whose first vertex it is.
 *
 * Only minimal violated sets matter. In one, every member u has w(u, S) > dual(u) >= 0, so it is
 * adjacent to over half of S. That confines S to distance 2 from the root. With weights, all that
 * is known is that positive pairs connect S. */
#pragma once

#include "base/partition.h"
#include "model/cuts.h"
#include "model/proof.h"

enum { MAX_LOCAL_VERTICES = 2048 };

/* Vertex 0 is the root. The duals are multiples of `grid`, which is coarse enough that sums of
 * duals and weights over these vertices are exact in double precision. */
typedef struct {
    int32_t count, stride;
    int32_t *vertex;
    double *size, *dual;
    double grid, repulsion, typical_weight;
    VECTOR(int32_t) lift; /* count rows of `stride` */
    int32_t room;         /* the total size that may join the root */
    const Cuts *cuts;
    bool *is_odd;    /* of each cut; all false between searches */
    bool is_partial; /* good for heuristics alone */
    int64_t work;

    int32_t *local; /* for each vertex of the graph: its number here plus 1, or 0 */
    int32_t *common, *touched;
    Ranked *ranked;
} Neighbourhood;

void neighbourhood_allocate(Neighbourhood *near, Arena *arena, int32_t n, const Cuts *cuts,
                            int32_t most_cuts);
/* `dual` holds multiples of 2^-DUAL_BITS. False if out of memory, as below. */
bool neighbourhood_load(Neighbourhood *near, const Graph *graph, const double *dual, int32_t root);
/* A heuristic may list any vertices between these two calls. Its duals need lie on no grid. */
void neighbourhood_clear(Neighbourhood *near);
bool neighbourhood_fill(Neighbourhood *near, const Graph *graph, const double *dual);

static inline const int32_t *lift_row(const Neighbourhood *near, int32_t u) {
    return near->lift.data + (size_t)u * (size_t)near->stride;
}

/* As toggle_member(), for a vertex by its number here. */
static inline double toggle_local(const Neighbourhood *near, int32_t u) {
    return cut_count(near->cuts)
               ? toggle_member(near->cuts, near->vertex[u], near->is_odd, near->grid)
               : 0;
}
