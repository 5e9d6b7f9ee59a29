#include "cli/tool.h"

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/help.h"
#include "cli/ranks.h"
#include "cli/reference.h"
#include "cli/suggest.h"

#include <gmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Command *find_command(const char *name) {
    const Command *const *command = COMMANDS;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}

int cclp_command_takes(const char *command, const char *option) {
    if (!command)
        return is_listed(GRAPH_OPTIONS, option);
    return find_command(command) && takes_option(find_command(command), option);
}

static cclp_status read_command_line(Invocation *call, int count, char **arguments) {
    call->command = find_command(arguments[0]);
    if (!call->command)
        return usage_error(call, "unknown command '%s'%s; see 'cclp --help'", arguments[0],
                           suggest_command(arguments[0], (char[HINT_SIZE]){0}));
    return parse_arguments(call, count - 1, arguments + 1);
}

static cclp_status dispatch(Invocation *call, int count, char **arguments) {
    TRY(join_ranks(call, count, arguments));
    const cclp_status parsed = read_command_line(call, count, arguments);
    attach_console(call);
    cclp_start_clock(call->context);
    if (call->launch.rank) {
        call->error[0] = '\0'; /* rank 0 has the same command line, and reports its faults */
        catch_signals(call);
        return cclp_serve(call->context);
    }
    TRY(parsed);
    if (call->help) {
        print_command_help(call->command);
        return CCLP_OK;
    }
    const cclp_status status = call->command->run(call);
    clear_progress();
    /* A job that fails late still has its result. */
    const cclp_status printed = print_result(call);
    return status == CCLP_OK ? printed : status;
}

/* GMP cannot report a failed allocation, and by default aborts. */
static void *resize_number(void *old, size_t old_size, size_t size) {
    (void)old_size;
    void *memory = realloc(old, size);
    if (memory)
        return memory;
    (void)fputs("cclp: error: out of memory\n", stderr);
    _Exit(EXIT_NO_RESOURCES);
}

static void *allocate_number(size_t size) {
    return resize_number(NULL, 0, size);
}

int cclp_run_tool(cclp_context *context, int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "help") == 0 && print_reference(argv[2]))
        return EXIT_SUCCESS;
    if (argc == 3 && strcmp(argv[1], "help") == 0 && strcmp(argv[2], "graphs") == 0) {
        print_reading_help();
        return EXIT_SUCCESS;
    }
    if (argc < 2 || strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0) {
        print_overview(argc < 2 ? stderr : stdout);
        return argc < 2 ? EXIT_BAD_INPUT : EXIT_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("cclp %s\n", cclp_version());
        return EXIT_SUCCESS;
    }
    mp_set_memory_functions(allocate_number, resize_number, NULL);
    (void)signal(SIGXFSZ, SIG_IGN); /* so that a file over its quota is a write error */
    Invocation call = {.context = context};
    const cclp_status status =
        call.context ? dispatch(&call, argc - 1, argv + 1) : CCLP_ERROR_RESOURCE;
    if (status != CCLP_OK)
        (void)fprintf(stderr, "cclp: error: %s\n",
                      call.error[0]  ? call.error
                      : call.context ? cclp_error(call.context)
                                     : "out of memory");
    const int exit_status = status == CCLP_ERROR_INPUT ? EXIT_BAD_INPUT
                            : status != CCLP_OK        ? EXIT_NO_RESOURCES
                            : call.check_failed        ? EXIT_CHECK_FAILED
                                                       : EXIT_SUCCESS;
    leave_ranks(&call, exit_status);
    free(call.labels);
    free(call.operands);
    cclp_result_free(call.result);
    cclp_rule_free(call.rule);
    cclp_solution_free(call.solution);
    cclp_graph_free(call.graph);
    return exit_status;
}
