/* The man page and the bash completion. */
#pragma once

#include "cli/command.h"

/* Writes the man page or the bash completion; false if `kind` is neither "man" nor
 * "bash". */
bool print_reference(const char *kind);
