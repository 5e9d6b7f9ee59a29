#include "model/whole_modularity.h"

#include "base/partition.h"
#include "model/cost.h"
#include "model/weights.h"

#include <math.h>

/* Rounded sizes add up to about 30,000. With more vertices than this they say too little. */
enum { MAX_ROUNDED_VERTICES = 5000 };

/* Exact degrees are slow to make, so a plain graph does without them. */
typedef struct {
    Context *context;
    const Modularity *modularity;
    double *near; /* each degree, to within a last place */
    mpq_t *exact;
    int32_t exact_count;
} Degrees;

static void find_degrees(Degrees *degrees) {
    const Instance *instance = degrees->modularity->instance;
    const Graph *graph = &instance->graph;
    for (int32_t u = 0; u < graph->n && !stops_at(degrees->context, u); u++) {
        degrees->near[u] = degree(graph, u);
        if (!graph->is_weighted)
            continue;
        ExactSum sum;
        sum_start(&sum);
        FOR_ARCS (arc, graph, u) {
            sum_add_weight(&sum, graph, &instance->weights, arc);
        }
        mpq_init(degrees->exact[degrees->exact_count++]);
        sum_finish(&sum, degrees->exact[u]);
        degrees->near[u] = mpq_get_d(degrees->exact[u]);
    }
}

static void exact_degree(const Degrees *degrees, int32_t u, mpq_t degree) {
    if (degrees->exact_count)
        mpq_set(degree, degrees->exact[u]);
    else
        mpq_set_d(degree, degrees->near[u]);
}

/* The largest number of which every weight is a whole multiple. */
static void find_grain(const Instance *instance, mpq_t grain, mpq_t weight) {
    mpq_set_ui(grain, !instance->graph.is_weighted, 1);
    for (int64_t i = 0; instance->graph.is_weighted && i < arc_count(&instance->graph); i++) {
        exact_weight(&instance->graph, &instance->weights, &instance->graph.arcs[i], weight);
        mpz_gcd(mpq_numref(grain), mpq_numref(grain), mpq_numref(weight));
        mpz_lcm(mpq_denref(grain), mpq_denref(grain), mpq_denref(weight));
    }
}

/* For g = p / q, a size is a degree in grains, the repulsion is p, and the scale 2mq / grain^2. */
static bool choose_exact_sizes(const Degrees *degrees, WholeModularity *whole, mpq_t grain,
                               mpq_t term) {
    const Modularity *modularity = degrees->modularity;
    const Instance *instance = modularity->instance;
    Graph *graph = &whole->instance->graph;
    double edges = 0; /* each is at least one grain */
    for (int64_t i = 0; i < arc_count(graph); i++)
        edges += true_weight(&instance->graph, &instance->weights, &instance->graph.arcs[i]) > 0;
    if (edges * edges / 2 > MAX_TOTAL_LIFT)
        return false;
    find_grain(instance, grain, term);
    mpq_set_z(whole->scale, mpq_denref(modularity->resolution));
    mpq_mul_2exp(whole->scale, whole->scale, 1);
    mpq_div(term, modularity->total, grain);
    mpq_mul(whole->scale, whole->scale, term);
    mpq_mul(term, whole->scale, term);
    if (mpq_cmp_si(term, MAX_TOTAL_LIFT, 1) > 0 ||
        mpz_cmp_si(mpq_numref(modularity->resolution), MAX_TOTAL_LIFT) > 0)
        return false;
    mpq_div(whole->scale, whole->scale, grain);
    graph->repulsion = mpz_get_si(mpq_numref(modularity->resolution));
    for (int32_t u = 0; u < graph->n; u++) {
        exact_degree(degrees, u, term);
        mpq_div(term, term, grain);
        graph->size[u] = (int32_t)MAX(mpz_get_si(mpq_numref(term)), 1);
    }
    return true;
}

/* Sizes are rounded down, but to no less than 1. Returns the most that those raised can add to a
 * clustering's repulsion. */
static int64_t choose_rounded_sizes(const Degrees *degrees, WholeModularity *whole) {
    const Modularity *modularity = degrees->modularity;
    Graph *graph = &whole->instance->graph;
    const double resolution = mpq_get_d(modularity->resolution),
                 total = mpq_get_d(modularity->total),
                 units =
                     floor(0.9 * (double)(MAX_TOTAL_LIFT - arc_count(graph)) / (1 + resolution));
    mpq_set_d(whole->scale, units);
    mpq_div(whole->scale, whole->scale, modularity->total);
    whole->is_coarse = graph->n > MAX_ROUNDED_VERTICES;
    graph->repulsion = !whole->is_coarse;
    int64_t raised = 0, sizes = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        const double size = degrees->near[u] / total * sqrt(units * resolution / 2) * (1 - 1e-9);
        sizes += graph->size[u] = whole->is_coarse ? 1 : (int32_t)MAX(size, 1);
        raised += size < 1 && degrees->near[u] > 0;
    }
    return graph->repulsion * raised * sizes;
}

