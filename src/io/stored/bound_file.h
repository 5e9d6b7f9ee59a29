/* Writes the certificate of a bound, as docs/certificates.md describes it. It is streamed, because
 * it can be as large as the graph. */
#pragma once

#include "model/instance.h"
#include "model/proof.h"

typedef struct {
    int32_t size;
    const Proof *proof;                 /* NULL if it claims no more than 0, or is enumerated */
    const ReferenceSolution *reference; /* NULL unless the weights are rounded */
    const Case *cases;                  /* that take the place of all the above, or NULL */
    bool is_enumerated;
} PartProof;

typedef struct {
    const Instance *instance;
    const Instance *solved;                        /* that the nodes and parts are of */
    const IntVector *merge_targets, *merge_counts; /* see reduce/merges.h */
    mpq_srcptr resolution, modularity_scale;       /* the first is NULL under the plain objective */
    mpq_srcptr cpm_resolution;                     /* that `instance` was weighted for, or NULL */
    mpq_srcptr cost, bound;                        /* in the user's weights */
    const int32_t *labels;
    const int32_t *atoms, *nodes; /* NULL if each vertex is its own */
    const int32_t *spare;
    int32_t spare_count, part_count;
    const PartProof *parts;
} BoundClaim;

Status write_bound_file(Context *context, const BoundClaim *claim, const char *path);
