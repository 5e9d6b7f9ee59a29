/* The cuts of a leaf. A cut is a penalty and a set T of nodes. Each cluster pays the penalty once
 * for every two of its nodes in T, so a clustering pays it at most floor(|T| / 2) times. */
#pragma once

#include "verify/bound/numbers.h"

typedef struct {
    Numbers numbers;
    Groups places;   /* of each node in `numbers`; empty without cuts */
    int32_t *cut_at; /* the start of the cut at each place */
    int64_t most;    /* that a clustering pays */
    Arena arena;
} Penalties;

/* Always call penalties_free(). */
Status read_penalties(Checker *checker, const json_t *leaf, int32_t n, Penalties *penalties);
/* What a set pays more once `node` joins it. `is_odd` has a flag for each of `numbers`, all false
 * for the empty set. A second call takes the node out again. */
int64_t join_or_leave(const Penalties *penalties, int32_t node, bool *is_odd);
void penalties_free(Penalties *penalties);
