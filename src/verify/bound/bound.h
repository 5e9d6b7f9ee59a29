/* The checker of bounds. */
#pragma once

#include "verify/checker.h"

Status check_bound(Checker *checker, const json_t *certificate, const Instance *instance,
                   double *cost, double *lower_bound);
