#include "model/modularity.h"

#include "base/partition.h"
#include "model/weights.h"

#include <math.h>

/* Rounded sizes add up to about 30,000. With more vertices than this they say too little. */
enum { MAX_ROUNDED_VERTICES = 5000 };

static Status check_edges(Context *context, const Instance *instance) {
    const Graph *graph = &instance->graph;
    bool has_edge = false;
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, &instance->weights, arc);
            has_edge |= weight > 0;
            if (weight >= 0 && !is_constraint(&instance->weights, weight))
                continue;
            char buffers[2][NUMBER_NAME_SIZE];
            const Span a = vertex_name(instance, u, buffers[0]),
                       b = vertex_name(instance, arc->to, buffers[1]);
            return fail(context, CCLP_ERROR_INPUT,
                        "modularity needs finite weights of 0 or more, and the pair '%.*s', '%.*s' "
                        "has another",
                        SPAN_FORMAT(a), SPAN_FORMAT(b));
        }
    return has_edge ? CCLP_OK
                    : fail(context, CCLP_ERROR_INPUT, "a graph with no edge has no modularity");
}

Status modularity_start(Context *context, const Instance *instance, double resolution,
                        Modularity *modularity) {
    const Graph *graph = &instance->graph;
    *modularity =
        (Modularity){.instance = instance, .degree = calloc((size_t)graph->n + 1, sizeof(mpq_t))};
    mpq_inits(modularity->resolution, modularity->total, NULL);
    TRY(check_memory(context, modularity->degree));
    TRY(check_edges(context, instance));
    set_decimal(modularity->resolution, resolution);
    mpq_t weight;
    mpq_init(weight);
    for (int32_t u = 0; u < graph->n; u++) {
        mpq_ptr sum = modularity->degree[modularity->degree_count++];
        mpq_init(sum);
        mpq_set_si(sum, graph->is_weighted ? 0 : degree(graph, u), 1);
        for (int64_t i = graph->start[u]; graph->is_weighted && i < graph->start[u + 1]; i++) {
            exact_weight(graph, &instance->weights, &graph->arcs[i], weight);
            mpq_add(sum, sum, weight);
        }
        mpq_add(modularity->total, modularity->total, sum);
    }
    mpq_div_2exp(modularity->total, modularity->total, 1);
    mpq_clear(weight);
    return CCLP_OK;
}

void modularity_free(Modularity *modularity) {
    if (!modularity->instance)
        return;
    while (modularity->degree_count)
        mpq_clear(modularity->degree[--modularity->degree_count]);
    free(modularity->degree);
    mpq_clears(modularity->resolution, modularity->total, NULL);
    modularity->instance = NULL;
}

/* g a b / 2m, which the null model expects between degrees a and b. */
static void expect(const Modularity *modularity, mpq_srcptr a, mpq_srcptr b, mpq_t expected) {
    mpq_mul(expected, a, b);
    mpq_mul(expected, expected, modularity->resolution);
    mpq_div(expected, expected, modularity->total);
    mpq_div_2exp(expected, expected, 1);
}

bool modularity_cost(const Modularity *modularity, const int32_t *labels, mpq_t cost) {
    const Graph *graph = &modularity->instance->graph;
    Arena arena = {0};
    const Groups clusters = group_by_label(&arena, labels, graph->n, graph->n);
    const bool allocated = !arena.failed;
    mpq_t volume, term;
    mpq_inits(volume, term, NULL);
    mpq_set_ui(cost, 0, 1);
    for (int32_t c = 0; allocated && c < graph->n; c++) {
        mpq_set_ui(volume, 0, 1);
        for (int32_t i = 0; i < group_size(&clusters, c); i++) {
            const int32_t u = group_items(&clusters, c)[i];
            mpq_add(volume, volume, modularity->degree[u]);
            FOR_ARCS (arc, graph, u) {
                if (labels[arc->to] == c)
                    continue;
                exact_weight(graph, &modularity->instance->weights, arc, term);
                mpq_add(cost, cost, term);
            }
        }
        expect(modularity, volume, volume, term);
        mpq_add(cost, cost, term);
    }
    mpq_div(cost, cost, modularity->total);
    mpq_div_2exp(cost, cost, 1);
    mpq_clears(volume, term, NULL);
    arena_free(&arena);
    return allocated;
}

