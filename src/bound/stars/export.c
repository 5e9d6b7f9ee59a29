#include "bound/stars/export.h"

#include "bound/stars/semidefinite.h"

#include <string.h>

/* Replaces `stars`. Their members do not ascend until they are copied. */
static bool export_stars(const StarLp *lp, SetList *stars) {
    sets_clear(stars);
    for (int32_t centre = 0; centre < lp->graph.n; centre++)
        FOR_STARS (star, &lp->stars[centre]) {
            const Set set = {(int64_t)stars->members.size, star->leaves + 1,
                             (double)whole_multiplier(lp, star) / GRID};
            if (!VECTOR_RESERVE(stars->members, set.first + set.count) ||
                !VECTOR_PUSH(stars->sets, set))
                return false;
            stars->members.data[stars->members.size++] = 2 * lp->vertex[centre] + 1;
            for (int32_t i = 0; i < star->leaves; i++)
                stars->members.data[stars->members.size++] = 2 * lp->vertex[star->items[i]];
        }
    return true;
}

static void export_row(const Semidefinite *psd, int32_t row, int32_t *entries) {
    for (int32_t j = 0; j < psd->rank; j++)
        entries[j] = whole_entry(psd, row, j) * (1 << psd->shift);
}

bool export_proof(const StarLp *lp, Proof *proof) {
    const Semidefinite *psd = &lp->psd;
    Factor *factor = &proof->factor;
    if (!VECTOR_RESERVE(factor->vertices, psd->count) ||
        !VECTOR_RESERVE(factor->entries, (size_t)psd->count * psd->rank))
        return false;
    factor->vertices.size = (size_t)psd->count;
    factor->entries.size = (size_t)psd->count * psd->rank;
    for (int32_t row = 0; row < psd->count; row++) {
        factor->vertices.data[row] = lp->vertex[psd->vertex[row]];
        export_row(psd, row, factor->entries.data + (size_t)row * psd->rank);
    }
    return export_stars(lp, &proof->stars);
}

bool export_pairs(const StarLp *lp, SetList *pairs) {
    for (int32_t u = 0; u < lp->graph.n; u++)
        for (int32_t i = 0; i < lp->pairs.rows[u].count; i++) {
            const Link link = lp->pairs.rows[u].links[i];
            const int32_t a = lp->vertex[u], b = lp->vertex[link.to];
            if (a < b && lp->pairs.centre[link.pair] > 0 &&
                !sets_add(pairs, (int32_t[]){a, b}, 2, lp->pairs.centre[link.pair]))
                return false;
        }
    return true;
}

static bool export_with_terms(const StarLp *lp, const Proof *terms, StarSnapshot *snapshot) {
    const Factor *factor = &terms->factor;
    for (size_t row = 0; row < factor->vertices.size; row++) {
        const size_t rank = factor->entries.size / factor->vertices.size;
        int32_t entries[MAX_RANK + 1] = {factor->vertices.data[row]};
        memcpy(entries + 1, factor->entries.data + row * rank, rank * sizeof *entries);
        if (!sets_add_in_order(&snapshot->factor, entries, (int32_t)rank + 1, 1))
            return false;
    }
    return export_pairs(lp, &snapshot->pairs) && sets_append(&snapshot->stars, &terms->stars, NULL);
}

bool export_snapshot(const StarLp *lp, bool wants_best, StarSnapshot *snapshot) {
    *snapshot = (StarSnapshot){.iteration = lp->iteration, .units = 1};
    if (wants_best && lp->has_best_terms)
        return export_with_terms(lp, lp->proof, snapshot);
    Proof *latest = proof_new(lp->graph.n);
    const bool allocated =
        latest && export_proof(lp, latest) && export_with_terms(lp, latest, snapshot);
    proof_free(latest);
    return allocated;
}
