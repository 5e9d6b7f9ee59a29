#include "cli/command.h"

#include <stdarg.h>
#include <string.h>

cclp_status usage_error(Invocation *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(call->error, sizeof call->error, format, arguments);
    va_end(arguments);
    return CCLP_ERROR_INPUT;
}

cclp_status tool_out_of_memory(Invocation *call) {
    (void)usage_error(call, "out of memory");
    return CCLP_ERROR_RESOURCE;
}

bool next_name(const char **list, char name[NAME_SIZE]) {
    *list += strspn(*list, " ");
    const size_t length = strcspn(*list, " ");
    (void)snprintf(name, NAME_SIZE, "%.*s", (int)length, *list);
    *list += length;
    return length > 0;
}

bool is_listed(const char *list, const char *wanted) {
    for (char name[NAME_SIZE]; next_name(&list, name);)
        if (strcmp(name, wanted) == 0)
            return true;
    return false;
}

int find_flag(const Command *command, const char *name) {
    for (int i = 0; i < MAX_FLAGS && command->flags[i].name; i++)
        if (strcmp(command->flags[i].name, name) == 0)
            return i;
    return -1;
}

/* Rules and grids are text too, so every command has an encoding. */
bool takes_option(const Command *command, const char *name) {
    return find_flag(command, name) >= 0 || is_listed(command->options, name) ||
           is_listed(COMMON_OPTIONS " encoding", name) ||
           (command->reads_graphs && is_listed(GRAPH_OPTIONS, name));
}

const char *flag_value(const Invocation *call, const char *name) {
    const int index = find_flag(call->command, name);
    return index < 0 ? NULL : call->values[index];
}
