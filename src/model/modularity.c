#include "model/modularity.h"

#include "base/partition.h"
#include "model/cost.h"
#include "model/reading.h"

static Status refuse_negative_pair(Context *context, const Instance *instance, int32_t u,
                                   int32_t v) {
    char buffers[2][NUMBER_NAME_SIZE];
    const Span a = vertex_name(instance, u, buffers[0]), b = vertex_name(instance, v, buffers[1]);
    return fail(context, CCLP_ERROR_INPUT,
                "modularity needs finite weights, and none that is negative, unlike that of the "
                "pair '%.*s', "
                "'%.*s'; --signs%s keeps just the +edges",
                SPAN_FORMAT(a), SPAN_FORMAT(b),
                instance->input && !isnan(instance->input->used.threshold) ? "" : " --threshold 0");
}

static Status check_edges(Context *context, const Instance *instance) {
    const Graph *graph = &instance->graph;
    const IntVector *negative = &instance->listed_as_missing;
    if (negative->size)
        return refuse_negative_pair(context, instance, negative->data[0], negative->data[1]);
    bool has_edge = false;
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, &instance->weights, arc);
            has_edge |= weight > 0;
            if (weight >= 0 && !is_constraint(&instance->weights, weight))
                continue;
            return refuse_negative_pair(context, instance, u, arc->to);
        }
    return has_edge ? CCLP_OK
                    : fail(context, CCLP_ERROR_INPUT, "a graph with no edge has no modularity");
}

Status modularity_start(Context *context, const Instance *instance, double resolution,
                        Modularity *modularity) {
    const Graph *graph = &instance->graph;
    *modularity = (Modularity){.instance = instance};
    mpq_inits(modularity->resolution, modularity->total, NULL);
    TRY(check_edges(context, instance));
    set_decimal(modularity->resolution, resolution);
    ExactSum total;
    sum_start(&total);
    total.digits = graph->is_weighted ? 0 : arc_count(graph) / 2;
    for (int32_t u = 0; graph->is_weighted && u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (arc->to < u)
                sum_add_weight(&total, graph, &instance->weights, arc);
        }
    sum_finish(&total, modularity->total);
    return CCLP_OK;
}

void modularity_free(Modularity *modularity) {
    if (modularity->instance)
        mpq_clears(modularity->resolution, modularity->total, NULL);
    modularity->instance = NULL;
}

/* Adds u's degree to `volume`, and the weight that leaves its cluster to `cut`. */
static void add_vertex(const Instance *instance, const int32_t *labels, int32_t u, ExactSum *volume,
                       ExactSum *cut) {
    const Graph *graph = &instance->graph;
    FOR_ARCS (arc, graph, u) {
        const bool is_cut = labels[arc->to] != labels[u];
        if (!graph->is_weighted) {
            volume->digits++;
            cut->digits += is_cut;
            continue;
        }
        sum_add_weight(volume, graph, &instance->weights, arc);
        if (is_cut)
            sum_add_weight(cut, graph, &instance->weights, arc);
    }
}

/* The cost is (cut + g * squares / 2m) / 2m, where each cut edge counts from both ends. */
bool modularity_cost(const Modularity *modularity, const int32_t *labels, mpq_t cost) {
    const int32_t n = modularity->instance->graph.n;
    SCOPED(arena_free) Arena arena = {0};
    const Groups clusters = group_by_label(&arena, labels, n, n);
    const bool allocated = !arena.failed;
    ExactSum volume, squares, cut;
    sum_start(&volume);
    sum_start(&squares);
    sum_start(&cut);
    for (int32_t c = 0; allocated && c < n; c++) {
        for (int32_t i = 0; i < group_size(&clusters, c); i++)
            add_vertex(modularity->instance, labels, group_items(&clusters, c)[i], &volume, &cut);
        sum_move_square(&squares, &volume);
    }
    mpq_t term;
    mpq_init(term);
    sum_finish(&volume, term);
    sum_finish(&squares, cost);
    sum_finish(&cut, term);
    mpq_mul(cost, cost, modularity->resolution);
    mpq_div(cost, cost, modularity->total);
    mpq_div_2exp(cost, cost, 1);
    mpq_add(cost, cost, term);
    mpq_div(cost, cost, modularity->total);
    mpq_div_2exp(cost, cost, 1);
    mpq_clear(term);
    return allocated;
}

bool modularity_real_graph(const Modularity *modularity, int threads, RealGraph *real) {
    Weights weights = modularity->instance->weights;
    weights.missing = 0;
    if (!real_graph_of(real, &modularity->instance->graph, &weights, threads))
        return false;
    /* Sizes as shares of 2m keep their products in range, whatever the weights' magnitude. */
    const double total = 2 * mpq_get_d(modularity->total);
    real->repulsion = mpq_get_d(modularity->resolution) * total;
    for (int32_t u = 0; u < real->n; u++) {
        double degree = 0;
        FOR_REAL_ARCS (arc, real, u) {
            degree += arc->lift;
        }
        real->size[u] = degree / total;
    }
    return true;
}
