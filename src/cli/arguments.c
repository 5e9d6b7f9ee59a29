/* Parses a command's arguments by its table. */
#include "cli/arguments.h"

#include "base/file_id.h"
#include "cli/suggest.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A clustering may replace the one that it started from, and a tuned rule its start. */
static bool is_also_input(const Invocation *call, const Flag *output, FileId file) {
    const Command *command = call->command;
    bool is_input = command->reads_graphs && is_same_file(file, file_id("-"));
    for (int i = 0; i < call->operand_count; i++)
        is_input |= is_same_file(file, file_id(call->operands[i]));
    for (int i = 0; i < MAX_FLAGS && command->flags[i].name; i++) {
        const Flag *flag = &command->flags[i];
        const bool may_replace =
            strcmp(output->name, "output") == 0 &&
            ((strcmp(command->name, "solve") == 0 && strcmp(flag->name, "initial") == 0) ||
             flag_value(call, "optimize"));
        if (is_listed("initial rule base", flag->name) && !may_replace)
            is_input |= is_same_file(file, file_id(call->values[i]));
    }
    for (int i = 0; i < call->repeat_count && !flag_value(call, "optimize"); i++)
        is_input |= is_same_file(file, file_id(call->repeats[i]));
    return is_input;
}

/* Finds a bad output path before the work is done, and not after. */
static cclp_status check_output(Invocation *call, int index) {
    const Flag *flags = call->command->flags;
    const char *path = call->values[index];
    if (strcmp(path, "-") == 0) {
        if (call->stdout_taken || call->json)
            return usage_error(call, "standard output can take only one thing; give a file name");
        call->stdout_taken = true;
        return CCLP_OK;
    }
    struct stat target;
    const bool exists = stat(path, &target) == 0;
    if (exists && S_ISDIR(target.st_mode))
        return usage_error(call, "cannot write %s: it is a folder", path);
    if (is_also_input(call, &flags[index], file_id(path)))
        return usage_error(call, "cannot write %s: it is also an input", path);
    for (int i = 0; i < index; i++)
        if (call->values[i] && flags[i].is_output && is_same_output(call->values[i], path))
            return usage_error(call, "cannot write %s: both --%s and --%s name it", path,
                               flags[i].name, flags[index].name);
    char copy[PATH_MAX];
    (void)snprintf(copy, sizeof copy, "%s", path);
    if (access(exists ? path : dirname(copy), W_OK) != 0)
        return usage_error(call, "cannot write %s: %s", path, strerror(errno));
    return CCLP_OK;
}

static bool *own_switch(Invocation *call, const char *name) {
    if (strcmp(name, "json") == 0)
        return &call->json;
    if (strcmp(name, "quiet") == 0)
        return &call->quiet;
    return strcmp(name, "help") == 0 || strcmp(name, "h") == 0 ? &call->help : NULL;
}

/* Handles the option at arguments[*at], and moves past its value. */
static cclp_status parse_option(Invocation *call, int count, char **arguments, int *at) {
    const char *argument = arguments[*at], *start = argument + (argument[1] == '-' ? 2 : 1);
    const char *value = strchr(start, '='), *placeholder = NULL, *unused = NULL;
    char name[NAME_SIZE];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    if (strcmp(name, "o") == 0)
        (void)snprintf(name, sizeof name, "output");
    bool *toggle = own_switch(call, name);
    if (toggle && !value) {
        *toggle = true;
        return CCLP_OK;
    }
    const int flag = find_flag(call->command, name);
    const bool is_own = flag >= 0 && call->command->flags[flag].placeholder;
    if (is_own)
        placeholder =
            *call->command->flags[flag].placeholder ? call->command->flags[flag].placeholder : NULL;
    else if (!takes_option(call->command, name) ||
             !cclp_describe_option(name, &placeholder, &unused, &unused))
        return usage_error(call, "%s has no option %s%s; see 'cclp %s --help'", call->command->name,
                           argument, suggest_option(call->command, name, (char[HINT_SIZE]){0}),
                           call->command->name);
    if (!value && placeholder && *at + 1 == count)
        return usage_error(call, "%s needs a value: %s", argument, placeholder);
    value = value ? value + 1 : placeholder ? arguments[++*at] : "1";
    if (strcmp(name, "set") == 0 && call->settings++)
        return usage_error(call, "give --set once, with commas between the settings");
    call->has_time_limit |= strcmp(name, "time-limit") == 0;
    if (flag >= 0)
        call->values[flag] = value;
    if (flag >= 0 && call->command->flags[flag].may_repeat) {
        call->repeated_flags[call->repeat_count] = call->command->flags[flag].name;
        call->repeats[call->repeat_count++] = value;
    }
    return is_own ? CCLP_OK : cclp_set_option(call->context, name, value);
}

cclp_status parse_arguments(Invocation *call, int count, char **arguments) {
    const Command *command = call->command;
    call->operands = calloc(3 * (size_t)count + 1, sizeof *call->operands);
    if (!call->operands)
        return tool_out_of_memory(call);
    call->repeats = call->operands + count;
    call->repeated_flags = call->repeats + count;
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (!options_ended && strcmp(arguments[at], "--") == 0)
            options_ended = true;
        else if (!options_ended && arguments[at][0] == '-' && arguments[at][1])
            TRY(parse_option(call, count, arguments, &at));
        else if (call->operand_count == command->most_operands)
            return usage_error(call, "unexpected '%s'; usage: cclp %s %s", arguments[at],
                               command->name, command->operands);
        else
            call->operands[call->operand_count++] = arguments[at];
    }
    if (call->help)
        return CCLP_OK;
    if (call->operand_count < command->least_operands)
        return usage_error(call, "usage: cclp %s %s", command->name, command->operands);
    for (int i = 0; i < MAX_FLAGS; i++)
        if (call->values[i] && command->flags[i].is_output)
            TRY(check_output(call, i));
    return CCLP_OK;
}
