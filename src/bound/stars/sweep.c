#include "bound/stars/sweep.h"

#include "bound/stars/separation.h"

#include <string.h>

/* With fewer segments to a replica, replicas that share a dense cluster overshoot together. */
enum { SEGMENTS = 4, WORK_BETWEEN_CHECKS = 1000000, MERGE_BLOCK = 4096 };

bool replicas_start(const StarLp *lp, Replicas *replicas) {
    *replicas = (Replicas){.target = {lp->pairs.target}};
    for (int replica = 0; lp->replicas > 1 && replica < lp->replicas; replica++)
        replicas->target[replica] = ARENA_COPY(&replicas->arena, lp->pairs.target, lp->pairs.count);
    return !replicas->arena.failed;
}

void replicas_reload(const StarLp *lp, const Replicas *replicas) {
    for (int replica = 0; lp->replicas > 1 && replica < lp->replicas; replica++)
        memcpy(replicas->target[replica], lp->pairs.target,
               (size_t)lp->pairs.count * sizeof(float));
}

/* Returns the work. */
SIMD_CLONES static int64_t step_at(StarBlock *block, float *target, float cap) {
    int64_t work = 4;
    size_t kept = 0;
    for (size_t at = 0, length = 0; at < block->size; at += length) {
        Star *star = (Star *)(block->data + at);
        length = star_length(star);
        work += step_on_star(star, target, cap);
        if (star->weight == 0)
            continue;
        if (kept < at)
            memmove(block->data + kept, star, length * sizeof *block->data);
        kept += length;
    }
    block->size = kept;
    return work;
}

void split_by_work(const int64_t *work, int32_t n, int pieces, int32_t *first) {
    int64_t total = 0, passed = 0;
    for (int32_t u = 0; u < n; u++)
        total += work[u];
    for (int32_t piece = 0, u = 0; piece < pieces; piece++) {
        for (; u < n && passed < total / pieces * piece; u++)
            passed += work[u];
        first[piece] = u;
    }
    first[pieces] = n;
}

SIMD_CLONES static void merge_replicas(const StarLp *lp, const Replicas *replicas, int32_t from,
                                       int32_t to, float pull) {
    float *restrict target = lp->pairs.target + from, *restrict centre = lp->pairs.centre + from,
                    change[MERGE_BLOCK];
    const int32_t count = to - from, copies = lp->replicas > 1 ? lp->replicas : 0;
    memset(change, 0, (size_t)count * sizeof *change);
    for (int replica = 0; replica < copies; replica++)
        for (int32_t i = 0; i < count; i++)
            change[i] += replicas->target[replica][from + i] - target[i];
    for (int32_t i = 0; i < count; i++)
        target[i] += change[i];
    for (int32_t i = 0; pull > 0 && i < count; i++) {
        const float moved = centre[i] + pull * (clip(target[i]) - centre[i]),
                    next = moved > 1e-6F ? moved : 0;
        target[i] += next - centre[i];
        centre[i] = next;
    }
    for (int replica = 0; replica < copies; replica++)
        memcpy(replicas->target[replica] + from, target, (size_t)count * sizeof *target);
}

static bool sweep_piece(Context *context, const StarLp *lp, const int32_t *range,
                        Separator *separator, bool separates, int64_t *centre_work) {
    for (int64_t u = range[0], next_check = separator->work; u < range[1]; u++) {
        const int64_t before = separator->work;
        if (before >= next_check && should_stop(context))
            break;
        next_check = before >= next_check ? before + WORK_BETWEEN_CHECKS : next_check;
        separator->work += step_at(&lp->stars[u], separator->target, lp->cap);
        if (separates && !separate_at(separator, (int32_t)u))
            return false;
        centre_work[u] = separator->work - before;
    }
    return true;
}

bool sweep_stars(Context *context, StarLp *lp, const Replicas *replicas, bool separates,
                 float pull) {
    const int segments = lp->replicas > 1 ? SEGMENTS : 1;
    int64_t *centre_work = lp->centre_work + (size_t)separates * lp->graph.n, work = 0;
    int32_t first[MAX_REPLICAS * SEGMENTS + 1];
    split_by_work(centre_work, lp->graph.n, lp->replicas * segments, first);
    bool failed = false;
#pragma omp parallel num_threads(star_threads(context, lp)) reduction(+ : work) reduction(|| : failed)
    {
        Arena arena = {0};
        Separator separator = {0};
        if (separates)
            separator_allocate(&separator, &arena, lp, (uint64_t)context->options.seed);
        failed = arena.failed;
#pragma omp for schedule(static)
        for (int32_t u = 0; u < (separates && lp->dense ? lp->graph.n : 0); u++)
            fill_dense_row(lp, u);
        for (int segment = 0; segment < segments; segment++) {
#pragma omp for schedule(dynamic)
            for (int replica = 0; replica < lp->replicas; replica++) {
                separator.target = replicas->target[replica];
                failed = failed || !sweep_piece(context, lp, first + replica * segments + segment,
                                                &separator, separates, centre_work);
            }
#pragma omp for schedule(static)
            for (int64_t from = 0; from < lp->pairs.count; from += MERGE_BLOCK)
                merge_replicas(lp, replicas, (int32_t)from,
                               (int32_t)MIN(from + MERGE_BLOCK, lp->pairs.count),
                               segment + 1 == segments ? pull : 0);
        }
        work += separator.work;
        arena_free(&arena);
    }
    lp->work += work + (int64_t)lp->pairs.count * segments * lp->replicas / 4;
    return !failed;
}
