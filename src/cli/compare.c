#include "cli/console.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Labels without a name go by their path. */
static cclp_status read_rival(Invocation *call, int index, cclp_rival *rival) {
    const char *text = call->repeats[index], *equals = strchr(text, '=');
    const size_t length = strcspn(text, "=");
    if (strcmp(call->repeated_flags[index], "labels") == 0)
        rival->labels = equals ? equals + 1 : text;
    else if (equals && !memchr(text, ' ', length))
        rival->command = equals + 1;
    else
        return usage_error(call,
                           "--run takes NAME=COMMAND, such as 'mine=./mine {graph} {labels}'");
    rival->name = strndup(text, length);
    return rival->name ? CCLP_OK : tool_out_of_memory(call);
}

static cclp_status compare_with(Invocation *call, cclp_rival *rivals) {
    const char *output = flag_value(call, "output");
    for (int i = 0; i < call->repeat_count; i++)
        TRY(read_rival(call, i, &rivals[i]));
    if (output)
        TRY(cclp_set_option(call->context, "output", output));
    return cclp_compare(call->context, call->operands, call->operand_count, rivals,
                        call->repeat_count, &call->result);
}

static cclp_status run(Invocation *call) {
    catch_signals(call);
    cclp_rival *rivals = calloc((size_t)call->repeat_count + 1, sizeof *rivals);
    const cclp_status status = rivals ? compare_with(call, rivals) : tool_out_of_memory(call);
    for (int i = 0; rivals && i < call->repeat_count; i++)
        free((void *)rivals[i].name);
    free(rivals);
    return status;
}

const Command COMPARE_COMMAND = {
    .name = "compare",
    .operands = "GRAPH...",
    .summary = "Run methods side by side; the time limit is for each run",
    .example = "examples/teams.txt --methods pivot,cmsy,pivot-1.34,solve --plot compare.svg",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .reads_graphs = true,
    .options = "methods seeds trials lp-time-limit solutions level samples truth",
    .flags = {{"output", "FILE.csv", "a row for each run, as it ends; run again to resume", true},
              {"run", "NAME=COMMAND",
               "time another tool, with {graph}, {labels} and {seed} filled in",
               .may_repeat = true},
              {"labels", "NAME=FILE", "another tool's labels; {} is the graph's bare name",
               .may_repeat = true},
              OUTPUT_OPTION("table"),
              OUTPUT_OPTION("plot")},
    .time_limit = TEXT_OF(TIME_LIMIT_OF_A_COMPARED_RUN),
    .tables = "cells summary",
    .json_only = "runs",
    .run = run,
};
