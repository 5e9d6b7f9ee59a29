/* `precluster`: the paper's atoms and admissible edges. */
#include "base/partition.h"
#include "io/graph_formats.h"
#include "model/result.h"
#include "reduce/admissible.h"
#include "reduce/atoms.h"
#include "search/search.h"

typedef struct {
    Context *context;
    const Instance *instance;
    Graph atoms;
    Groups members;
    Admissible admissible;
    Arena arena;
} PreclusterJob;

static Status write_admissible(const PreclusterJob *job, const char *path) {
    OutputFile file;
    TRY(output_open(job->context, path, &file));
    const Groups *members = &job->members;
    for (size_t pair = 0; pair < job->admissible.pairs.size; pair += 2) {
        const int32_t a = job->admissible.pairs.data[pair],
                      b = job->admissible.pairs.data[pair + 1];
        for (int32_t i = members->start[a]; i < members->start[a + 1]; i++)
            for (int32_t j = members->start[b]; j < members->start[b + 1]; j++) {
                output_vertex(&file, job->instance, members->items[i], ' ');
                output_vertex(&file, job->instance, members->items[j], '\n');
            }
    }
    return output_close(&file);
}

static Status run(PreclusterJob *job, Result **result) {
    Context *context = job->context;
    const Options *options = &context->options;
    const Graph *graph = &job->instance->graph;
    int32_t *labels = ARENA_NEW(&job->arena, int32_t, graph->n),
            *atom = ARENA_NEW(&job->arena, int32_t, graph->n);
    TRY(check_memory(context, !job->arena.failed &&
                                  pivot_clustering(graph, (uint64_t)options->seed, labels)));
    /* Local search keeps Pivot's guarantee, and leaves cleaner clusters for atoms to form in. */
    TRY(polish_clustering(context, graph, 0, labels));
    const json_int_t start_cost = graph->singleton_cost - clustering_gain(graph, labels, atom);
    TRY(check_memory(context, find_atoms(context, graph, labels, atom)));
    const int32_t atoms = renumber_labels(atom, graph->n, labels);
    job->members = group_by_label(&job->arena, atom, graph->n, atoms);
    TRY(check_memory(context, !job->arena.failed &&
                                  graph_contract(&job->atoms, graph, atom, atoms) &&
                                  find_admissible(context, &job->atoms, options->epsilon,
                                                  options->admissible, &job->admissible)));
    const bool complete = context->stop == STOP_NONE;
    if (options->admissible && complete)
        TRY(write_admissible(job, options->admissible));
    int32_t large = 0, largest = 0;
    for (int32_t a = 0; a < atoms; a++) {
        large += job->atoms.size[a] > 1;
        largest = MAX(largest, job->atoms.size[a]);
    }
    json_t *figures = json_pack(
        "{si sf sI si si si sI sI so? ss sf}", "vertices", graph->n, "epsilon", options->epsilon,
        "start_cost", start_cost, "atoms", atoms, "non_singleton_atoms", large, "largest_atom",
        largest, "atoms_cost", (json_int_t)job->atoms.singleton_cost, "similar_pairs",
        (json_int_t)job->admissible.similar_pairs, "admissible_edges",
        complete ? json_integer(job->admissible.admissible) : NULL, "stop_reason",
        stop_reason(context, "done"), "seconds", elapsed_seconds(context));
    return result_new(context, figures, atom, graph->n, result);
}

cclp_status cclp_precluster(cclp_context *context, const cclp_graph *graph, cclp_result **result) {
    *result = NULL;
    begin_job(context);
    PreclusterJob job = {context, graph};
    const Status status = run(&job, result);
    VECTOR_FREE(job.admissible.pairs);
    graph_free(&job.atoms);
    arena_free(&job.arena);
    return status;
}
