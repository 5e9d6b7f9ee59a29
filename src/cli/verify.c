#include "cli/command.h"
#include "cli/console.h"

static cclp_status run(Invocation *call) {
    catch_signals(call);
    TRY(call->operand_count == 2
            ? cclp_verify_file(call->context, call->operands[0], call->operands[1], &call->result)
            : cclp_verify(call->context, call->operands[0], NULL, &call->result));
    call->check_failed = cclp_result_number(call->result, "valid") != 1;
    return CCLP_OK;
}

const Command VERIFY_COMMAND = {
    .name = "verify",
    .operands = "CERTIFICATE [GRAPH]",
    .summary = "Check a certificate in exact arithmetic, with no solver",
    .example = "ratio.json",
    .least_operands = 1,
    .most_operands = 2,
    .reads_graphs = true,
    .options = QUOTA_OPTIONS,
    .time_limit = "none",
    .run = run,
};
