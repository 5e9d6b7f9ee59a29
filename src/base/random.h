/* A stream of random numbers for searches and generators, named by a seed and two indices. */
#pragma once

#include <Random123/philox.h>
#include <stdint.h>

typedef struct {
    philox4x32_ctr_t counter, block;
    philox4x32_key_t key;
    int left;
} Random;

static inline Random random_stream(uint64_t seed, uint32_t major, uint32_t minor) {
    return (Random){.counter = {{0, 0, major, minor}},
                    .key = {{(uint32_t)seed, (uint32_t)(seed >> 32)}}};
}

static inline uint32_t random_word(Random *random) {
    if (random->left == 0) {
        random->block = philox4x32_R(7, random->counter, random->key);
        random->counter.v[1] += ++random->counter.v[0] == 0;
        random->left = 4;
    }
    return random->block.v[--random->left];
}

static inline int32_t random_below(Random *random, int64_t limit) {
    return (int32_t)((uint64_t)random_word(random) * (uint64_t)limit >> 32);
}

/* Uniform on the open interval (0, 1). */
static inline double random_unit(Random *random) {
    return ((double)random_word(random) + 0.5) * 0x1p-32;
}

static inline void random_permutation(Random *random, int32_t *order, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        const int32_t j = random_below(random, i + 1);
        order[i] = j < i ? order[j] : i;
        order[j] = i;
    }
}

/* A hash of one word: the output function of SplitMix64 (Steele, Lea and Flood, 2014). */
static inline uint64_t scramble(uint64_t word) {
    word += 0x9E3779B97F4A7C15U;
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9U;
    word = (word ^ word >> 27) * 0x94D049BB133111EBU;
    return word ^ word >> 31;
}
