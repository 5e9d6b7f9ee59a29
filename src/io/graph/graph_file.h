/* Reads a graph in any format. */
#pragma once

#include "model/reading.h"

Status read_graph_file(Context *context, const char *path, Instance **graph);
