#include "cli/console.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output"), *initial = flag_value(call, "initial");
    catch_signals(call);
    TRY(read_graph(call));
    if (initial)
        TRY(read_labels(call, initial));
    if (output)
        TRY(cclp_set_option(call->context, "output", output));
    return cclp_lp(call->context, call->graph, call->labels, &call->result);
}

const Command LP_COMMAND = {
    .name = "lp",
    .operands = "[GRAPH]",
    .summary = "Solve the cluster LP alone",
    .example = "examples/teams.txt -o teams.z",
    .most_operands = 1,
    .reads_graphs = true,
    .options = "tolerance max-rounds bounds without method level samples epsilon",
    .flags = {{"output", "Z", "write the fractional solution", true},
              {"initial", "LABELS", "start from this clustering"},
              OUTPUT_OPTION("certificate"),
              OUTPUT_OPTION("checkpoint"),
              OUTPUT_OPTION("trace"),
              OUTPUT_OPTION("report")},
    .run = run,
};
