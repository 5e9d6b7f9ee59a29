/* The result of `compare`, with its table and its plot. */
#pragma once

#include "api/compare_methods.h"

Status report_comparison(const Comparison *comparison, Result **result);
