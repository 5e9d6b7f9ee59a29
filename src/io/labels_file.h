/* Clusterings in files. */
#pragma once

#include "model/instance.h"

Status read_labels_file(Context *context, const Instance *graph, const char *path, int32_t *labels);
Status write_labels_file(Context *context, const Instance *graph, const int32_t *labels,
                         const char *path);
