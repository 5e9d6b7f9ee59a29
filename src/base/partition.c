#include "base/partition.h"

#include <string.h>

int32_t label_forest(int32_t *parent, int32_t count) {
    int32_t labels = 0;
    for (int32_t i = 0; i < count; i++)
        parent[i] = parent[i] == i ? labels++ : parent[parent[i]];
    return labels;
}

int32_t renumber_labels(int32_t *labels, int32_t count, int32_t *scratch) {
    memset(scratch, -1, (size_t)count * sizeof *scratch);
    int32_t distinct = 0;
    for (int32_t i = 0; i < count; i++) {
        if (scratch[labels[i]] < 0)
            scratch[labels[i]] = distinct++;
        labels[i] = scratch[labels[i]];
    }
    return distinct;
}

Groups group_by_label(Arena *arena, const int32_t *labels, int32_t items, int32_t groups) {
    Groups result = {groups, ARENA_NEW(arena, int32_t, (size_t)groups + 2),
                     ARENA_NEW(arena, int32_t, items)};
    if (arena->failed)
        return (Groups){0};
    for (int32_t i = 0; i < items; i++)
        if (labels[i] >= 0)
            result.start[labels[i] + 2]++;
    for (int32_t g = 0; g < groups; g++)
        result.start[g + 2] += result.start[g + 1];
    for (int32_t i = 0; i < items; i++)
        if (labels[i] >= 0)
            result.items[result.start[labels[i] + 1]++] = i;
    return result;
}

static int compare_integers(const void *left, const void *right) {
    const int32_t a = *(const int32_t *)left, b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

void sort_integers(int32_t *items, size_t count) {
    if (count > 1)
        qsort(items, count, sizeof *items, compare_integers);
}

static bool ranks_before(Ranked a, Ranked b) {
    return a.key < b.key || (a.key == b.key && a.item < b.item);
}

static int compare_ranked(const void *left, const void *right) {
    const Ranked a = *(const Ranked *)left, b = *(const Ranked *)right;
    return ranks_before(b, a) - ranks_before(a, b);
}

void sort_ranked(Ranked *items, size_t count) {
    if (count > 1)
        qsort(items, count, sizeof *items, compare_ranked);
}

void select_ranked(Ranked *items, int32_t count, int32_t keep) {
    int32_t low = 0, high = count - 1;
    while (low < keep && keep <= high) {
        const Ranked pivot = items[low + (high - low) / 2];
        int32_t i = low, j = high;
        while (i <= j) {
            while (ranks_before(items[i], pivot))
                i++;
            while (ranks_before(pivot, items[j]))
                j--;
            if (i <= j) {
                const Ranked moved = items[i];
                items[i++] = items[j];
                items[j--] = moved;
            }
        }
        if (keep <= j)
            high = j;
        else
            low = i;
    }
}
