#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    catch_signals(call);
    TRY(read_graph(call));
    TRY(read_labels(call, call->operands[1]));
    int32_t ends[2];
    for (int i = 0; i < 2; i++)
        if ((ends[i] = cclp_graph_find_vertex(call->graph, call->operands[2 + i])) < 0)
            return usage_error(call, "%s has no vertex '%s'", call->operands[0],
                               call->operands[2 + i]);
    return cclp_explain(call->context, call->graph, call->labels, ends[0], ends[1], &call->result);
}

const Command EXPLAIN_COMMAND = {
    .name = "explain",
    .operands = "GRAPH LABELS U V",
    .summary = "Say why two vertices are together or apart, and prove the cost of the other way",
    .example = "examples/teams.txt teams.tsv ada ben",
    .least_operands = 4,
    .most_operands = 4,
    .reads_graphs = true,
    .options = "objective resolution " QUOTA_OPTIONS,
    .tables = "pairs",
    .run = run,
};
