/* The whole numbers that the steps of checking a lower bound share. */
#pragma once

#include "base/partition.h"
#include "model/graph.h"
#include "verify/checker.h"

/* Duals and multipliers are whole multiples of 1 / UNIT. */
enum { UNIT = 1 << 22 };

typedef VECTOR(int64_t) Numbers;
