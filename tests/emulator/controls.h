/* The emulator's settings, for tests in C. */
#pragma once

#include "backend/interface.h"
#include "counts.h"

#ifdef __cplusplus
extern "C" {
#endif

/* `order` is 0 for forward, 1 for reverse and 2 for shuffled. `failing_call` is -1 for none. */
const Operations *emulated_cuda(int order, size_t memory, long failing_call);
/* Returns the counts since the last call. */
EmulatorCounts take_emulated_counts(void);
/* Sets this thread's current device, and returns the one before. */
int emulated_current_device(int wanted);
/* Returns a bit for each device that has a context, and destroys those. */
unsigned take_emulated_contexts(void);
/* Until the next emulated_cuda(), a library whose file starts with this name does not load. */
void remove_emulated_library(const char *name);
size_t emulated_bytes_in_use(void);
bool emulated_failure_is_pending(void);
/* Runs a kernel that reads its neighbour's word of shared memory; returns how many read it right.
 */
int emulated_neighbour_reads(bool with_barrier);

#ifdef __cplusplus
}
#endif
