#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    catch_signals(call);
    TRY(load_rule(call));
    TRY(read_graph(call));
    TRY(cclp_solution_read(call->context, call->graph, call->operands[1], &call->solution));
    TRY(cclp_round(call->context, call->graph, call->solution, call->rule, &call->result));
    return write_clustering(call, flag_value(call, "output"));
}

const Command ROUND_COMMAND = {
    .name = "round",
    .operands = "GRAPH Z --rule RULE",
    .summary = "Run rounding trials on a fractional solution",
    .example = "examples/teams.txt teams.z --rule pivot-1.485 --trials 10000",
    .least_operands = 2,
    .most_operands = 2,
    .reads_graphs = true,
    .options = "set trials polish derandomize output-format",
    .flags = {{"rule", "RULE", "cluster, " PIVOT_RULES},
              {"output", "FILE", "write the best trial's clustering", true}},
    .run = run,
};
