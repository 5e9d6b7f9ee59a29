/* A clustering's sizes and its adjacency matrix, in a space that does not grow with the graph. */
#pragma once

#include "io/file.h"
#include "model/instance.h"

void show_clusters(OutputFile *page, const Instance *instance, const int32_t *labels,
                   int32_t clusters);
