/* The checker of ratios. */
#pragma once

#include "verify/checker.h"

Status check_ratio(Checker *checker, const json_t *certificate);
