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
    return (Cost){(double)cut / scale, (double)inside / scale, (double)(cut + inside) / scale,
                  unlisted};
}

static bool is_multiple(double value, double scale) {
    return nearbyint(value * scale) / scale == value;
}

double add_decimals(double a, double b) {
    const double scale = 1e9;
    const bool are_short =
        fabs(a) + fabs(b) < 1e6 && is_multiple(a, scale) && is_multiple(b, scale);
    return are_short ? (nearbyint(a * scale) + nearbyint(b * scale)) / scale : a + b;
}

static double capped(double weight, double cap) {
    return MAX(MIN(weight, cap), -cap);
}

/* The largest scale at which the lifts, after rounding, and the repulsion of all pairs fit. */
static double largest_scale(const Graph *graph, const double *exact, double missing, double cap) {
    missing = capped(missing, cap);
    double total = fabs(missing);
    for (int64_t i = 0; i < arc_count(graph); i++)
        total += fabs(capped(exact[i], cap) - missing) / 2;
    const double n = graph->n, room = MAX_TOTAL_LIFT - (double)arc_count(graph) - 2;
    return fmin(fmin(room / total, 0x1p61 / (n * n * fabs(missing))), 0x1p900);
}

/* 0 if no power of ten up to `limit` makes every weight whole. */
static double decimal_scale(const Graph *graph, const double *exact, double missing, double limit) {
    double scale = 1;
    limit = MIN(limit, 1e22);
    for (int64_t i = -1; i < arc_count(graph) && scale <= limit; i++)
        while (scale <= limit && !is_multiple(i < 0 ? missing : exact[i], scale))
            scale *= 10;
    return scale <= limit ? scale : 0;
}

static void total_up(Graph *graph) {
    int64_t positive = 0, count = 0;
    for (int64_t i = 0; i < arc_count(graph); i++) {
        positive += MAX(graph->arcs[i].lift - graph->repulsion, 0);
        count += graph->arcs[i].lift > graph->repulsion;
    }
    graph->singleton_cost = positive / 2;
    graph->typical_weight = count ? (double)positive / (double)count : 1;
}

void assign_weights(Graph *graph, double *exact, double missing, Weights *weights) {
    const double limit = largest_scale(graph, exact, missing, INFINITY),
                 decimal = decimal_scale(graph, exact, missing, limit);
    *weights = (Weights){decimal > 0 ? decimal : ldexp(1, ilogb(limit)), missing,
                         decimal > 0 ? NULL : exact};
    double (*const make_whole)(double) = decimal > 0 ? nearbyint : trunc;
    graph->is_weighted = true;
    graph->repulsion = (int64_t)make_whole(-missing * weights->scale);
    for (int64_t i = 0; i < arc_count(graph); i++)
        graph->arcs[i].lift =
            (int32_t)((int64_t)make_whole(exact[i] * weights->scale) + graph->repulsion);
    total_up(graph);
}

int64_t count_blurred_pairs(const Graph *graph, const Weights *weights) {
    int64_t count = 0;
    for (int64_t i = 0; weights->exact && i < arc_count(graph); i++)
        count += (double)llabs(graph->arcs[i].lift - graph->repulsion) <
                 0.99 * fabs(weights->exact[i]) * weights->scale;
    return count / 2;
}

double dearest_vertex(const Graph *graph, const Weights *weights, const int32_t *labels,
                      int32_t *scratch) {
    int32_t *size = memset(scratch, 0, (size_t)graph->n * sizeof *scratch);
    for (int32_t u = 0; u < graph->n; u++)
        size[labels[u]]++;
    double dearest = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        int32_t unlisted = size[labels[u]] - 1;
        double cost = 0;
        FOR_ARCS (arc, graph, u) {
            const double weight = weights->exact[arc - graph->arcs];
            const bool together = labels[arc->to] == labels[u];
            unlisted -= together;
            cost += MAX(together ? -weight : weight, 0);
        }
        dearest = MAX(dearest, cost - unlisted * weights->missing);
    }
    return dearest;
}

bool round_for_anchor(const Graph *graph, const Weights *weights, const int32_t *anchor,
                      int32_t reach, int32_t *scratch, Rounded *rounded) {
    const double cap = reach * dearest_vertex(graph, weights, anchor, scratch);
    const double scale =
        ldexp(1, ilogb(largest_scale(graph, weights->exact, weights->missing, cap)));
    *rounded = (Rounded){*graph, scale, cap}; /* which lends it the row starts and the sizes */
    Graph *own = &rounded->graph;
    own->arena = (Arena){0};
    own->arcs = ARENA_COPY(&own->arena, graph->arcs, arc_count(graph) + 2 * (int64_t)PREFETCH_ARCS);
    if (!own->arcs)
        return false;
    own->repulsion = (int64_t)(-capped(weights->missing, cap) * scale);
    for (int32_t u = 0; u < graph->n; u++)
        for (int64_t i = graph->start[u]; i < graph->start[u + 1]; i++) {
            const double scaled = capped(weights->exact[i], cap) * scale;
            const double whole =
                anchor[u] == anchor[graph->arcs[i].to] ? floor(scaled) : ceil(scaled);
            own->arcs[i].lift = (int32_t)((int64_t)whole + own->repulsion);
        }
    total_up(own);
    return true;
}

double bound_by_anchor(const Graph *graph, const Weights *weights, const int32_t *anchor,
                       const Rounded *rounded, int64_t bound, int32_t *scratch) {
    const Graph *own = &rounded->graph;
    const int64_t gap = own->singleton_cost - clustering_gain(own, anchor, scratch) - bound;
    const Cost cost = true_cost(graph, weights, anchor, scratch);
    /* Unlisted pairs share one weight, which is rounded up also inside the clusters. */
    const double loss = (double)gap / rounded->scale +
                        (double)cost.unlisted_inside *
                            (-weights->missing - (double)own->repulsion / rounded->scale);
    return loss == 0 ? cost.total : MAX(cost.total * (1 - 1e-10) - loss * (1 + 1e-10), 0);
}
