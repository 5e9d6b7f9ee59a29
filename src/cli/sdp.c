#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    TRY(load_rule(call));
    catch_signals(call);
    return cclp_sdp(call->context, call->rule, &call->result);
}

const Command SDP_COMMAND = {
    .name = "sdp",
    .operands = "--rule RULE",
    .summary = "Solve the factor-revealing SDP, and prove the ratio exactly",
    .example = "--rule pivot-1.485 --alpha 1.485 --certificate ratio.json",
    .options = "set alpha grid",
    .flags = {PIVOT_RULE_FLAG, OUTPUT_OPTION("certificate"), OUTPUT_OPTION("table"),
              OUTPUT_OPTION("sdpa"), OUTPUT_OPTION("report")},
    .time_limit = "none",
    .run = run,
};
