#include "bound/stars.h"

#include "bound/separation.h"

#include <math.h>
#include <string.h>

enum { SWEEPS_PER_ROUND = 2, STARS_BETWEEN_CHECKS = 1 << 16 };
static const float RELAXATION = 1.8F, CENTRE_PULL = 0.3F;

static inline float clip(float value) {
    const float above = value > 0 ? value : 0;
    return above < 1 ? above : 1;
}

/* One step of coordinate ascent on a star's multiplier. */
static inline void project(StarLp *lp, Set *star) {
    const int32_t *members = set_members(&lp->stars, star), count = star->count;
    size_t vertex[MAX_STAR_SIZE], hub = 0;
    float sign[MAX_STAR_SIZE];
    for (int32_t i = 0; i < count; i++) {
        vertex[i] = (size_t)members[i] >> 1;
        sign[i] = (float)(2 * (members[i] & 1) - 1);
        hub += members[i] & 1 ? vertex[i] : 0;
    }
    float *presence = lp->target + hub * (lp->stride + 1), violation = -clip(*presence);
    for (int32_t i = 0; i + 1 < count; i++) {
        const float *row = lp->target + vertex[i] * lp->stride;
        float sum = 0;
#pragma omp simd simdlen(1) reduction(+ : sum)
        for (int32_t j = i + 1; j < count; j++)
            sum += sign[j] * clip(row[vertex[j]]);
        violation -= sign[i] * sum;
    }
    const int32_t pairs = count * (count - 1) / 2;
    const double unit = lp->graph->typical_weight, least = -star->weight / unit;
    const double change = MAX(RELAXATION * violation / (float)(pairs + (*presence < 1)), least);
    lp->work += 16 + pairs;
    if (change == 0)
        return;
    star->weight = change == least ? 0 : star->weight + change * unit;
    *presence += (float)change;
    for (int32_t i = 0; i + 1 < count; i++) {
        float *row = lp->target + vertex[i] * lp->stride;
        const float own = sign[i] * (float)change;
#pragma omp simd simdlen(1)
        for (int32_t j = i + 1; j < count; j++)
            row[vertex[j]] += own * sign[j];
    }
}

static void sweep(Context *context, StarLp *lp) {
    for (size_t s = 0;
         s < lp->stars.sets.size && !(s % STARS_BETWEEN_CHECKS == 0 && should_stop(context)); s++)
        project(lp, &lp->stars.sets.data[s]);
}

static void drop_slack_stars(SetList *stars) {
    size_t kept = 0, members = 0;
    FOR_SETS (star, stars) {
        if (star->weight == 0)
            continue;
        const Set old = *star;
        for (int32_t i = 0; i < old.count; i++)
            stars->members.data[members + i] = stars->members.data[old.first + i];
        stars->sets.data[kept++] = (Set){(int64_t)members, old.count, old.weight};
        members += (size_t)old.count;
    }
    stars->sets.size = kept;
    stars->members.size = members;
}

/* Rounds the multipliers to a grid on which these sums are exact, and derives the dual. */
static void evaluate(StarLp *lp, double *residual) {
    const Graph *graph = lp->graph;
    const size_t n = (size_t)graph->n, stride = lp->stride;
    const double scale = 1 << (DUAL_BITS - 1);
    for (size_t u = 0; u < n; u++) {
        lp->dual[u] = 0;
        for (size_t v = u + 1; v < n; v++)
            residual[u * stride + v] = -(double)graph->repulsion * graph->size[u] * graph->size[v];
        FOR_ARCS (arc, graph, u) {
            residual[u * stride + arc->to] += (size_t)arc->to > u ? arc->lift : 0;
        }
    }
    FOR_SETS (star, &lp->stars) {
        const int32_t *members = set_members(&lp->stars, star);
        const double weight = star->weight = (double)(int64_t)(star->weight * scale + 0.5) / scale;
        for (int32_t i = 0; i < star->count; i++) {
            lp->dual[members[i] >> 1] += is_centre(members[i]) * weight;
            double *row = residual + (members[i] >> 1) * stride;
            for (int32_t j = i + 1; j < star->count; j++)
                row[members[j] >> 1] += (1 - 2 * is_centre(members[i] ^ members[j])) * weight;
        }
    }
    for (size_t u = 0; u < n; u++)
        residual[u * stride + u] = lp->dual[u] - lp->price[u];
    lp->limit = 0;
    for (size_t u = 0; u < n; u++) {
        double own = 0;
#pragma omp simd reduction(+ : own)
        for (size_t v = u + 1; v < n; v++) {
            const double share = MAX(residual[u * stride + v], 0) / 2;
            own += share;
            lp->dual[v] += share;
        }
        lp->limit += lp->dual[u] = MAX(lp->dual[u] + own, lp->price[u]);
    }
    lp->work += (int64_t)(n * n + 4 * lp->stars.members.size);
}

