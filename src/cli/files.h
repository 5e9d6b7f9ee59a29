/* The files that several commands read and write. */
#pragma once

#include "cli/command.h"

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
