/* A command's arguments. */
#pragma once

#include "cli/command.h"

cclp_status parse_arguments(Invocation *call, int count, char **arguments);
