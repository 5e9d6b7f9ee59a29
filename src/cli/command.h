/* What the subcommands share. The tool uses only the public API. */
#pragma once

#include "base/options.h"
#include "cclp/bindings.h"
#include "cli/mpi/launch.h"

#include <stdbool.h>
#include <stdio.h>

enum { MAX_FLAGS = 9, NAME_SIZE = 32 };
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
    const char *time_limit; /* the call's default, for the help, if it is not the usual one */
    const char *tables;     /* the keys of the result that are printed as tables */
    const char *json_only;  /* the keys that are too long to print otherwise */
    cclp_status (*run)(Invocation *call);
} Command;

/* A command leaves what it opens here, and the tool prints the result and frees it all. */
struct Invocation {
    const Command *command;
    cclp_context *context;
    Launch launch; /* zero without MPI */
    const char *values[MAX_FLAGS];
    const char **operands;
    const char **repeats,
        **repeated_flags; /* the values of flags that may repeat, and their names */
    int operand_count, repeat_count, settings;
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
    DEVICES_COMMAND, BASELINE_COMMAND, COMPARE_COMMAND, CONVERT_COMMAND, PROVE_COMMAND,
    PROFILE_COMMAND, EXPLAIN_COMMAND;

extern const Command *const COMMANDS[]; /* ends with NULL */

#define COMMON_OPTIONS "seed threads backend device simd time-limit"
#define GRAPH_OPTIONS                                                                              \
    "format weighted signs missing threshold distances similarities repeats drop-loops "           \
    "two-tables one-table exact-names columns values separator header skip-lines comments "        \
    "decimal encoding vertices relation"
#define QUOTA_OPTIONS "sources one-per-source max-size"
#define QUOTED(text) #text
#define TEXT_OF(macro) QUOTED(macro)
#define PIVOT_RULES                                                                                \
    "pivot-1.56, pivot-1.485, pivot-1.485-linear, pivot-1.3865, pivot-1.3703, pivot-shared, "      \
    "pivot-1.34 or a file"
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

__attribute__((format(printf, 2, 3))) cclp_status usage_error(Invocation *call, const char *format,
                                                              ...);
cclp_status tool_out_of_memory(Invocation *call);
/* `list` is words separated by spaces. */
bool is_listed(const char *list, const char *wanted);
/* The flag's place in the command's table, or -1. */
int find_flag(const Command *command, const char *name);
bool takes_option(const Command *command, const char *name);
/* NULL if the flag was not given. */
const char *flag_value(const Invocation *call, const char *name);
bool next_name(const char **list, char name[NAME_SIZE]);
