#include "verify/bound/dual_stars.h"

/* A star is its multiplier, its number of leaves, its centre and its leaves. */
enum { STAR_WEIGHT, STAR_LEAVES, STAR_CENTRE, STAR_HEAD };

typedef struct {
    const Graph *graph;
    const int64_t *stars;
    Groups places;    /* the positions in `stars` at which each vertex appears */
    int32_t *star_at; /* the start of the star at each position */
    const Numbers *factor;
    Wide *residual;
    int32_t *met, *last_met_by;
} Residuals;

static bool index_stars(Checker *checker, int32_t n, int32_t core, const Numbers *stars,
                        int32_t *vertex_at, int32_t *star_at, int32_t *last_star) {
    for (size_t at = 0; at < stars->size;) {
        const size_t start = at, left = stars->size - at;
        if (left < STAR_HEAD || (uint64_t)stars->data[at + STAR_LEAVES] > left - STAR_HEAD)
            return reject(checker, "a star is cut short");
        for (const size_t end = at + STAR_HEAD + (size_t)stars->data[at + STAR_LEAVES]; at < end;
             at++) {
            const int64_t v = stars->data[at];
            star_at[at] = (int32_t)start;
            vertex_at[at] = -1;
            if (at < start + STAR_CENTRE)
                continue;
            if (v < core || v >= n || last_star[v] == (int32_t)start + 1)
                return reject(checker, "a star repeats a node or leaves the core");
            last_star[v] = (int32_t)start + 1;
            vertex_at[at] = (int32_t)v;
        }
    }
    return true;
}

static int32_t add_residual(const Residuals *r, int32_t u, int32_t v, Wide amount, int32_t count) {
    if (r->last_met_by[v] != u + 1) {
        r->last_met_by[v] = u + 1;
        r->residual[v] = -(Wide)r->graph->repulsion * r->graph->size[u] * r->graph->size[v] * UNIT;
        r->met[count++] = v;
    }
    r->residual[v] += amount;
    return count;
}

/* Of two rows of the factor, rounded up to the duals' units. */
static Wide inner_product(const Residuals *r, int32_t u, int32_t v) {
    const size_t rank = r->factor->size / (size_t)r->graph->n;
    const Wide step = (Wide)FACTOR_UNIT * FACTOR_UNIT / UNIT;
    Wide product = 0;
    for (size_t i = 0; i < rank; i++)
        product += (Wide)(r->factor->data[u * rank + i] * r->factor->data[v * rank + i]);
    return product / step + (product % step > 0);
}

/* Twice what the dual of u must cover: its own stars, half of its diagonal entry, and half of its
 * positive residuals. */
static Wide charge_of(const Residuals *r, int32_t core, int32_t u) {
    Wide charge = 0;
    int32_t count = 0;
    for (int32_t v = core; r->factor->size && v < r->graph->n; v++)
        if (v != u)
            count = add_residual(r, u, v, inner_product(r, u, v), count);
    charge += inner_product(r, u, u);
    FOR_ARCS (arc, r->graph, u) {
        if (arc->to >= core)
            count = add_residual(r, u, arc->to, (Wide)arc->lift * UNIT, count);
    }
    for (int32_t i = r->places.start[u]; i < r->places.start[u + 1]; i++) {
        const int64_t *star = r->stars + r->star_at[r->places.items[i]], centre = star[STAR_CENTRE];
        charge += centre == u ? 2 * (Wide)star[STAR_WEIGHT] : 0;
        for (const int64_t *v = star + STAR_CENTRE; v < star + STAR_HEAD + star[STAR_LEAVES]; v++)
            if (*v != u)
                count = add_residual(
                    r, u, (int32_t)*v,
                    u == centre || *v == centre ? -star[STAR_WEIGHT] : star[STAR_WEIGHT], count);
    }
    for (int32_t i = 0; i < count; i++)
        charge += MAX(r->residual[r->met[i]], 0);
    return charge;
}

Status check_stars(Checker *checker, const Graph *graph, const int64_t *dual, int32_t core,
                   const Numbers *stars, const Numbers *factor) {
    const int32_t n = graph->n;
    Arena arena = {0};
    int32_t *vertex_at = ARENA_NEW(&arena, int32_t, stars->size),
            *last_star = ARENA_NEW(&arena, int32_t, n);
    Residuals residuals = {graph,
                           stars->data,
                           .factor = factor,
                           .star_at = ARENA_NEW(&arena, int32_t, stars->size),
                           .residual = ARENA_NEW(&arena, Wide, n),
                           .met = ARENA_NEW(&arena, int32_t, n),
                           .last_met_by = ARENA_NEW(&arena, int32_t, n)};
    arena.failed |= stars->size >= INT32_MAX;
    if (!arena.failed &&
        index_stars(checker, n, core, stars, vertex_at, residuals.star_at, last_star)) {
        residuals.places = group_by_label(&arena, vertex_at, (int32_t)stars->size, n);
        for (int32_t u = core; !arena.failed && u < n && !(u % 16 == 0 && is_over(checker)); u++)
            if (charge_of(&residuals, core, u) > 2 * (Wide)dual[u])
                reject(checker, "the dual of node %d does not cover its stars and residuals", u);
    }
    const bool allocated = !arena.failed;
    arena_free(&arena);
    return check_memory(checker->context, allocated);
}
