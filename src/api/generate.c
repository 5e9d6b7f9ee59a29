/* `generate`: an instance of a family, with any known solution. */
#include "api/outputs.h"
#include "base/partition.h"
#include "base/settings.h"
#include "generate/families.h"
#include "io/graph/graph_writers.h"
#include "model/reading.h"

static Status write_clustering(const Builder *builder, const Instance *instance, const char *path) {
    int32_t *labels = calloc(2 * (size_t)builder->n + 1, sizeof *labels);
    TRY(check_memory(builder->context, labels));
    fill_identity(labels, builder->n);
    FOR_SETS (set, &builder->z) {
        for (int32_t i = 0; i < set->count; i++)
            labels[set_members(&builder->z, set)[i]] = set_members(&builder->z, set)[0];
    }
    (void)renumber_labels(labels, builder->n, labels + builder->n);
    const Status status = cclp_labels_write(builder->context, instance, labels, NULL, path);
    free(labels);
    return status;
}

static Status build(Builder *builder, const Family *family) {
    const Options *options = &builder->context->options;
    Instance *base = NULL;
    if (family->takes_base && options->base)
        TRY(cclp_graph_read(builder->context, options->base, &base));
    builder->base = base ? &base->graph : NULL;
    const Status status = family->build(builder, options);
    cclp_graph_free(base);
    return status;
}

/* No option for reading applies, and the vertices count from 1, as in the PACE format. */
static Status make_instance(const Builder *builder, Instance *graph) {
    Input *input = graph->input = calloc(1, sizeof *input);
    TRY(check_memory(builder->context, input));
    input->vertices = builder->n;
    input->asked = input->used = (Reading){SAID_NO, SAID_NO, -1, NAN};
    graph->id_columns[0] = graph->id_columns[1] = -1;
    const PairList pairs = {builder->n, builder->endpoints.data, NULL,
                            (int64_t)builder->endpoints.size / 2, .missing = -1};
    return build_from_pairs(builder->context, &pairs, &(PairCounts){0}, graph);
}

static Status deliver(Builder *builder, Instance *graph, cclp_solution **solution) {
    Context *context = builder->context;
    TRY(make_instance(builder, graph));
    if (context->options.output)
        TRY(write_pace_file(context, graph, context->options.output));
    if (context->options.clustering)
        TRY(write_clustering(builder, graph, context->options.clustering));
    if (!solution)
        return CCLP_OK;
    *solution = malloc(sizeof **solution);
    TRY(check_memory(context, *solution));
    **solution = (cclp_solution){builder->n, builder->z};
    builder->z = (SetList){0};
    return CCLP_OK;
}

static void builder_free(Builder *builder) {
    VECTOR_FREE(builder->endpoints);
    sets_free(&builder->z);
}

cclp_status cclp_generate(cclp_context *context, const char *family, cclp_graph **graph,
                          cclp_solution **solution) {
    *graph = NULL;
    if (solution)
        *solution = NULL;
    TRY(CHECK_OUTPUTS(context, SOURCES(file_id(context->options.base)),
                      AS_ROWS(context->options.output), AS_ROWS(context->options.clustering)));
    const Family *kind = find_family(family);
    if (!kind)
        return fail(context, CCLP_ERROR_INPUT,
                    "unknown family '%s'; there are line-graph, planted, gnp, power-law, star, "
                    "hypergraph-yes and hypergraph-no",
                    family);
    if (solution && kind->known == KNOWN_NOTHING)
        return fail(context, CCLP_ERROR_INPUT, "%s has no known solution; 'lp' computes one",
                    family);
    if (context->options.clustering && kind->known != KNOWN_CLUSTERING)
        return fail(context, CCLP_ERROR_INPUT, "%s has no planted clustering", family);
    TRY(refuse_options(context, kind->idle_options, "a family that has it"));
    TRY(refuse_idle(context, context->options.base && !kind->takes_base, "base",
                    "the family line-graph"));
    SCOPED(builder_free)
    Builder builder = {context, random_stream((uint64_t)context->options.seed, 0, 0)};
    TRY(build(&builder, kind));
    *graph = calloc(1, sizeof **graph);
    TRY(check_memory(context, *graph));
    const Status status = deliver(&builder, *graph, solution);
    if (status != CCLP_OK) {
        cclp_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}
