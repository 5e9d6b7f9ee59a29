/* Hints for a mistyped name. */
#pragma once

#include "cli/command.h"

/* These yield " (did you mean ...?)" or an empty text. */
enum { HINT_SIZE = NAME_SIZE + 32 };
const char *suggest_command(const char *typed, char hint[HINT_SIZE]);
const char *suggest_option(const Command *command, const char *typed, char hint[HINT_SIZE]);
