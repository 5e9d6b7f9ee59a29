/* The little that differs between instruction sets; the compiler vectorises the rest. */
#pragma once

#include "backend/cpu/lanes.h"

#ifdef __AVX2__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define JOIN_NAME(name, level) name##_##level
#define EXPAND_NAME(name, level) JOIN_NAME(name, level)
#define LEVEL_NAME(name) EXPAND_NAME(name, LANE_LEVEL)

#define FOR_LANES(lane) _Pragma("omp simd") for (int lane = 0; (lane) < LANES; (lane)++)

/* A table, because SSE2 cannot shift each lane by its own count. */
#define FOUR_BITS(i) 1U << (i), 2U << (i), 4U << (i), 8U << (i)
static const uint32_t LANE_BIT[LANES] = {FOUR_BITS(0),  FOUR_BITS(4),  FOUR_BITS(8),
                                         FOUR_BITS(12), FOUR_BITS(16), FOUR_BITS(20),
                                         FOUR_BITS(24), FOUR_BITS(28)};

/* One bit for each lane in which a < b. */
KERNEL_FUNCTION uint32_t lanes_below(const Lanes a, const Lanes b) {
    uint32_t bits = 0;
#if defined(__AVX512DQ__)
    bits = _mm512_kunpackw(
        _mm512_cmplt_epi32_mask(_mm512_loadu_si512(a + 16), _mm512_loadu_si512(b + 16)),
        _mm512_cmplt_epi32_mask(_mm512_loadu_si512(a), _mm512_loadu_si512(b)));
#elif defined(__AVX2__)
    for (int i = 0; i < LANES; i += 8) {
        const __m256i below = _mm256_cmpgt_epi32(_mm256_loadu_si256((const __m256i *)(b + i)),
                                                 _mm256_loadu_si256((const __m256i *)(a + i)));
        bits |= (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(below)) << i;
    }
#elif defined(__aarch64__)
    uint32x4_t found = vdupq_n_u32(0);
    for (int i = 0; i < LANES; i += 4)
        found = vbslq_u32(vld1q_u32(LANE_BIT + i), vcltq_s32(vld1q_s32(a + i), vld1q_s32(b + i)),
                          found);
    bits = vaddvq_u32(found);
#else
    for (int i = 0; i < LANES; i++)
        bits |= LANE_BIT[i] & -(uint32_t)(a[i] < b[i]);
#endif
    return bits;
}

/* In each of `lanes` where `time` is before `earliest`, records it and `index`. */
KERNEL_FUNCTION void keep_earlier(Lanes earliest, Lanes winner, uint32_t lanes, const Lanes time,
                                  int32_t index) {
#ifdef __AVX512DQ__
    for (int i = 0; i < LANES; i += 16) {
        const __m512i now = _mm512_loadu_si512(time + i), best = _mm512_loadu_si512(earliest + i);
        const __mmask16 open = (__mmask16)(lanes >> i),
                        wins = _mm512_mask_cmplt_epi32_mask(open, now, best);
        _mm512_storeu_si512(earliest + i, _mm512_mask_min_epi32(best, open, now, best));
        _mm512_storeu_si512(winner + i,
                            _mm512_mask_set1_epi32(_mm512_loadu_si512(winner + i), wins, index));
    }
#elif defined(__AVX2__)
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i += 8) {
        const __m256i bits = _mm256_loadu_si256((const __m256i *)(LANE_BIT + i)),
                      best = _mm256_loadu_si256((const __m256i *)(earliest + i)),
                      is_shut = _mm256_cmpeq_epi32(
                          _mm256_and_si256(_mm256_set1_epi32((int32_t)lanes), bits),
                          _mm256_setzero_si256()),
                      given = _mm256_loadu_si256((const __m256i *)(time + i)),
                      now = __builtin_constant_p(lanes) && lanes == UINT32_MAX
                                ? given
                                : _mm256_or_si256(given, _mm256_srli_epi32(is_shut, 1));
        _mm256_storeu_si256((__m256i *)(winner + i),
                            _mm256_blendv_epi8(_mm256_loadu_si256((const __m256i *)(winner + i)),
                                               _mm256_set1_epi32(index),
                                               _mm256_cmpgt_epi32(best, now)));
        _mm256_storeu_si256((__m256i *)(earliest + i), _mm256_min_epi32(best, now));
    }
#elif defined(__aarch64__)
    for (int i = 0; i < LANES; i += 4) {
        const int32x4_t now = vld1q_s32(time + i), best = vld1q_s32(earliest + i);
        const uint32x4_t wins =
            vandq_u32(vtstq_u32(vdupq_n_u32(lanes), vld1q_u32(LANE_BIT + i)), vcltq_s32(now, best));
        vst1q_s32(winner + i, vbslq_s32(wins, vdupq_n_s32(index), vld1q_s32(winner + i)));
        vst1q_s32(earliest + i, vbslq_s32(wins, now, best));
    }
#else
    for (int i = 0; i < LANES; i++) {
        const int32_t wins = -(((lanes & LANE_BIT[i]) != 0) & (time[i] < earliest[i]));
        winner[i] = (index & wins) | (winner[i] & ~wins);
        earliest[i] = (time[i] & wins) | (earliest[i] & ~wins);
    }
#endif
}

/* Raises column[(row[i] - first) * LANES] to at least `least`, for each i in `chosen`. The chosen
 * rows differ. */
KERNEL_FUNCTION void raise_rows(int32_t *column, const int32_t *row, int32_t first, uint32_t chosen,
                                int32_t least) {
#ifdef __AVX512DQ__
    const __m512i wanted = _mm512_set1_epi32(least);
    for (int i = 0; i < LANES; i += 16) {
        const __mmask16 open = (__mmask16)(chosen >> i);
        if (!open)
            continue;
        const __m512i at = _mm512_slli_epi32(
            _mm512_sub_epi32(_mm512_loadu_si512(row + i), _mm512_set1_epi32(first)), 5);
        const __m512i old = _mm512_mask_i32gather_epi32(wanted, open, at, column, 4);
        _mm512_mask_i32scatter_epi32(column, _mm512_cmplt_epi32_mask(old, wanted), at, wanted, 4);
    }
#else
    for (; chosen; chosen &= chosen - 1) {
        int32_t *value = column + (size_t)(row[__builtin_ctz(chosen)] - first) * LANES;
        *value = *value > least ? *value : least;
    }
#endif
}
