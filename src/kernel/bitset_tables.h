/* What the bitset kernel needs beside the plan, for one pivot rule. round/bitsets.c builds it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { MAX_BITSET_WORDS = 32 };

/* Bit i of a bitset is the component's vertex i. `takes` and `neighbours` are places in `bits`. */
typedef struct {
    int32_t component, words; /* the latter is a power of two, from 2 */
    int64_t takes;      /* a bitset for each entry: its vertex, and those that it surely takes */
    int64_t neighbours; /* a bitset for each vertex: its edges */
} BitsetComponent;

/* type, name, length */
#define BITSET_ARRAYS(X, tables)                                                                   \
    X(BitsetComponent, list, (tables)->count)                                                      \
    X(int32_t, place, (tables)->components) /* 1 + a component's place in the list, or 0 */        \
    X(uint64_t, bits, (tables)->words)                                                             \
    X(int32_t, least_coin, (tables)->n)   /* `takes` holds from this shared coin on */             \
    X(bool, is_clique, (tables)->entries) /* whether all pairs of `takes` are edges */

typedef struct {
    int32_t count, components, n; /* all 0 if the kernel has no component */
    int64_t words, entries;
    int64_t saved_steps; /* of a trial, against trial_steps() without it */
#define X(type, name, length) type *name;
    BITSET_ARRAYS(X, )
#undef X
} BitsetTables;
