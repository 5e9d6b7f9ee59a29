#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output");
    catch_signals(call);
    TRY(read_graph(call));
    TRY(cclp_lp(call->context, call->graph, &call->result));
    clear_progress();
    return output ? cclp_solution_write(call->context, call->graph,
                                        cclp_result_solution(call->result), output)
                  : CCLP_OK;
}

const Command LP_COMMAND = {
    .name = "lp",
    .operands = "[GRAPH]",
    .summary = "Solve the cluster LP alone",
    .example = "examples/teams.txt -o teams.z",
    .most_operands = 1,
    .reads_graphs = true,
    .options = "tolerance bounds method level samples epsilon",
    .flags = {{"output", "Z", "write the fractional solution", true}},
    .run = run,
};
