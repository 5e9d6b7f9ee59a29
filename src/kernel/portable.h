/* Lets one definition serve as C on the host and as CUDA C++ on the device. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __CUDACC__
#define KERNEL_FUNCTION static __host__ __device__ __forceinline__
#else
#define KERNEL_FUNCTION static inline __attribute__((always_inline))
#endif

/* For loops whose unrolling would spill the device's registers. */
#ifdef __CUDA_ARCH__
#define KEEP_ROLLED _Pragma("unroll 1")
#else
#define KEEP_ROLLED
#endif

/* For short loops over arrays that must stay in registers. */
#ifdef __CUDA_ARCH__
#define UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define UNROLL
#else
#define UNROLL _Pragma("GCC unroll 32")
#endif

/* Keeps the host from putting a short loop that counts an `entry` into vector lanes. */
#ifdef __cplusplus
#define COUNT_ONE_BY_ONE
#else
#define COUNT_ONE_BY_ONE _Pragma("omp simd simdlen(1) reduction(+ : entry)")
#endif

/* Lets the host put a loop's float `sum` into vector lanes. */
#ifdef __cplusplus
#define SUM_IN_ANY_ORDER
#else
#define SUM_IN_ANY_ORDER _Pragma("omp simd reduction(+ : sum)")
#endif

/* `bits` is not 0. */
KERNEL_FUNCTION int lowest_bit(uint32_t bits) {
#ifdef __CUDA_ARCH__
    return __ffs((int)bits) - 1;
#else
    return __builtin_ctz(bits);
#endif
}

KERNEL_FUNCTION int32_t count_bits(uint64_t bits) {
#ifdef __CUDA_ARCH__
    return __popcll(bits);
#else
    return __builtin_popcountll(bits);
#endif
}
