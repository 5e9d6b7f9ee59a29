/* The problem that the certificate of a bound is about. */
#pragma once

#include "api/posed.h"
#include "verify/checker.h"

/* Poses the graph as the certificate says, in all that the user has left unsaid, and sets the
 * options of the objective. `with_quotas` must outlive `posed`. Always call posed_free(). */
Status pose_certified(Checker *checker, const json_t *certificate, const Posed *with_quotas,
                      Posed *posed);
/* Its objective and its reading, for the verdict. */
json_t *describe_problem(const json_t *certificate, const Posed *posed);
