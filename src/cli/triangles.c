#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    TRY(load_rule(call));
    if (call->operand_count == 0)
        return cclp_triangles(call->context, call->rule, &call->result);
    if (call->operand_count == 1)
        return usage_error(call, "a graph needs its solution Z too; 'cclp lp' computes one");
    TRY(read_graph(call));
    TRY(cclp_solution_read(call->context, call->graph, call->operands[1], &call->solution));
    catch_signals(call);
    TRY(cclp_instance_triangles(call->context, call->graph, call->solution, call->rule,
                                &call->result));
    call->check_failed = cclp_result_number(call->result, "psd") == 0 ||
                         cclp_result_number(call->result, "consistent") == 0;
    return CCLP_OK;
}

const Command TRIANGLES_COMMAND = {
    .name = "triangles",
    .operands = "[GRAPH Z] --rule RULE",
    .summary = "Tabulate cost against budget, on all triangles or on one instance's",
    .example = "--rule pivot-1.56 --plot slack.svg",
    .most_operands = 2,
    .reads_graphs = true,
    .options = "set alpha step grid matrices against",
    .flags = {PIVOT_RULE_FLAG, OUTPUT_OPTION("table"), OUTPUT_OPTION("plot"),
              OUTPUT_OPTION("report")},
    .time_limit = "none",
    .run = run,
};
