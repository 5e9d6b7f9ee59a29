/* The restricted LP by the method of multipliers (Hestenes, 1969; Powell, 1969), for models too
 * large for the simplex method. Its duals are central, which eases pricing.
 *
 * With load(r) the weight of the columns in row r, and a step length ρ, let
 *
 *     level(r) = centre(r) + ρ (load(r) - capacity(r)),    dual(r) = max(level(r), 0).
 *
 * A step raises the sum of gain(S) z(S), less that of dual(r)² / 2ρ, by a few sweeps over the
 * columns and their trades, and then makes the duals the centre. It takes time linear in the pool.
 *
 * The pieces of the pool take a step side by side. Each has its own level of a row that k pieces
 * share, and moves it k times as far. The mean of those levels is then the true one, and by
 * convexity the pieces together gain at least what each has counted. */
#pragma once

#include "model/pool.h"

typedef struct {
    double *dual, *level; /* of each row */
    double step;          /* ρ */
} Proximal;

typedef struct {
    int steps;
    uint64_t salt; /* chooses the trades */
    double error;  /* out: the total by which weights and duals miss optimality */
    int64_t work;  /* out */
} MasterRun;

/* Takes the steps, or fewer if the job must stop, and sets each column's mean weight over them.
 * False if out of memory. */
bool proximal_improve(Context *context, const Proximal *proximal, const Graph *graph, Pool *pool,
                      MasterRun *run);
/* The first step of a new column, which gains `violation` more than its price. */
void proximal_admit(const Proximal *proximal, const SetList *sets, Set *set, double violation);
