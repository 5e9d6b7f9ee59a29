#include "cli/cli.h"

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output"), *initial = flag_value(call, "initial");
    catch_signals(call);
    TRY(read_graph(call));
    if (initial)
        TRY(read_labels(call, initial));
    TRY(cclp_solve(call->context, call->graph, call->labels, &call->result));
    clear_progress();
    return output ? cclp_labels_write(call->context, call->graph, cclp_result_labels(call->result), output) : CCLP_OK;
}

const Command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "[GRAPH]",
    .summary = "Find the best clustering, with a proved lower bound",
    .example = "examples/teams.txt -o teams.tsv",
    .most_operands = 1,
    .options = "output-format trials",
    .flags = {{"output", "FILE", "write the clustering; - is standard output", true},
              {"initial", "LABELS", "start from this clustering"}},
    .run = run,
};
