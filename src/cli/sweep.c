#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output");
    TRY(load_rule(call));
    if (!output || call->repeat_count == 0)
        return usage_error(call, "sweep needs -o and at least one --vary; see 'cclp sweep --help'");
    catch_signals(call);
    return cclp_sweep(call->context, call->rule, call->repeats, call->repeat_count, output,
                      &call->result);
}

const Command SWEEP_COMMAND = {
    .name = "sweep",
    .operands = "--rule RULE --vary NAME=VALUES -o FILE.csv",
    .summary = "Analyse many rule settings, ratios or grids",
    .example = "--rule pivot-1.56 --vary short=0.3:0.5:0.01 --vary power=1,2 -o sweep.csv",
    .options = "set analysis alpha step grid basis kernel-degree",
    .flags = {PIVOT_RULE_FLAG,
              {"vary", "NAME=VALUES",
               "alpha, grid or a parameter of the rule, as A,B,C or FROM:TO:STEP",
               .may_repeat = true},
              {"output", "FILE.csv", "rows are added as they come; run again to resume", true},
              OUTPUT_OPTION("plot"),
              OUTPUT_OPTION("report")},
    .time_limit = "none",
    .run = run,
};
