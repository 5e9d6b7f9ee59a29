#include "cli/command.h"
#include "cli/files.h"

static cclp_status run(Invocation *call) {
    const char *output = flag_value(call, "output");
    TRY(check_graph_output(call, output));
    TRY(read_graph(call));
    TRY(cclp_graph_write(call->context, call->graph, output ? output : "-"));
    print_graph_size(call);
    return CCLP_OK;
}

const Command CONVERT_COMMAND = {
    .name = "convert",
    .operands = "[GRAPH] -o FILE",
    .summary = "Write a graph in another format",
    .example = "examples/teams.txt -o teams.gr --names teams.names",
    .most_operands = 1,
    .reads_graphs = true,
    .options = "to",
    .flags = {{"output", "FILE", "write the graph here, and not to standard output", true},
              OUTPUT_OPTION("names")},
    .run = run,
};
