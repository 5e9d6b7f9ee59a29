/* OpenBLAS, which is loaded on first use because it reserves memory that most jobs do not need. */
#pragma once

#include "backend/cpu/cpu.h"

#include <cblas.h>

/* Writes a pointer to the function. */
Status load_routine(Device *device, const char *name, void *routine);
/* OpenBLAS maps a buffer for each thread that is in it, and keeps it. If that fails, it tries again
 * for ever. Returns how many of `wanted` threads have room. */
int callers_with_room(int wanted);
/* How OpenBLAS rounds depends on its number of threads, so while a caller is in it, that is 1. */
void hold_one_thread(Device *device, bool is_entering);