/* The scale times A(u, v) - g k(u) k(v) / 2m, rounded up. */
static int64_t exact_pair(const Degrees *degrees, const WholeModularity *whole, int32_t u,
                          const Arc *arc) {
    const Modularity *modularity = degrees->modularity;
    mpq_t weight, expected;
    mpq_inits(weight, expected, NULL);
    exact_degree(degrees, u, expected);
    exact_degree(degrees, arc->to, weight);
    mpq_mul(expected, expected, weight);
    mpq_mul(expected, expected, modularity->resolution);
    mpq_div(expected, expected, modularity->total);
    mpq_div_2exp(expected, expected, 1);
    exact_weight(&modularity->instance->graph, &modularity->instance->weights, arc, weight);
    mpq_sub(weight, weight, expected);
    mpq_mul(weight, weight, whole->scale);
    mpz_cdiv_q(mpq_numref(expected), mpq_numref(weight), mpq_denref(weight));
    const int64_t rounded = mpz_get_si(mpq_numref(expected));
    mpq_clears(weight, expected, NULL);
    return rounded;
}

static void set_lifts(const Degrees *degrees, const WholeModularity *whole) {
    const Instance *instance = degrees->modularity->instance;
    Graph *graph = &whole->instance->graph;
    const double scale = mpq_get_d(whole->scale), total = mpq_get_d(degrees->modularity->total),
                 resolution = mpq_get_d(degrees->modularity->resolution);
    for (int32_t u = 0; u < graph->n && !stops_at(degrees->context, u); u++)
        FOR_ARCS (arc, &instance->graph, u) {
            const double weight = scale * true_weight(&instance->graph, &instance->weights, arc),
                         expected = scale * degrees->near[u] * resolution *
                                    (degrees->near[arc->to] / total / 2),
                         scaled = weight - expected;
            /* Doubles decide, unless the result is within reach of their error from a whole number.
             */
            const bool is_clear = isnormal(total) && fabs(scaled - nearbyint(scaled)) >
                                                         1e-12 * (weight + expected + 1);
            graph->arcs[arc - instance->graph.arcs].lift =
                (int32_t)((is_clear ? (int64_t)ceil(scaled) : exact_pair(degrees, whole, u, arc)) +
                          graph->repulsion * pair_size(graph, u, arc->to));
        }
}

/* `whole->offset` holds the cost of the singletons. */
static void set_weights(const Degrees *degrees, WholeModularity *whole) {
    Graph *graph = &whole->instance->graph;
    mpq_t a, b;
    mpq_inits(a, b, NULL);
    whole->is_exact = choose_exact_sizes(degrees, whole, a, b);
    const int64_t excess = whole->is_exact ? 0 : choose_rounded_sizes(degrees, whole);
    graph->is_weighted = true;
    set_lifts(degrees, whole);
    total_up(graph);
    whole->instance->weights = (Weights){.missing = -(double)graph->repulsion, .scale = 1};
    mpq_mul(whole->unit, whole->scale, degrees->modularity->total);
    mpq_inv(whole->unit, whole->unit);
    mpq_set_si(a, graph->singleton_cost + excess, 1);
    mpq_mul(a, a, whole->unit);
    mpq_sub(whole->offset, whole->offset, a);
    mpq_clears(a, b, NULL);
}

bool modularity_in_whole_numbers(Context *context, const Modularity *modularity,
                                 WholeModularity *whole) {
    const Graph *given = &modularity->instance->graph;
    SCOPED(arena_free) Arena arena = {0};
    int32_t *identity = ARENA_NEW(&arena, int32_t, given->n);
    Degrees degrees = {.context = context,
                       .modularity = modularity,
                       .near = ARENA_NEW(&arena, double, given->n),
                       .exact = ARENA_NEW(&arena, mpq_t, given->is_weighted ? given->n : 0)};
    bool allocated = !arena.failed && (whole->instance = calloc(1, sizeof *whole->instance));
    if (allocated) {
        fill_identity(identity, given->n);
        find_degrees(&degrees);
    }
    if (allocated && !should_stop(context)) {
        allocated = graph_contract(&whole->instance->graph, given, identity, given->n) &&
                    modularity_cost(modularity, identity, whole->offset);
        if (allocated && !should_stop(context))
            set_weights(&degrees, whole);
    }
    if (should_stop(context)) {
        instance_free(whole->instance);
        whole->instance = NULL;
    }
    while (degrees.exact_count)
        mpq_clear(degrees.exact[--degrees.exact_count]);
    return allocated;
}
