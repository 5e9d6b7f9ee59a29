/* The clusterings that an answer is held against: the true one, and an earlier one. */
#pragma once

#include "base/json.h"
#include "model/agreement.h"
#include "model/instance.h"

typedef struct {
    Tags truth, previous; /* with no records where the option is not set */
    int32_t *start;       /* the earlier clustering within the quotas, or NULL */
    const char **ids;     /* of the answer's clusters, once they are named; else NULL */
    int64_t retired_id;   /* then the highest that was ever used, or -1 if a cluster has it */
    Arena arena;
} KnownClusters;

/* Always call known_free(). */
Status read_truth(Context *context, const Instance *graph, KnownClusters *known);
Status read_previous(Context *context, const Instance *graph, KnownClusters *known);
void known_free(KnownClusters *known);

/* These take over and return `figures`, and add nothing if their file was not read. */
json_t *add_scores(const KnownClusters *known, const int32_t *labels, json_t *figures);
/* Also sets `ids`. The labels are numbered from 0, and `clusters` in all. */
json_t *name_clusters(KnownClusters *known, const int32_t *labels, int32_t clusters,
                      json_t *figures);
