/* Reads a graph in any format. */
#pragma once

#include "model/instance.h"

Status read_graph_file(Context *context, const char *path, Instance **graph);

/* See cclp_find_columns(). */
Status find_table_columns(Context *context, Span csv, int32_t columns[5]);
