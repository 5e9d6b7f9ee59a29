/* Clusterings in files. */
#pragma once

#include "model/instance.h"

Status read_labels_file(Context *context, const Instance *graph, const char *path, int32_t *labels);
/* `ids` names each cluster, or is NULL. */
Status write_labels_file(Context *context, const Instance *graph, const int32_t *labels,
                         const char *const *ids, const char *path);
