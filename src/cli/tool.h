/* The whole tool as one call, so that the Python package can give it tables first. */
#pragma once

#include "cclp/cclp.h"

/* Returns the exit status. The context is NULL if there was no memory for one. */
CCLP_API int cclp_run_tool(cclp_context *context, int argc, char **argv);
/* Whether the command has this option. For NULL, whether it is one for reading graphs. */
CCLP_API int cclp_command_takes(const char *command, const char *option);
