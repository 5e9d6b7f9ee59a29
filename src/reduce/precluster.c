#include "reduce/precluster.h"

#include "reduce/atoms.h"
#include "search/search.h"

Status precluster(Context *context, const Graph *graph, bool list_pairs, Preclustering *result) {
    *result = (Preclustering){0};
    int32_t *labels = result->labels = ARENA_NEW(&result->arena, int32_t, graph->n),
            *atom = result->atom = ARENA_NEW(&result->arena, int32_t, graph->n),
            *scratch = ARENA_NEW(&result->arena, int32_t, graph->n);
    TRY(check_memory(context,
                     !result->arena.failed &&
                         pivot_clustering(graph, (uint64_t)context->options.seed, labels)));
    /* Local search keeps Pivot's guarantee, and leaves cleaner clusters for atoms to form in. */
    TRY(polish_clustering(context, graph, labels));
    result->start_cost = graph->singleton_cost - clustering_gain(graph, labels, scratch);
    TRY(check_memory(context, find_atoms(context, graph, labels, atom)));
    const int32_t atoms = renumber_labels(atom, graph->n, scratch);
    result->members = group_by_label(&result->arena, atom, graph->n, atoms);
    return check_memory(
        context, !result->arena.failed && graph_contract(&result->atoms, graph, atom, atoms) &&
                     find_admissible(context, &result->atoms, context->options.epsilon, list_pairs,
                                     &result->admissible));
}

void preclustering_free(Preclustering *preclustering) {
    VECTOR_FREE(preclustering->admissible.pairs);
    graph_free(&preclustering->atoms);
    arena_free(&preclustering->arena);
}
