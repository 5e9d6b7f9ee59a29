/* The little that differs between instruction sets; the compiler vectorises the rest. */
#pragma once

#include "backend/lanes.h"

#ifdef __SSE2__
#include <immintrin.h>
#endif

#define JOIN_NAME(name, level) name##_##level
#define EXPAND_NAME(name, level) JOIN_NAME(name, level)
#define LEVEL_NAME(name) EXPAND_NAME(name, LANE_LEVEL)

#define FOR_LANES(lane) _Pragma("omp simd") for (int lane = 0; (lane) < LANES; (lane)++)

/* Packs lanes that are 0 or -1 into bits. */
KERNEL_FUNCTION uint32_t pack_lanes(const Lanes flags) {
    uint32_t bits = 0;
#if defined(__AVX512DQ__)
    for (int i = 0; i < LANES; i += 16)
        bits |= (uint32_t)_mm512_movepi32_mask(_mm512_loadu_si512(flags + i)) << i;
#elif defined(__AVX2__)
    for (int i = 0; i < LANES; i += 8)
        bits |= (uint32_t)_mm256_movemask_ps(_mm256_loadu_ps((const float *)flags + i)) << i;
#elif defined(__SSE2__)
    for (int i = 0; i < LANES; i += 4)
        bits |= (uint32_t)_mm_movemask_ps(_mm_loadu_ps((const float *)flags + i)) << i;
#else
    for (int i = 0; i < LANES; i++)
        bits |= (uint32_t)flags[i] & 1U << i;
#endif
    return bits;
}
