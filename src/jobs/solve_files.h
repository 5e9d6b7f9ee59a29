/* The certificate and the report of `solve`, at the paths of their options. */
#pragma once

#include "jobs/result.h"
#include "solve/state.h"

Status write_trace(const Solver *solver);
Status write_certificate(const Solver *solver);
Status write_report(const Solver *solver, const Result *result, const char *const *ids);
