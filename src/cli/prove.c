#include "cli/console.h"
#include "cli/files.h"

#include <string.h>

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output");
    if (flag_value(call, "optimize") && !flag_value(call, "rule"))
        TRY(cclp_rule_load(call->context, "pivot-1.3865", &call->rule));
    else
        TRY(load_rule(call));
    if (output)
        TRY(cclp_set_option(call->context, "tuned-rule", output));
    catch_signals(call);
    TRY(cclp_prove(call->context, call->rule, &call->result));
    call->check_failed = cclp_result_number(call->result, "proved") == 0 &&
                         strcmp(cclp_result_text(call->result, "stop_reason"), "done") == 0;
    return CCLP_OK;
}

const Command PROVE_COMMAND = {
    .name = "prove",
    .operands = "--rule RULE",
    .summary = "Prove the best ratio of a rule by a pointwise certificate",
    .example = "--rule pivot-1.3865 --certificate pointwise.json",
    .options = "set basis kernel-degree pieces rounds",
    .flags = {PIVOT_RULE_FLAG,
              OUTPUT_OPTION("certificate"),
              OUTPUT_OPTION("report"),
              {"optimize"},
              {"output", "FILE", "optimize: write the tuned rule", true}},
    .time_limit = "none",
    .run = run,
};
