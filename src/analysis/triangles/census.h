/* One instance's triangles, by cell. */
#pragma once

#include "analysis/triangles/grid.h"
#include "model/sets.h"

typedef struct {
    const Grid *grid;
    const SetList *z;
    Census census;
    double *count;               /* of each cell, with the triangles that are not wedges */
    double pairs[MAX_INTERVALS]; /* listed pairs in each interval */
    double cost, budget;         /* over all triangles, degenerate ones too; per unit of C */
    Arena arena;
} Survey;

/* Lists the pairs. Always call survey_free(). */
Status survey_start(Context *context, const Graph *graph, const SetList *z, const Rule *rule,
                    const Grid *grid, Survey *survey);
/* Incomplete if the job must stop. */
Status survey_count(Context *context, Backend *backend, Survey *survey);
void survey_free(Survey *survey);
