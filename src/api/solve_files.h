/* The files of a run of the solver, at the paths of their options. */
#pragma once

#include "api/result.h"
#include "solve/state.h"

Status save_checkpoint(Context *context, const Instance *instance, const Checkpoint *checkpoint);
Status write_trace(const Solver *solver);
Status write_certificate(const Solver *solver);
Status write_report(const Solver *solver, const Result *result, const char *const *ids);
