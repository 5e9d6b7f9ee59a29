#include "cli/command.h"
#include "cli/files.h"

#include <stddef.h>

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output"), *solution = flag_value(call, "solution");
    TRY(check_graph_output(call, output));
    TRY(cclp_set_option(call->context, "output", output ? output : "-"));
    TRY(cclp_generate(call->context, call->operands[0], &call->graph,
                      solution ? &call->solution : NULL));
    if (solution)
        TRY(cclp_solution_write(call->context, call->graph, call->solution, solution));
    print_graph_size(call);
    return CCLP_OK;
}

const Command GENERATE_COMMAND = {
    .name = "generate",
    .operands = "line-graph|planted|gnp|power-law|star|hypergraph-yes|hypergraph-no",
    .summary = "Make an instance, in the PACE format unless its name says another",
    .example = "line-graph --n 8 -o k8.gr --solution k8.z",
    .least_operands = 1,
    .most_operands = 1,
    .reads_graphs = true,
    .options = "n clusters p q degree exponent",
    .flags = {{"output", "FILE", "write the graph here, and not to standard output", true},
              {"solution", "Z", "write the half-integral or the planted solution", true},
              {"base"},
              OUTPUT_OPTION("clustering")},
    .run = run,
};
