/* The other ranks of an MPI run. */
#pragma once

#include "cli/command.h"

cclp_status join_ranks(Invocation *call, int count, char **arguments);
void leave_ranks(Invocation *call, int exit_status);
