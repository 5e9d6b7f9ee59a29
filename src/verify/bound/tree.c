#include "verify/bound/tree.h"

#include "verify/bound/duals.h"
#include "verify/bound/guests.h"
#include "verify/bound/merging.h"

static const int64_t MAX_SCALED = (int64_t)1 << 54;

static Status read_terms(Checker *checker, int32_t n, const json_t *leaf, LeafTerms *terms) {
    TRY(read_numbers(checker, leaf, "stars", -1, 0, MAX_SCALED, &terms->stars));
    if (json_object_get(leaf, "bicliques"))
        TRY(read_numbers(checker, leaf, "bicliques", -1, 0, MAX_SCALED, &terms->bicliques));
    if (!json_object_get(leaf, "factor"))
        return CCLP_OK;
    TRY(read_numbers(checker, leaf, "factor", -1, -INT32_MAX, INT32_MAX, &terms->factor));
    if (json_object_get(leaf, "factor_nodes"))
        return read_numbers(checker, leaf, "factor_nodes", -1, 0, n - 1, &terms->factor_nodes);
    for (int32_t u = 0; u < n; u++) /* as in version 4 */
        TRY(check_memory(checker->context, VECTOR_PUSH(terms->factor_nodes, u)));
    return CCLP_OK;
}

typedef struct {
    const json_t *object;
    int32_t core;
    Numbers dual, hubs;
    LeafTerms terms;
    Penalties penalties;
    Graph without_hubs;
} Leaf;

static Status read_leaf(Checker *checker, int32_t n, Leaf *leaf) {
    TRY(read_penalties(checker, leaf->object, n, &leaf->penalties));
    TRY(read_indices(checker, leaf->object, "core", 1, n, &leaf->core));
    TRY(read_numbers(checker, leaf->object, "duals", n, 0, MAX_SCALED, &leaf->dual));
    if (json_object_get(leaf->object, "hubs"))
        TRY(read_numbers(checker, leaf->object, "hubs", -1, 0, INT32_MAX, &leaf->hubs));
    if (leaf->hubs.size && leaf->penalties.numbers.size)
        reject(checker, "a leaf has both hubs and cuts");
    return read_terms(checker, n, leaf->object, &leaf->terms);
}

static Status check_duals(Checker *checker, const Graph *graph, Leaf *leaf, Wide *upper_bound) {
    TRY(read_leaf(checker, graph->n, leaf));
    if (checker->flaw[0])
        return CCLP_OK;
    const int64_t *dual = leaf->dual.data;
    int64_t sum = leaf->penalties.most;
    for (size_t u = 0; u < leaf->dual.size; u++)
        if (__builtin_add_overflow(sum, dual[u], &sum))
            reject(checker, "the duals are too large");
    *upper_bound = sum / UNIT;
    if (leaf->hubs.size) {
        TRY(check_hubs(checker, graph, dual, &leaf->hubs, &leaf->without_hubs));
        graph = &leaf->without_hubs;
    }
    if (json_object_get(leaf->object, "ellipsoid"))
        return check_ellipsoid(checker, graph, dual, leaf->object);
    TRY(check_terms(checker, graph, dual, leaf->core, &leaf->terms));
    return checker->flaw[0] ? CCLP_OK
                            : (graph->is_weighted ? check_weighted_roots : check_roots)(
                                  checker, graph, dual, &leaf->penalties, leaf->core);
}

static Status check_leaf(Checker *checker, const Graph *graph, const json_t *object,
                         Wide *upper_bound) {
    Leaf leaf = {object};
    const Status status = check_duals(checker, graph, &leaf, upper_bound);
    Numbers *lists[] = {&leaf.dual,         &leaf.hubs,
                        &leaf.terms.stars,  &leaf.terms.bicliques,
                        &leaf.terms.factor, &leaf.terms.factor_nodes};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        VECTOR_FREE(*lists[i]);
    penalties_free(&leaf.penalties);
    arena_free(&leaf.without_hubs.arena);
    return status;
}

/* One side of a branch. With a penalty, that comes off the pair's weight. With none, the pair's
 * first vertex joins the second, and later vertices move down by one. */
static Status check_child(Checker *checker, const Graph *graph, const int32_t pair[2],
                          int32_t penalty, const json_t *proof, Wide *upper_bound) {
    Arena arena = {0};
    int32_t *number = ARENA_NEW(&arena, int32_t, graph->n);
    for (int32_t u = 0; number && u < graph->n; u++) {
        const int32_t kept = !penalty && u == pair[0] ? pair[1] : u;
        number[u] = kept - (!penalty && kept > pair[0]);
    }
    const int32_t count = graph->n - !penalty;
    const Groups groups = number ? group_by_label(&arena, number, graph->n, count) : (Groups){0};
    Graph child = {0};
    Wide inner_gain = 0;
    const bool allocated =
        !arena.failed && merge_vertices(graph, &groups, number, 0, count, &child, &inner_gain);
    arena_free(&arena);
    for (int end = 0; allocated && penalty && end < 2; end++) {
        Arc *arc = find_arc(&child, pair[end], pair[!end]);
        arc->lift = (int32_t)MAX((int64_t)arc->lift - penalty, -INT32_MAX);
    }
    const Status status = allocated ? check_proof(checker, &child, proof, upper_bound)
                                    : out_of_memory(checker->context);
    *upper_bound += inner_gain;
    arena_free(&child.arena);
    return status;
}

static Status check_regions(Checker *checker, const Graph *graph, const json_t *proof,
                            Wide *upper_bound) {
    const json_t *proofs = json_object_get(proof, "proofs");
    Guests guests;
    Status status = read_regions(checker, graph, proof,
                                 (int32_t)MIN(json_array_size(proofs), (size_t)graph->n), &guests);
    for (int32_t region = 0; status == CCLP_OK && region < guests.count && !is_over(checker);
         region++) {
        Graph own;
        Wide own_upper_bound = 0;
        status = build_region(checker, &guests, region, &own);
        if (status == CCLP_OK)
            status = check_proof(checker, &own, json_array_get(proofs, (size_t)region),
                                 &own_upper_bound);
        *upper_bound += own_upper_bound;
        arena_free(&own.arena);
    }
    arena_free(&guests.arena);
    return status;
}

Status check_proof(Checker *checker, const Graph *graph, const json_t *proof, Wide *upper_bound) {
    *upper_bound = 0;
    if (!json_is_object(proof))
        reject(checker, "a branch is missing");
    if (is_over(checker))
        return CCLP_OK;
    if (json_object_get(proof, "regions"))
        return check_regions(checker, graph, proof, upper_bound);
    if (!json_object_get(proof, "pair"))
        return check_leaf(checker, graph, proof, upper_bound);
    int32_t pair[2] = {0, 0}, penalty = 0;
    TRY(read_indices(checker, proof, "pair", 2, graph->n - 1, pair));
    TRY(read_indices(checker, proof, "penalty", 1, max_penalty(graph), &penalty));
    if (pair[0] >= pair[1] || penalty == 0 || !find_arc(graph, pair[0], pair[1]))
        reject(checker, "a branch needs an ascending pair with an edge, and a penalty");
    if (is_over(checker))
        return CCLP_OK;
    Wide together = 0, apart = 0;
    TRY(check_child(checker, graph, pair, 0, json_object_get(proof, "together"), &together));
    TRY(check_child(checker, graph, pair, penalty, json_object_get(proof, "apart"), &apart));
    *upper_bound = MAX(together, apart);
    return CCLP_OK;
}
