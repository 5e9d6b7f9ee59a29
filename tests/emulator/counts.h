/* What the emulator has been asked to do. */
#pragma once

#include <stddef.h>

typedef struct {
    size_t allocations, uploaded_bytes, launches, arc_visits, library_calls;
    size_t fewest_threads; /* in any launch */
} EmulatorCounts;
