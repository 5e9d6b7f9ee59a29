/* Finds violated stars by growing them greedily from a centre and one leaf. */
#include "bound/separation.h"

#include "base/random.h"
#include "base/simd.h"

#include <string.h>

/* Small stars are cheap and do the early work, so the limit on their size rises slowly. */
enum {
    FIRST_STAR_SIZE = 8,
    ROUNDS_PER_SIZE = 12,
    SEEDS_PER_CENTRE = 16,
    SEPARATION_STREAM = 1 << 29
};
static const float MIN_GAIN = 1e-4F, MIN_VIOLATION = 2e-4F, USED = -1e6F;

typedef struct {
    const StarLp *lp;
    float *gain; /* of adding each vertex as a leaf */
    int32_t *seeds, *covered;
    int32_t members[MAX_STAR_SIZE], count;
    int64_t work;
} Grower;

/* Adds a leaf, and returns the best next one, or -1. The salt breaks ties at random, without
 * which the stars crowd onto the same few pairs. Scores are packed as in tabu.c. */
ALWAYS_INLINE int32_t add_leaf(Grower *grower, int32_t leaf, int32_t salt) {
    const int32_t width = (int32_t)grower->lp->stride;
    const float *row = grower->lp->y + (size_t)leaf * width;
    float *restrict gain = grower->gain;
    grower->members[grower->count++] = 2 * leaf;
    gain[leaf] = USED;
    int32_t best = 0;
    for (int32_t v = 0; v < width; v++) {
        const float score = gain[v] -= row[v];
        int32_t bits = 0;
        memcpy(&bits, &score, sizeof bits);
        bits = (bits & -MAX_STAR_VERTICES) | (v ^ salt);
        best = bits > best ? bits : best;
    }
    grower->work += width / 12 + 8;
    const int32_t next = (best & (MAX_STAR_VERTICES - 1)) ^ salt;
    return best >= MAX_STAR_VERTICES && gain[next] > MIN_GAIN ? next : -1;
}

SIMD_CLONES static float grow_star(Grower *grower, Random *random, int32_t centre, int32_t leaf) {
    const StarLp *lp = grower->lp;
    const int32_t most = (int32_t)MIN(FIRST_STAR_SIZE + lp->round / ROUNDS_PER_SIZE, MAX_STAR_SIZE);
    memcpy(grower->gain, lp->y + centre * lp->stride, lp->stride * sizeof(float));
    grower->members[0] = 2 * centre + 1;
    grower->count = 1;
    float violation = -grower->gain[centre];
    grower->gain[centre] = USED;
    while (leaf >= 0 && grower->count < most) {
        violation += grower->gain[leaf];
        leaf = add_leaf(grower, leaf, random_below(random, MAX_STAR_VERTICES));
    }
    return violation;
}

static bool separate_at(Context *context, Grower *grower, int32_t centre, SetList *found) {
    const StarLp *lp = grower->lp;
    Random random = random_stream((uint64_t)context->options.seed, SEPARATION_STREAM + lp->round,
                                  (uint32_t)centre);
    int32_t count = 0;
    for (int32_t v = 0; v < lp->graph->n; v++) {
        grower->seeds[count] = v;
        count += lp->y[centre * lp->stride + v] > MIN_GAIN && v != centre;
    }
    for (int32_t i = 0; i < MIN(count, SEEDS_PER_CENTRE + count / 32); i++) {
        const int32_t pick = i + random_below(&random, count - i), leaf = grower->seeds[pick];
        grower->seeds[pick] = grower->seeds[i];
        if (grower->covered[leaf] == centre + 1 ||
            grow_star(grower, &random, centre, leaf) < MIN_VIOLATION)
            continue;
        for (int32_t j = 0; j < grower->count; j++)
            grower->covered[grower->members[j] >> 1] = centre + 1;
        if (!sets_add(found, grower->members, grower->count, 0))
            return false;
    }
    return true;
}

bool separate_stars(Context *context, StarLp *lp) {
    const int32_t n = lp->graph->n;
    SetList *found = calloc((size_t)n, sizeof *found);
    if (!found)
        return false;
    bool failed = false;
    int64_t work = 0;
#pragma omp parallel num_threads(thread_count(context)) if (n > 40) reduction(+ : work) reduction(|| : failed)
    {
        Arena arena = {0};
        Grower grower = {lp, ARENA_NEW(&arena, float, lp->stride), ARENA_NEW(&arena, int32_t, n),
                         ARENA_NEW(&arena, int32_t, n)};
        failed = arena.failed;
#pragma omp for schedule(dynamic, 4)
        for (int32_t centre = 0; centre < n; centre++)
            if (!failed && !should_stop(context))
                failed = !separate_at(context, &grower, centre, &found[centre]);
        work += grower.work;
        arena_free(&arena);
    }
    for (int32_t centre = 0; centre < n; centre++) {
        failed = failed || !sets_append(&lp->stars, &found[centre], NULL);
        sets_free(&found[centre]);
    }
    free(found);
    lp->work += work;
    return !failed;
}
