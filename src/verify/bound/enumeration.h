/* The least cost of a small region, by going through its subsets in rational arithmetic. */
#pragma once

#include "verify/bound/region.h"

Status least_cost(Checker *checker, const Region *region, mpq_t cost);
