/* Checks the merges of a weighted graph, and contracts them in exact weights. */
#pragma once

#include "verify/bound/region.h"

typedef struct {
    Instance instance; /* a graph and weights alone; no vertices if there are no merges */
    mpq_t offset;      /* what a clustering of the nodes costs beyond its cost there */
} Contracted;

/* `known_cost` is that of some clustering. Always call contracted_free(). */
Status check_merges(Checker *checker, const json_t *rounds, const Instance *given,
                    mpq_srcptr known_cost, Contracted *contracted);
void contracted_free(Contracted *contracted);
