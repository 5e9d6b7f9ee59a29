/* Clusterings in files. */
#pragma once

#include "model/instance.h"

/* In the place of a vertex, beside the highest id that a cluster has had and none has now. */
#define RETIRED_MARK "# retired"

Status read_labels_file(Context *context, const Instance *graph, const char *path, int32_t *labels);
/* `ids` names each cluster, or is NULL. With them `retired_id` is kept too, unless it is -1. */
Status write_labels_file(Context *context, const Instance *graph, const int32_t *labels,
                         const char *const *ids, int64_t retired_id, const char *path);
