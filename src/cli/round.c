#include "cli/console.h"
#include "cli/files.h"

#include <stdlib.h>

static cclp_status round_with(Invocation *call, cclp_rule **rules) {
    for (int i = 0; i < call->repeat_count; i++)
        TRY(cclp_rule_load(call->context, call->repeats[i], &rules[i]));
    TRY(read_graph(call));
    TRY(cclp_solution_read(call->context, call->graph, call->operands[1], &call->solution));
    const cclp_status status =
        cclp_round(call->context, call->graph, call->solution, (const cclp_rule *const *)rules,
                   call->repeat_count, &call->result);
    const cclp_status written =
        call->result ? write_clustering(call, flag_value(call, "output")) : CCLP_OK;
    return status == CCLP_OK ? written : status;
}

static cclp_status run(Invocation *call) {
    catch_signals(call);
    if (call->repeat_count == 0)
        return load_rule(call); /* which asks for one */
    if (flag_value(call, "alpha") && !flag_value(call, "mix"))
        return usage_error(call, "--alpha sets the mixture of --mix, and does nothing without it");
    cclp_rule **rules = calloc((size_t)call->repeat_count, sizeof(cclp_rule *));
    const cclp_status status = rules ? round_with(call, rules) : tool_out_of_memory(call);
    for (int i = 0; rules && i < call->repeat_count; i++)
        cclp_rule_free(rules[i]);
    free((void *)rules);
    return status;
}

const Command ROUND_COMMAND = {
    .name = "round",
    .operands = "GRAPH Z --rule RULE",
    .summary = "Run rounding trials on a fractional solution",
    .example = "examples/teams.txt teams.z --rule cluster --rule pivot-1.34 --trials 10000",
    .least_operands = 2,
    .most_operands = 2,
    .reads_graphs = true,
    .options = "set trials trial polish derandomize output-format",
    .flags = {{"rule", "RULE", "once for each: cluster, " PIVOT_RULES, .may_repeat = true},
              {"output", "FILE", "write the best trial's clustering", true},
              {"mix"},
              {"alpha"},
              OUTPUT_OPTION("table"),
              OUTPUT_OPTION("pairs"),
              OUTPUT_OPTION("plot"),
              OUTPUT_OPTION("report")},
    .tables = "rules",
    .run = run,
};