bool modularity_real_graph(const Modularity *modularity, RealGraph *real) {
    const Graph *graph = &modularity->instance->graph;
    Weights weights = modularity->instance->weights;
    weights.missing = 0;
    if (!real_graph_of(real, graph, &weights))
        return false;
    /* Sizes as shares of 2m keep their products in range, whatever the weights' magnitude. */
    const double total = 2 * mpq_get_d(modularity->total);
    real->repulsion = mpq_get_d(modularity->resolution) * total;
    for (int32_t u = 0; u < graph->n; u++)
        real->size[u] = mpq_get_d(modularity->degree[u]) / total;
    return true;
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
static bool choose_exact_sizes(const Modularity *modularity, WholeModularity *whole, mpq_t grain,
                               mpq_t term) {
    Graph *graph = &whole->instance->graph;
    find_grain(modularity->instance, grain, term);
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
        mpq_div(term, modularity->degree[u], grain);
        graph->size[u] = (int32_t)MAX(mpz_get_si(mpq_numref(term)), 1);
    }
    return true;
}

/* Sizes are rounded down, but to no less than 1. Returns the most that those raised can add to a
 * clustering's repulsion. */
static int64_t choose_rounded_sizes(const Modularity *modularity, WholeModularity *whole) {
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
        const double size =
            mpq_get_d(modularity->degree[u]) / total * sqrt(units * resolution / 2) * (1 - 1e-9);
        sizes += graph->size[u] = whole->is_coarse ? 1 : (int32_t)MAX(size, 1);
        raised += size < 1 && mpq_sgn(modularity->degree[u]);
    }
    return graph->repulsion * raised * sizes;
}

static void set_lifts(const Modularity *modularity, const WholeModularity *whole, mpq_t weight,
                      mpq_t expected) {
    const Instance *instance = modularity->instance;
    Graph *graph = &whole->instance->graph;
    for (int32_t u = 0; u < graph->n; u++)
        for (int64_t i = graph->start[u]; i < graph->start[u + 1]; i++) {
            const int32_t v = graph->arcs[i].to;
            if (v < u) {
                graph->arcs[i].lift = find_arc(graph, v, u)->lift;
                continue;
            }
            exact_weight(&instance->graph, &instance->weights, &instance->graph.arcs[i], weight);
            expect(modularity, modularity->degree[u], modularity->degree[v], expected);
            mpq_sub(weight, weight, expected);
            mpq_mul(weight, weight, whole->scale);
            mpz_cdiv_q(mpq_numref(expected), mpq_numref(weight), mpq_denref(weight));
            graph->arcs[i].lift = (int32_t)(mpz_get_si(mpq_numref(expected)) +
                                            graph->repulsion * pair_size(graph, u, v));
        }
    total_up(graph);
}

bool modularity_in_whole_numbers(const Modularity *modularity, WholeModularity *whole) {
    const Graph *given = &modularity->instance->graph;
    int32_t *identity = calloc((size_t)given->n, sizeof *identity);
    whole->instance = calloc(1, sizeof *whole->instance);
    if (identity)
        fill_identity(identity, given->n);
    const bool allocated = identity && whole->instance &&
                           graph_contract(&whole->instance->graph, given, identity, given->n) &&
                           modularity_cost(modularity, identity, whole->offset);
    free(identity);
    if (!allocated)
        return false;
    Graph *graph = &whole->instance->graph;
    mpq_t a, b;
    mpq_inits(a, b, NULL);
    whole->is_exact = choose_exact_sizes(modularity, whole, a, b);
    const int64_t excess = whole->is_exact ? 0 : choose_rounded_sizes(modularity, whole);
    graph->is_weighted = true;
    set_lifts(modularity, whole, a, b);
    whole->instance->weights = (Weights){.missing = -(double)graph->repulsion, .scale = 1};
    mpq_mul(whole->unit, whole->scale, modularity->total);
    mpq_inv(whole->unit, whole->unit);
    mpq_set_si(a, graph->singleton_cost + excess, 1);
    mpq_mul(a, a, whole->unit);
    mpq_sub(whole->offset, whole->offset, a);
    mpq_clears(a, b, NULL);
    return true;
}
