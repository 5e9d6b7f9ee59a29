#include "cli/console.h"

#include <limits.h>

static cclp_status run(Invocation *call) {
    catch_signals(call);
    return cclp_compare(call->context, call->operands, call->operand_count, call->repeats,
                        call->repeat_count, &call->result);
}

const Command COMPARE_COMMAND = {
    .name = "compare",
    .operands = "GRAPH...",
    .summary = "Run methods side by side; the time limit is for each run",
    .example = "examples/teams.txt --methods pivot,cmsy,pivot-1.485,solve --plot compare.svg",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .reads_graphs = true,
    .options = "methods seeds trials level samples truth",
    .flags = {{"labels", "NAME=FILE", "another tool's labels; {} is the graph's bare name",
               .may_repeat = true},
              OUTPUT_OPTION("table"),
              OUTPUT_OPTION("plot")},
    .time_limit = "3",
    .tables = "cells summary",
    .run = run,
};
