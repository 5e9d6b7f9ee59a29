/* Clusterings in files. */
#pragma once

#include "base/text.h"
#include "model/instance.h"

/* Refuses a table of `columns` columns that the option "output" would replace by less. */
Status check_replacement(const Text *text, int64_t columns);
Status read_labels_file(Context *context, const Instance *graph, const char *path, int32_t *labels);
/* `ids` names each cluster, or is NULL. */
Status write_labels_file(Context *context, const Instance *graph, const int32_t *labels,
                         const char *const *ids, const char *path);
