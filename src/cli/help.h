/* The options of each command, for --help and whatever else lists them. */
#pragma once

#include "cli/command.h"

typedef struct {
    const char *name, *placeholder, *help, *default_value; /* a switch has no placeholder */
} OptionHelp;
typedef enum {
    OWN_OPTIONS = 1,
    READING_OPTIONS = 2,
    SHARED_OPTIONS = 4,
    ALL_OPTIONS = 7
} OptionGroup;
typedef void OptionVisitor(const OptionHelp *option, void *state);
void visit_options(const Command *command, OptionGroup groups, OptionVisitor *visit, void *state);
void print_reading_help(void);
void print_overview(FILE *stream);
void print_command_help(const Command *command);
