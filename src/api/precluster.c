/* `precluster`: the paper's atoms and admissible edges. */
#include "reduce/precluster.h"
#include "api/outputs.h"
#include "api/result.h"
#include "io/output.h"
#include "io/table/vertex_names.h"

static Status write_admissible(Context *context, const Instance *instance, const Preclustering *job,
                               const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    const Groups *members = &job->members;
    for (size_t pair = 0; pair < job->admissible.pairs.size; pair += 2) {
        const int32_t a = job->admissible.pairs.data[pair],
                      b = job->admissible.pairs.data[pair + 1];
        for (int32_t i = members->start[a]; i < members->start[a + 1]; i++)
            for (int32_t j = members->start[b]; j < members->start[b + 1]; j++) {
                output_vertex(&file, instance, members->items[i], output_separator(&file, ' '));
                output_vertex(&file, instance, members->items[j], '\n');
            }
    }
    return output_close(&file);
}

static Status report(Context *context, const Instance *instance, const Preclustering *job,
                     Result **result) {
    const Options *options = &context->options;
    const Graph *graph = &instance->graph;
    const int32_t atoms = job->atoms.n;
    const bool complete = context->stop == STOP_NONE;
    if (options->admissible && complete)
        TRY(write_admissible(context, instance, job, options->admissible));
    int32_t large = 0, largest = 0;
    for (int32_t a = 0; a < atoms; a++) {
        large += job->atoms.size[a] > 1;
        largest = MAX(largest, job->atoms.size[a]);
    }
    json_t *figures = json_pack(
        "{si sf sI si si si sI sI so? ss sf}", "vertices", graph->n, "epsilon", options->epsilon,
        "start_cost", (json_int_t)job->start_cost, "atoms", atoms, "non_singleton_atoms", large,
        "largest_atom", largest, "atoms_cost", (json_int_t)job->atoms.singleton_cost,
        "similar_pairs", (json_int_t)job->admissible.similar_pairs, "admissible_edges",
        complete ? json_integer(job->admissible.admissible) : NULL, "stop_reason",
        stop_reason(context, "done"), "seconds", elapsed_seconds(context));
    return result_new(context, figures, job->atom, graph->n, result);
}

cclp_status cclp_precluster(cclp_context *context, const cclp_graph *graph, cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source), {context->options.admissible, "csv tsv"}));
    TRY(require_unweighted(context, graph, "preclustering"));
    Preclustering job;
    Status status = precluster(context, &graph->graph, context->options.admissible, &job);
    if (status == CCLP_OK)
        status = report(context, graph, &job, result);
    preclustering_free(&job);
    return status;
}
