/* The list of commands. */
#include "cli/command.h"

const Command *const COMMANDS[] = {&SOLVE_COMMAND,      &PROFILE_COMMAND,   &EXPLAIN_COMMAND,
                                   &LP_COMMAND,         &ROUND_COMMAND,     &COST_COMMAND,
                                   &PRECLUSTER_COMMAND, &TRIANGLES_COMMAND, &SDP_COMMAND,
                                   &PROVE_COMMAND,      &SWEEP_COMMAND,     &VERIFY_COMMAND,
                                   &GENERATE_COMMAND,   &CONVERT_COMMAND,   &BASELINE_COMMAND,
                                   &COMPARE_COMMAND,    &DEVICES_COMMAND,   NULL};
