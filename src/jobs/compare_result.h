/* The result of `compare`, with its table and its plot. */
#pragma once

#include "jobs/compare_methods.h"

Status report_comparison(const Comparison *comparison, Result **result);
