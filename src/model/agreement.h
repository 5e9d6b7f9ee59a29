/* How far a clustering agrees with another: the true one, or an earlier one. */
#pragma once

#include "model/names.h"

/* A tag for some records. The first are the graph's vertices, and the rest are in no graph. */
typedef struct {
    Names names;
    IntVector of_record; /* -1 for a vertex that has none */
    int32_t vertices, tagged_vertices;
} Tags;

void tags_free(Tags *tags);

/* Labels lie below the number of vertices. The functions return false when out of memory. */

typedef struct {
    double precision, recall, f1; /* of pairs */
    double ari, nmi;              /* as scikit-learn defines them */
} Scores;

/* Vertices with no tag are left out, and records outside the graph are each a cluster. */
bool score_against(const Tags *truth, const int32_t *labels, Scores *scores);

typedef struct {
    int32_t merged; /* clusters that hold vertices of several earlier ones */
    int32_t split;  /* earlier clusters whose vertices are now in several */
    int32_t moved;  /* vertices whose cluster has another id than before */
} Changes;

/* Hands each earlier tag to one cluster at most, the greatest overlaps first. `heir_of` receives
 * each cluster's tag, or -1. */
bool inherit_tags(const Tags *earlier, const int32_t *labels, int32_t *heir_of, Changes *changes);
/* The clustering of the tags, with each vertex that has none alone. */
bool labels_of_tags(const Tags *tags, int32_t *labels);
