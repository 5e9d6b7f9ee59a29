#include "cli/command.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    TRY(read_graph(call));
    TRY(read_labels(call, call->operands[1]));
    return cclp_cost(call->context, call->graph, call->labels, &call->result);
}

const Command COST_COMMAND = {
    .name = "cost",
    .operands = "GRAPH LABELS",
    .summary = "Score any clustering",
    .example = "examples/teams.txt teams.tsv",
    .least_operands = 2,
    .most_operands = 2,
    .reads_graphs = true,
    .options = "objective resolution " QUOTA_OPTIONS " truth",
    .run = run,
};
