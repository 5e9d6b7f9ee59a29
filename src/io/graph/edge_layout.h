/* Finds the columns of an edge list. */
#pragma once

#include "io/graph/graph_formats.h"

/* Moves past any title and header. */
Status find_layout(Reader *reader, Layout *layout);
