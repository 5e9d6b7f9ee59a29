/* Union-find, and the grouping of items by label. */
#pragma once

#include "base/memory.h"

static inline void fill_identity(int32_t *items, int32_t count) {
    for (int32_t i = 0; i < count; i++)
        items[i] = i;
}

static inline int32_t find_root(int32_t *parent, int32_t item) {
    while (parent[item] != item)
        item = parent[item] = parent[parent[item]];
    return item;
}

/* The smaller root wins, so that a parent is never above its child. */
static inline void unite(int32_t *parent, int32_t a, int32_t b) {
    a = find_root(parent, a);
    b = find_root(parent, b);
    parent[MAX(a, b)] = MIN(a, b);
}

/* Turns a forest built by unite() into labels numbered by first appearance; returns how many. */
int32_t label_forest(int32_t *parent, int32_t count);

/* Renumbers labels below `count` by first appearance; returns how many there are. */
int32_t renumber_labels(int32_t *labels, int32_t count, int32_t *scratch);

/* Group g is items[start[g] .. start[g + 1]), in ascending order. */
typedef struct {
    int32_t count;
    int32_t *start, *items;
} Groups;

/* Items with a negative label are left out. On failure sets `arena->failed`. */
Groups group_by_label(Arena *arena, const int32_t *labels, int32_t items, int32_t groups);

static inline int32_t group_size(const Groups *groups, int32_t group) {
    return groups->start[group + 1] - groups->start[group];
}

static inline const int32_t *group_items(const Groups *groups, int32_t group) {
    return groups->items + groups->start[group];
}

void sort_integers(int32_t *items, size_t count);

typedef struct {
    double key;
    int32_t item;
} Ranked;

/* Ascending by key, then by item. */
void sort_ranked(Ranked *items, size_t count);
/* Moves the `keep` smallest to the front, in no order, in expected linear time. */
void select_ranked(Ranked *items, int32_t count, int32_t keep);
