#include "api/posed.h"

#include "io/table/tags_file.h"
#include "model/cost.h"
#include "model/quotas.h"
#include "model/reweigh.h"

#include <math.h>
#include <string.h>

/* Vertices that were added to the table's are free. */
static Status tag_by_columns(Context *context, const Instance *graph, Tags *tags) {
    for (size_t u = 0; u < (size_t)graph->graph.n; u++)
        TRY(check_memory(context,
                         VECTOR_PUSH(tags->of_record,
                                     u < graph->source_of.size ? graph->source_of.data[u] : -1)));
    return CCLP_OK;
}

static Status tag_by_prefix(Context *context, const Instance *graph, Tags *tags) {
    for (int32_t u = 0; u < graph->graph.n; u++) {
        char buffer[NUMBER_NAME_SIZE];
        const Span name = vertex_name(graph, u, buffer);
        const char *colon = memchr(name.text, ':', name.length);
        if (!colon)
            return fail(context, CCLP_ERROR_INPUT,
                        "one-per-source: the vertex '%.*s' is not named SOURCE:ID; "
                        "see the options two-tables and sources",
                        SPAN_FORMAT(name));
        const int32_t tag = names_add(&tags->names, (Span){name.text, (size_t)(colon - name.text)});
        TRY(check_memory(context, tag >= 0 && VECTOR_PUSH(tags->of_record, tag)));
    }
    return CCLP_OK;
}

/* Sources are numbered by their first vertices, so that the file's order changes no hash. */
static Status set_sources(Context *context, const Tags *tags, Posed *posed) {
    Graph *graph = &posed->instance.graph;
    uint64_t *bit_of = ARENA_NEW(&posed->arena, uint64_t, tags->of_record.size);
    graph->sources = ARENA_NEW(&posed->arena, uint64_t, graph->n);
    TRY(check_memory(context, !posed->arena.failed));
    int32_t count = 0, free_vertices = 0;
    for (size_t u = 0; u < MIN(tags->of_record.size, (size_t)graph->n); u++) {
        const int32_t tag = tags->of_record.data[u];
        free_vertices += tag < 0;
        if (tag < 0)
            continue;
        if (!bit_of[tag] && count == MAX_SOURCES)
            return fail(context, CCLP_ERROR_INPUT, "the vertices have more than %d sources",
                        MAX_SOURCES);
        if (!bit_of[tag])
            bit_of[tag] = (uint64_t)1 << count++;
        graph->sources[u] = bit_of[tag];
    }
    posed->instance.quotas.sources = count;
    if (!free_vertices) /* which tells pricing how far to look */
        graph->max_size = graph->max_size ? MIN(graph->max_size, count) : count;
    return CCLP_OK;
}

Status pose_quotas(Context *context, const Instance *graph, Posed *posed) {
    const Options *options = &context->options;
    const bool has_sources = options->sources || options->one_per_source;
    *posed = (Posed){.instance = *graph};
    if (!has_sources && !options->max_size)
        return CCLP_OK;
    if (options->objective == OBJECTIVE_MODULARITY)
        return fail(context, CCLP_ERROR_INPUT,
                    "modularity takes no sources or max-size; the objective cpm does");
    if (options->sources && options->one_per_source)
        return fail(context, CCLP_ERROR_INPUT, "give sources or one-per-source, and not both");
    posed->instance.graph.max_size = posed->instance.quotas.max_size = (int32_t)options->max_size;
    if (!has_sources || !graph->graph.n)
        return CCLP_OK;
    SCOPED(tags_free) Tags tags = {0};
    TRY(options->sources
            ? read_tags_file(context, graph, options->sources, TAG_SOURCE, &tags)
            : (graph->source_of.size ? tag_by_columns : tag_by_prefix)(context, graph, &tags));
    return set_sources(context, &tags, posed);
}

/* Takes the graph and the weights of `other`, unless that is NULL, and keeps names and quotas. */
static void take_weights(const Instance *other, Instance *own) {
    if (!other)
        return;
    Graph graph = other->graph;
    graph.max_size = own->graph.max_size;
    graph.sources = own->graph.sources;
    own->graph = graph;
    own->weights = other->weights;
    own->listed_as_missing = other->listed_as_missing;
    own->plus_edges = other->plus_edges;
}

static Status apply_objective(Context *context, Posed *posed) {
    if (context->options.objective != OBJECTIVE_CPM)
        return CCLP_OK;
    TRY(with_potts_weights(context, &posed->instance, resolution_of(&context->options),
                           &posed->reweighted));
    take_weights(posed->reweighted, &posed->instance);
    return CCLP_OK;
}

Status pose(Context *context, const Instance *graph, Posed *posed) {
    const Options *options = &context->options;
    *posed = (Posed){0};
    TRY(refuse_idle(context,
                    !isnan(options->resolution) && options->objective == OBJECTIVE_DISAGREEMENTS,
                    "resolution", "--objective modularity or cpm"));
    TRY(check_objective(context, graph, (Objective)options->objective));
    TRY(pose_quotas(context, graph, posed));
    return apply_objective(context, posed);
}

Status pose_again(Context *context, const Posed *with_quotas, Reading reading, Posed *posed) {
    *posed = (Posed){.instance = with_quotas->instance};
    TRY(read_again(context, &with_quotas->instance, reading, &posed->reading, &posed->read_again));
    take_weights(posed->read_again, &posed->instance);
    return apply_objective(context, posed);
}

void posed_free(Posed *posed) {
    instance_free(posed->read_again);
    instance_free(posed->reweighted);
    arena_free(&posed->arena);
    *posed = (Posed){0};
}

/* The weight inside the clusters is all positive weight less the cost. Must-links weigh nothing. */
static double potts_quality(const Instance *instance, mpq_srcptr cost) {
    const Graph *graph = &instance->graph;
    ExactSum sum;
    sum_start(&sum);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, &instance->weights, arc);
            if (arc->to > u && weight > 0 && !is_constraint(&instance->weights, weight))
                sum_add_weight(&sum, graph, &instance->weights, arc);
        }
    mpq_t loss;
    mpq_init(loss);
    sum_finish(&sum, loss);
    mpq_sub(loss, cost, loss);
    const double value = 0 - signed_round_down(loss); /* so that no bound is lowered */
    mpq_clear(loss);
    return value;
}

json_t *add_quota_figures(const Instance *instance, json_t *figures) {
    return !has_quotas(&instance->graph)
               ? figures
               : merge_figures(figures, json_pack("{si si}", "max_size", instance->quotas.max_size,
                                                  "sources", instance->quotas.sources));
}

json_t *add_potts_figures(const Context *context, const Instance *instance, mpq_srcptr cost,
                          mpq_srcptr bound, json_t *figures) {
    if (context->options.objective != OBJECTIVE_CPM)
        return figures;
    return merge_figures(figures,
                         json_pack("{sf so*}", "cpm", potts_quality(instance, cost), "cpm_bound",
                                   bound ? json_real(potts_quality(instance, bound)) : NULL));
}
