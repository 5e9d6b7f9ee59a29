#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output");
    catch_signals(call);
    TRY(read_graph_at(call, 1));
    TRY(cclp_baseline(call->context, call->graph, call->operands[0], &call->result));
    if (output && !cclp_result_labels(call->result))
        return usage_error(call, "%s is a relaxation, and has no clustering to write",
                           call->operands[0]);
    return write_clustering(call, output);
}

const Command BASELINE_COMMAND = {
    .name = "baseline",
    .operands = "pivot|acn|cmsy|triangle-lp|standard-sdp [GRAPH]",
    .summary = "Run a method that the paper measures itself against",
    .example = "cmsy examples/teams.txt",
    .least_operands = 1,
    .most_operands = 2,
    .reads_graphs = true,
    .options = "trials output-format",
    .flags = {{"output", "FILE", "write the best trial's clustering", true}},
    .run = run,
};
