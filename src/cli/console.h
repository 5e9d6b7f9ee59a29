/* The terminal. */
#pragma once

#include "cli/command.h"

void attach_console(Invocation *call);
/* From here on, SIGINT and SIGTERM end the job with its best answer. */
void catch_signals(Invocation *call);
void clear_progress(void);
cclp_status print_result(Invocation *call);
