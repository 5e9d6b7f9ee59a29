/* The rows of an edge list. */
#pragma once

#include "io/graph/graph_formats.h"

Status read_edge_rows(Reader *reader, const Layout *layout, int64_t *rows);
