#include "model/weights.h"

#include <math.h>
#include <string.h>

double true_weight(const Graph *graph, const Weights *weights, int32_t u, const Arc *arc) {
    return weights->exact ? weights->exact[arc - graph->arcs]
                          : (double)arc_weight(graph, u, arc) / weights->scale;
}

Cost true_cost(const Graph *graph, const Weights *weights, const int32_t *labels,
               int32_t *scratch) {
    int32_t *size = memset(scratch, 0, (size_t)graph->n * sizeof *scratch);
    long double cut = 0, inside = 0;
    int64_t unlisted = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        unlisted += size[labels[u]]++;
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u)
                break;
            const double weight = weights->exact ? weights->exact[arc - graph->arcs]
                                                 : (double)arc_weight(graph, u, arc);
            const bool together = labels[arc->to] == labels[u];
            unlisted -= together;
            cut += together ? 0 : MAX(weight, 0);
            inside -= together ? MIN(weight, 0) : 0;
        }
    }
    inside +=
        (long double)unlisted * (weights->exact ? -weights->missing : (double)graph->repulsion);
    const double scale = weights->exact ? 1 : weights->scale;
    return (Cost){(double)cut / scale, (double)inside / scale, (double)(cut + inside) / scale};
}
