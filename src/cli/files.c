
#include "cli/files.h"

#include "cli/console.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

cclp_status read_graph_at(Invocation *call, int operand) {
    if (call->operand_count <= operand && isatty(STDIN_FILENO))
        return usage_error(call, "name a graph file, or pipe one in; see 'cclp %s --help'",
                           call->command->name);
    return cclp_graph_read(
        call->context, call->operand_count > operand ? call->operands[operand] : "-", &call->graph);
}

cclp_status read_labels(Invocation *call, const char *path) {
    call->labels = calloc((size_t)cclp_graph_vertices(call->graph) + 1, sizeof *call->labels);
    if (!call->labels)
        return tool_out_of_memory(call);
    return cclp_labels_read(call->context, call->graph, path, call->labels);
}

cclp_status load_rule(Invocation *call) {
    const char *name = flag_value(call, "rule");
    if (!name)
        return usage_error(call, "%s needs --rule, such as --rule pivot-1.485",
                           call->command->name);
    return cclp_rule_load(call->context, name, &call->rule);
}

cclp_status write_clustering(Invocation *call, const char *path) {
    clear_progress();
    return path ? cclp_labels_write(call->context, call->graph, cclp_result_labels(call->result),
                                    NULL, path)
                : CCLP_OK;
}

cclp_status check_graph_output(Invocation *call, const char *path) {
    if (!path && (call->json || call->stdout_taken))
        return usage_error(
            call, "standard output can take only one thing; give the graph a file with -o");
    return CCLP_OK;
}

void print_graph_size(const Invocation *call) {
    if (call->json)
        printf("{\"vertices\": %d, \"plus_edges\": %" PRId64 "}\n",
               cclp_graph_vertices(call->graph), cclp_graph_plus_edges(call->graph));
}
