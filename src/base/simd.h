#pragma once

/* Compiles a function once for each vector width; the loader picks the widest that runs. */
#if defined(__x86_64__) && !defined(__clang__)
#define SIMD_CLONES __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define SIMD_CLONES
#endif

/* For helpers of a SIMD_CLONES function, which must take on its instruction set. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))
