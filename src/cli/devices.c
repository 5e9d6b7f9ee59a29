#include "cli/command.h"

static cclp_status run(Invocation *call) {
    TRY(cclp_devices(call->context, &call->result));
    call->check_failed = cclp_result_number(call->result, "passed") == 0;
    return CCLP_OK;
}

const Command DEVICES_COMMAND = {
    .name = "devices",
    .operands = "",
    .summary = "List the back ends, check them against the scalar reference, and time them",
    .example = "--check",
    .options = "check bench",
    .tables = "timings",
    .run = run,
};
