/* The certificate and the report of `solve`, at the paths of their options. */
#pragma once

#include "jobs/result.h"
#include "solve/state.h"

/* `cost` and `bound` are in the user's weights. */
Status write_certificate(const Solver *solver, double cost, double bound);
Status write_report(const Solver *solver, const Result *result);
