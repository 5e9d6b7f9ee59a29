/* What the subcommands share. The tool uses only the public API. */
#pragma once

#include "cclp/cclp.h"
#include "cli/mpi/launch.h"

#include <stdbool.h>
#include <stdio.h>

enum { MAX_FLAGS = 8, NAME_SIZE = 32 };
enum { EXIT_CHECK_FAILED = 1, EXIT_BAD_INPUT = 2, EXIT_NO_RESOURCES = 3 };

/* A flag that the tool handles itself. An empty placeholder makes it a switch. With none, it is an
 * option of the library whose value the tool must see too. */
typedef struct {
    const char *name, *placeholder, *help;
    bool is_output, may_repeat;
} Flag;

typedef struct Invocation Invocation;

typedef struct {
    const char *name, *operands, *summary, *example;
    int least_operands, most_operands;
    bool reads_graphs;
    const char *options; /* of the library, separated by spaces */
    Flag flags[MAX_FLAGS];
    const char *time_limit; /* the default, if it is not the library's */
    const char *tables;     /* the keys of the result that are printed as tables */
    cclp_status (*run)(Invocation *call);
} Command;

/* A command leaves what it opens here, and main() prints the result and frees it all. */
struct Invocation {
    const Command *command;
    cclp_context *context;
    Launch launch; /* zero without MPI */
    const char *values[MAX_FLAGS];
    const char **operands, **repeats; /* the latter are the values of the flag that may repeat */
    int operand_count, repeat_count;
    bool json, quiet, help, check_failed, stdout_taken, has_time_limit;
    char error[512]; /* set if the tool itself, and not the library, failed */

    cclp_graph *graph;
    cclp_solution *solution;
    cclp_rule *rule;
    cclp_result *result;
    int32_t *labels;
};

extern const Command SOLVE_COMMAND, LP_COMMAND, ROUND_COMMAND, COST_COMMAND, PRECLUSTER_COMMAND,
    TRIANGLES_COMMAND, SDP_COMMAND, SWEEP_COMMAND, VERIFY_COMMAND, GENERATE_COMMAND,
    DEVICES_COMMAND, BASELINE_COMMAND, COMPARE_COMMAND, CONVERT_COMMAND, PROVE_COMMAND;

extern const Command *const COMMANDS[]; /* ends with NULL */

#define COMMON_OPTIONS "seed threads backend device simd time-limit"
#define GRAPH_OPTIONS                                                                              \
    "format weighted missing threshold repeats columns separator header skip-lines comments "      \
    "decimal encoding"
#define NO_TIME_LIMIT "1e9"
#define PIVOT_RULES                                                                                \
    "pivot-1.56, pivot-1.485, pivot-1.485-linear, pivot-1.3865, pivot-1.3703 or a file"
#define PIVOT_RULE_FLAG                                                                            \
    { "rule", "RULE", PIVOT_RULES }
#define OUTPUT_OPTION(option)                                                                      \
    { .name = (option), .is_output = true }

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const cclp_status tried = (call);                                                          \
        if (tried != CCLP_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

/* arguments.c */
__attribute__((format(printf, 2, 3))) cclp_status usage_error(Invocation *call, const char *format,
                                                              ...);
cclp_status tool_out_of_memory(Invocation *call);
cclp_status parse_arguments(Invocation *call, int count, char **arguments);
/* `list` is words separated by spaces. */
bool is_listed(const char *list, const char *wanted);
/* NULL if the flag was not given. */
const char *flag_value(const Invocation *call, const char *name);
bool next_name(const char **list, char name[NAME_SIZE]);

/* help.c */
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
void print_overview(FILE *stream);
void print_command_help(const Command *command);
/* reference.c: writes the man page or the bash completion; false if `kind` is neither "man" nor
 * "bash". */
bool print_reference(const char *kind);

/* suggest.c: these yield " (did you mean ...?)" or an empty text. */
enum { HINT_SIZE = NAME_SIZE + 32 };
const char *suggest_command(const char *typed, char hint[HINT_SIZE]);
const char *suggest_option(const Command *command, const char *typed, char hint[HINT_SIZE]);

/* ranks.c */
cclp_status join_ranks(Invocation *call, int count, char **arguments);
void leave_ranks(Invocation *call, int exit_status);

/* files.c */
cclp_status read_graph_at(Invocation *call, int operand);
static inline cclp_status read_graph(Invocation *call) {
    return read_graph_at(call, 0);
}
cclp_status read_labels(Invocation *call, const char *path);
cclp_status load_rule(Invocation *call);
/* Writes the result's labels, unless `path` is NULL. */
cclp_status write_clustering(Invocation *call, const char *path);

/* For the commands that write a graph, to `path` or else to standard output. */
cclp_status check_graph_output(Invocation *call, const char *path);
void print_graph_size(const Invocation *call);

/* console.c */
void attach_console(Invocation *call);
/* From here on, SIGINT and SIGTERM end the job with its best answer. */
void catch_signals(Invocation *call);
void clear_progress(void);
cclp_status print_result(Invocation *call);
