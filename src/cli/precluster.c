#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    catch_signals(call);
    TRY(read_graph(call));
    TRY(cclp_precluster(call->context, call->graph, &call->result));
    return write_clustering(call, flag_value(call, "output"));
}

const Command PRECLUSTER_COMMAND = {
    .name = "precluster",
    .operands = "[GRAPH]",
    .summary = "Find the paper's atoms and admissible edges",
    .example = "examples/teams.txt --epsilon 0.1",
    .most_operands = 1,
    .reads_graphs = true,
    .options = "epsilon",
    .flags = {{"output", "FILE", "write the atoms as labels", true}, OUTPUT_OPTION("admissible")},
    .run = run,
};
