/* A slice is one bit of many trials: a word in a CUDA thread, and a vector of words on the CPU.
 * This is all that differs between them. */
#pragma once

#include "kernel/portable.h"

#ifdef __cplusplus

typedef uint32_t Slice;
enum { SLICE_WORDS = 1, ROW_STRIDE = 32 }; /* the rows of a warp's threads interleave */
#define FOR_WORDS(i) for (uint32_t i = 0; (i) < SLICE_WORDS; (i)++)

KERNEL_FUNCTION Slice in_each_word(uint32_t word) {
    return word;
}

/* All ones in each word where a < b. Both are below 2^31. */
KERNEL_FUNCTION Slice words_below(Slice a, Slice b) {
    return a < b ? UINT32_MAX : 0;
}

KERNEL_FUNCTION bool has_any(Slice bits) {
    return bits != 0;
}

#else

#if defined(__AVX512DQ__)
enum { SLICE_WORDS = 16, ROW_STRIDE = 1 };
#elif defined(__AVX2__)
enum { SLICE_WORDS = 8, ROW_STRIDE = 1 };
#else
enum { SLICE_WORDS = 4, ROW_STRIDE = 1 };
#endif
typedef uint32_t Slice __attribute__((vector_size(4 * SLICE_WORDS)));
typedef int32_t SignedSlice __attribute__((vector_size(4 * SLICE_WORDS)));
#define FOR_WORDS(i) _Pragma("GCC unroll 1") for (uint32_t i = 0; (i) < SLICE_WORDS; (i)++)

#ifdef __AVX2__
#include <immintrin.h>
#endif

KERNEL_FUNCTION Slice in_each_word(uint32_t word) {
    return (Slice){0} + word;
}

KERNEL_FUNCTION Slice words_below(Slice a, Slice b) {
    return (Slice)((SignedSlice)a < (SignedSlice)b);
}

KERNEL_FUNCTION bool has_any(Slice bits) {
#if defined(__AVX512DQ__)
    return _mm512_test_epi32_mask((__m512i)bits, (__m512i)bits);
#elif defined(__AVX2__)
    return !_mm256_testz_si256((__m256i)bits, (__m256i)bits);
#else
    return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

#endif
