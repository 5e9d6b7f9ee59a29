/* Modularity in whole numbers, where no pair weighs less than it should. */
#pragma once

#include "model/modularity.h"

typedef struct {
    Instance *instance;
    bool is_exact, is_coarse; /* the latter: sizes do not fit, and unlisted pairs are left out */
    mpq_t scale;              /* units in a weight of 1 */
    mpq_t offset, unit;       /* a cost c there proves offset + c * unit */
} WholeModularity;

/* The caller initialises the numbers, and frees the instance. That stays NULL if the job must stop.
 * False if out of memory. */
bool modularity_in_whole_numbers(Context *context, const Modularity *modularity,
                                 WholeModularity *whole);
