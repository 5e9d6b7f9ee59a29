#include "bound/stars/export.h"

bool export_stars(const StarLp *lp, SetList *stars) {
    sets_clear(stars);
    for (int32_t centre = 0; centre < lp->graph.n; centre++)
        FOR_STARS (star, &lp->stars[centre]) {
            const Set set = {(int64_t)stars->members.size, star->leaves + 1,
                             (double)whole_multiplier(lp, star) / (1 << (DUAL_BITS - 1))};
            if (!VECTOR_RESERVE(stars->members, set.first + set.count) ||
                !VECTOR_PUSH(stars->sets, set))
                return false;
            stars->members.data[stars->members.size++] = 2 * lp->vertex[centre] + 1;
            for (int32_t i = 0; i < star->leaves; i++)
                stars->members.data[stars->members.size++] = 2 * lp->vertex[star->items[i]];
        }
    return true;
}

bool export_factor(const StarLp *lp, IntVector *factor) {
    const size_t rank = (size_t)lp->psd.rank;
    if (!VECTOR_RESERVE(*factor, rank * lp->graph.n))
        return false;
    factor->size = rank * lp->graph.n;
    for (size_t i = 0; i < factor->size; i++)
        factor->data[i] = lp->psd.factor[lp->place[i / rank] * rank + i % rank];
    return true;
}

bool export_snapshot(const StarLp *lp, StarSnapshot *snapshot) {
    *snapshot = (StarSnapshot){.round = lp->round, .units = 1};
    for (int32_t u = 0; u < lp->graph.n; u++)
        for (int32_t i = 0; i < lp->pairs.rows[u].count; i++) {
            const Link link = lp->pairs.rows[u].links[i];
            const int32_t a = lp->vertex[u], b = lp->vertex[link.to];
            if (a < b && lp->pairs.centre[link.pair] > 0 &&
                !sets_add(&snapshot->pairs, (int32_t[]){a, b}, 2, lp->pairs.centre[link.pair]))
                return false;
        }
    return export_stars(lp, &snapshot->stars);
}

double star_lp_value(const StarLp *lp, int32_t u, int32_t v) {
    return lp->pairs.centre[find_pair(&lp->pairs.rows[lp->place[u]], lp->place[v])];
}
