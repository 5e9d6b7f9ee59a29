/* Writes a graph. */
#pragma once

#include "model/instance.h"

Status write_pace_file(Context *context, const Instance *graph, const char *path);
/* In the format of the option "to", or else the one that the extension names. */
Status write_graph_file(Context *context, const Instance *graph, const char *path);
