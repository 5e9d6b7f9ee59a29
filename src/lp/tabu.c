#include "lp/tabu.h"

#include "base/simd.h"

#include <string.h>

enum { MIN_TENURE = 2, TENURE_SPREAD = 6 };
static const float TIE = 1e-4F;

void tabu_allocate(Tabu *tabu, Arena *arena, int32_t n) {
    const int32_t most = MIN(n, MAX_LOCAL_VERTICES);
    *tabu = (Tabu){ARENA_NEW(arena, float, most),   ARENA_NEW(arena, float, most),
                   ARENA_NEW(arena, float, most),   ARENA_NEW(arena, int32_t, most),
                   ARENA_NEW(arena, int32_t, most), .is_rooted = true};
}

/* A vertex's margin is less the penalty of each cut in which the rest of the set has an odd number
 * of members. */
static void flip_cuts(const Tabu *tabu, const Neighbourhood *near, int32_t u) {
    const Cuts *cuts = near->cuts;
    for (int32_t i = 0; i < cuts_at(cuts, near->vertex[u]); i++) {
        const int32_t index = cut_of(cuts, near->vertex[u], i);
        const Set *cut = &cuts->list.sets.data[index];
        const bool is_odd = near->is_odd[index] = !near->is_odd[index];
        for (int32_t k = 0; cut->weight > 0 && k < cut->count; k++) {
            const int32_t v = near->local[set_members(&cuts->list, cut)[k]] - 1;
            if (v >= 0 && v != u)
                tabu->margin[v] +=
                    (float)(is_odd == (tabu->side[v] > 0) ? -cut->weight : cut->weight);
        }
    }
}

/* Moves u in or out, and returns the change in violation. */
ALWAYS_INLINE float flip(const Tabu *tabu, const Neighbourhood *near, int32_t u) {
    const int32_t *lift = lift_row(near, u), count = near->count;
    float *restrict margin = tabu->margin;
    const float side = tabu->side[u], size = tabu->size[u] * (float)near->repulsion,
                own = margin[u];
    for (int32_t v = 0; v < count; v++)
        margin[v] += side * ((float)lift[v] - size * tabu->size[v]);
    margin[u] = own;
    tabu->side[u] = -side;
    if (cut_count(near->cuts))
        flip_cuts(tabu, near, u);
    return side * own;
}

/* The best flip that is not tabu, or -1. Scores are floats as ordered integers, with the vertex
 * in the low bits, so that one vector maximum finds it. */
ALWAYS_INLINE int32_t best_flip(const Tabu *tabu, int32_t count, int32_t move, int32_t salt,
                                float room) {
    int32_t best = INT32_MIN;
    for (int32_t v = 0; v < count; v++) {
        const float change = tabu->side[v] * tabu->margin[v];
        int32_t bits = 0;
        memcpy(&bits, &change, sizeof bits);
        bits = ((bits ^ (bits >> 31 & INT32_MAX)) & -MAX_LOCAL_VERTICES) | (v ^ salt);
        const int32_t allowed =
                          -((tabu->free_at[v] <= move) & (tabu->side[v] * tabu->size[v] <= room)),
                      score = (bits & allowed) | (INT32_MIN & ~allowed);
        best = score > best ? score : best;
    }
    return best == INT32_MIN ? -1 : (best & (MAX_LOCAL_VERTICES - 1)) ^ salt;
}

SIMD_CLONES double tabu_search(Tabu *tabu, Neighbourhood *near, Random *random, int32_t patience) {
    const int32_t count = near->count;
    const float tie = TIE * (float)near->typical_weight;
    for (int32_t v = 0; v < count; v++) {
        tabu->margin[v] = (float)-near->dual[v];
        tabu->size[v] = (float)near->size[v];
        tabu->side[v] = 1;
        tabu->free_at[v] = 0;
    }
    tabu->free_at[0] = tabu->is_rooted ? INT32_MAX : 0;
    double value = 0, best = -1e30;
    float room = (float)near->room + tabu->size[0];
    for (int32_t i = 0; i < tabu->count; i++)
        if (tabu->size[tabu->members[i]] <= room) {
            room -= tabu->size[tabu->members[i]];
            value += flip(tabu, near, tabu->members[i]);
        }
    int32_t move = 0;
    for (int32_t last_gain = 0; move - last_gain < patience && move < 20 * (count + patience);
         move++) {
        const uint32_t bits = random_word(random);
        const int32_t v = best_flip(tabu, count, move, (int32_t)(bits % MAX_LOCAL_VERTICES), room);
        if (value > best + tie && (v < 0 || tabu->side[v] * tabu->margin[v] <= tie)) {
            best = value;
            last_gain = move;
            tabu->count = 0;
            for (int32_t u = 0; u < count; u++)
                if (tabu->side[u] < 0)
                    tabu->members[tabu->count++] = u;
        } else if (value > best + tie) {
            last_gain = move;
        }
        if (v < 0)
            continue;
        room -= tabu->side[v] * tabu->size[v];
        value += flip(tabu, near, v);
        tabu->free_at[v] = move + 1 + MIN_TENURE + (int32_t)((bits >> 16) % TENURE_SPREAD);
    }
    for (int32_t u = 0; cut_count(near->cuts) && u < count; u++)
        if (tabu->side[u] < 0)
            (void)toggle_local(near, u);
    near->work += (int64_t)(move + tabu->count) * (count / 6 + 12);
    return best;
}