static void recentre(StarLp *lp, const double *residual) {
    const double per_unit = 1 / lp->graph->typical_weight;
    for (size_t u = 0; u < (size_t)lp->graph->n; u++)
        for (size_t at = u * (lp->stride + 1); at < u * lp->stride + lp->graph->n; at++) {
            lp->centre[at] += CENTRE_PULL * (clip(lp->target[at]) - lp->centre[at]);
            lp->centre[at] = lp->centre[at] > 1e-9F ? lp->centre[at] : 0; /* subnormals are slow */
            lp->target[at] = lp->centre[at] + (float)(residual[at] * per_unit);
        }
}

static void mirror_solution(StarLp *lp) {
    enum { TILE = 32 };
    const size_t n = (size_t)lp->graph->n, stride = lp->stride;
    for (size_t top = 0; top < n; top += TILE)
        for (size_t v = top; v < n; v++)
            for (size_t u = top; u < MIN(top + TILE, v + 1); u++)
                lp->y[u * stride + v] = lp->y[v * stride + u] = clip(lp->target[u * stride + v]);
}

Status star_lp_start(Context *context, StarLp *lp, const Graph *graph, const int32_t *labels) {
    const size_t n = (size_t)graph->n, stride = (n + 15) / 16 * 16;
    *lp = (StarLp){graph, stride, .limit = INFINITY};
    lp->centre = ARENA_NEW(&lp->arena, float, n *stride);
    lp->target = ARENA_NEW(&lp->arena, float, n *stride);
    lp->y = ARENA_NEW(&lp->arena, float, n *stride);
    lp->price = ARENA_NEW(&lp->arena, double, n);
    lp->dual = ARENA_NEW(&lp->arena, double, n);
    TRY(check_memory(context, !lp->arena.failed));
    for (size_t u = 0; labels && u < n; u++)
        for (size_t v = u; v < n; v++)
            lp->centre[u * stride + v] = lp->target[u * stride + v] =
                labels[u] == labels[v] ? 1.0F : 0.0F;
    return CCLP_OK;
}

Status star_lp_inherit(Context *context, StarLp *lp, const StarLp *parent, const int32_t *map) {
    lp->round = parent->round;
    for (size_t u = 0; u < (size_t)parent->graph->n; u++)
        for (size_t v = u; v < (size_t)parent->graph->n; v++) {
            const size_t at = MIN(map[u], map[v]) * lp->stride + MAX(map[u], map[v]);
            lp->centre[at] = lp->target[at] =
                map[u] == map[v] ? 1 : parent->centre[u * parent->stride + v];
        }
    FOR_SETS (star, &parent->stars) {
        int32_t members[MAX_STAR_SIZE];
        bool repeats = false;
        for (int32_t i = 0; i < star->count; i++) {
            const int32_t member = set_members(&parent->stars, star)[i];
            members[i] = 2 * map[member >> 1] + is_centre(member);
            for (int32_t j = 0; j < i; j++)
                repeats |= members[i] >> 1 == members[j] >> 1;
        }
        TRY(check_memory(context,
                         repeats || sets_add(&lp->stars, members, star->count, star->weight)));
    }
    return CCLP_OK;
}

Status star_lp_improve(Context *context, StarLp *lp, int64_t work, double goal) {
    const Phase outer = enter_phase(context, PHASE_STARS);
    double *residual = calloc((size_t)lp->graph->n * lp->stride, sizeof *residual);
    bool allocated = residual;
    for (const int64_t end = lp->work + work; allocated; lp->round++) {
        evaluate(lp, residual);
        if (lp->limit < goal || lp->work >= end || should_stop(context))
            break;
        recentre(lp, residual);
        sweep(context, lp);
        mirror_solution(lp);
        allocated = separate_stars(context, lp);
        for (int i = 0; i < SWEEPS_PER_ROUND; i++)
            sweep(context, lp);
        drop_slack_stars(&lp->stars);
    }
    free(residual);
    (void)enter_phase(context, outer);
    return check_memory(context, allocated);
}

void star_lp_free(StarLp *lp) {
    sets_free(&lp->stars);
    arena_free(&lp->arena);
    *lp = (StarLp){0};
}
