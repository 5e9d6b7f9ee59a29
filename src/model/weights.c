#include "model/weights.h"

#include <math.h>

static bool is_multiple(double value, double scale) {
    return nearbyint(value * scale) / scale == value;
}

static const double SHORT_SCALE = 1e9;

bool are_short_decimals(double a, double b) {
    return fabs(a) + fabs(b) < 1e6 && is_multiple(a, SHORT_SCALE) && is_multiple(b, SHORT_SCALE);
}

double add_decimals(double a, double b) {
    return are_short_decimals(a, b)
               ? (nearbyint(a * SHORT_SCALE) + nearbyint(b * SHORT_SCALE)) / SHORT_SCALE
               : a + b;
}

static double capped(double weight, double cap) {
    return MAX(MIN(weight, cap), -cap);
}

double largest_scale(const Graph *graph, const Weights *weights, double cap) {
    const double missing = capped(weights->missing, cap);
    double total = fabs(missing), n = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        n += graph->size[u];
        FOR_ARCS (arc, graph, u) {
            total += fabs(capped(true_weight(graph, weights, arc), cap) -
                          missing * (double)pair_size(graph, u, arc->to)) /
                     2;
        }
    }
    const double room = MAX_TOTAL_LIFT - (double)arc_count(graph) - 2;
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

void total_up(Graph *graph) {
    int64_t positive = 0, count = 0;
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            positive += MAX(arc_weight(graph, u, arc), 0);
            count += arc_weight(graph, u, arc) > 0;
        }
    graph->singleton_cost = positive / 2;
    graph->typical_weight = count ? (double)positive / (double)count : 1;
}

/* A repeated pair whose double only comes near its weight is no short decimal. */
static bool has_inexact_double(const Weights *weights) {
    mpq_t decimal;
    mpq_init(decimal);
    bool differs = false;
    for (size_t i = 0; !differs && i < weights->joined_count; i++) {
        set_decimal(decimal, nearest_double(weights->joined[i].exact));
        differs = !mpq_equal(decimal, weights->joined[i].exact);
    }
    mpq_clear(decimal);
    return differs;
}

/* A decimal lies on either side of its double, so a double that scales to a whole number may stand
 * for a little less. */
static int64_t toward_zero(double weight, double scale, bool is_inexact) {
    const double scaled = weight * scale, whole = trunc(scaled);
    if (whole != scaled || whole == 0)
        return (int64_t)whole;
    mpq_t decimal, binary;
    mpq_inits(decimal, binary, NULL);
    set_decimal(decimal, fabs(weight));
    mpq_set_d(binary, fabs(weight));
    const bool is_less = is_inexact || mpq_cmp(decimal, binary) < 0;
    mpq_clears(decimal, binary, NULL);
    return (int64_t)(whole - copysign(is_less, whole));
}

void assign_weights(Graph *graph, Weights *weights, int threads) {
    const double limit = largest_scale(graph, weights, INFINITY),
                 decimal = has_inexact_double(weights)
                               ? 0
                               : decimal_scale(graph, weights->listed, weights->missing, limit);
    const bool rounds = weights->are_rounded = decimal == 0;
    const double scale = weights->scale = rounds ? ldexp(1, ilogb(limit)) : decimal;
    graph->is_weighted = true;
    graph->repulsion =
        rounds ? toward_zero(-weights->missing, scale, false) : llrint(-weights->missing * scale);
#pragma omp parallel for num_threads(threads) schedule(dynamic, 1024)
    for (int32_t u = 0; u < graph->n; u++)
        for (Arc *arc = graph->arcs + graph->start[u]; arc < graph->arcs + graph->start[u + 1];
             arc++) {
            const double weight = true_weight(graph, weights, arc);
            arc->lift =
                (int32_t)(graph->repulsion * pair_size(graph, u, arc->to) +
                          (rounds ? toward_zero(weight, scale, is_joined(graph, weights, arc))
                                  : llrint(weight * scale)));
        }
    total_up(graph);
}

int64_t count_blurred_pairs(const Graph *graph, const Weights *weights) {
    int64_t count = 0;
    for (int64_t i = 0; weights->are_rounded && i < arc_count(graph); i++)
        count += (double)llabs(graph->arcs[i].lift - graph->repulsion) <
                 0.99 * fabs(weights->listed[i]) * weights->scale;
    return count / 2;
}
