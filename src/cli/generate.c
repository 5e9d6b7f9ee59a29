#include "cli/cli.h"

#include <inttypes.h>
#include <stdio.h>

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output"), *solution = flag_value(call, "solution");
    if (!output && (call->json || call->stdout_taken))
        return usage_error(
            call, "standard output can take only one thing; give the graph a file with -o");
    TRY(cclp_generate(call->context, call->operands[0], &call->graph,
                      solution ? &call->solution : NULL));
    TRY(cclp_graph_write(call->context, call->graph, output ? output : "-"));
    if (solution)
        TRY(cclp_solution_write(call->context, call->graph, call->solution, solution));
    if (call->json)
        printf("{\"vertices\": %d, \"plus_edges\": %" PRId64 "}\n",
               cclp_graph_vertices(call->graph), cclp_graph_plus_edges(call->graph));
    return CCLP_OK;
}

const Command GENERATE_COMMAND = {
    .name = "generate",
    .operands = "line-graph|planted|gnp|power-law|star|hypergraph-yes|hypergraph-no",
    .summary = "Make an instance, in the PACE format",
    .example = "line-graph --n 8 -o k8.gr --solution k8.z",
    .least_operands = 1,
    .most_operands = 1,
    .options = "n base clusters p q degree exponent",
    .flags = {{"output", "FILE", "write the graph here, and not to standard output", true},
              {"solution", "Z", "write the half-integral or the planted solution", true},
              OUTPUT_OPTION("clustering")},
    .run = run,
};
