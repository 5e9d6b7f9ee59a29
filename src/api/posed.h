/* A graph as the options pose it: with the weights of their objective, and with their quotas. */
#pragma once

#include "base/json.h"
#include "model/reading.h"

typedef struct {
    Instance instance;                 /* borrows all that it holds */
    Instance *read_again, *reweighted; /* or NULL */
    Reading reading;                   /* after pose_again() */
    Arena arena;
} Posed;

/* Always call posed_free(). */
Status pose(Context *context, const Instance *graph, Posed *posed);
/* The same in two steps, for several readings or resolutions, and with no checks. */
Status pose_quotas(Context *context, const Instance *graph, Posed *posed);
Status pose_again(Context *context, const Posed *with_quotas, Reading reading, Posed *posed);
void posed_free(Posed *posed);

/* These take over and return `figures`, and add nothing where they do not apply. */
json_t *add_quota_figures(const Instance *instance, json_t *figures);
/* The quality under the objective cpm of this cost, and of a bound unless that is NULL. */
json_t *add_potts_figures(const Context *context, const Instance *instance, mpq_srcptr cost,
                          mpq_srcptr bound, json_t *figures);
