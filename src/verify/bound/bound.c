/* Checks a clustering's cost and a lower bound, from the graph up. */
#include "verify/bound/bound.h"

#include "base/text.h"
#include "verify/bound/dual_search.h"
#include "verify/bound/dual_stars.h"
#include "verify/bound/dual_weighted.h"
#include "verify/bound/reductions.h"

#include <inttypes.h>
#include <string.h>

static const int64_t MAX_SCALED = (int64_t)1 << 54;

/* Reads the string at `key`: whole numbers from 0 to `most`, and `count` of them unless that is
 * negative. */
static Status read_numbers(Checker *checker, const json_t *object, const char *key, int64_t count,
                           int64_t most, Numbers *numbers) {
    const char *text = json_string_value(json_object_get(object, key));
    bool parsed = text;
    numbers->size = 0;
    for (Span rest = span_of(text ? text : ""), word; parsed && next_word(&rest, &word);) {
        int64_t value = 0;
        parsed = parse_integer(word, &value) && value >= 0 && value <= most;
        TRY(check_memory(checker->context, VECTOR_PUSH(*numbers, value)));
    }
    if (parsed && (count < 0 || (size_t)count == numbers->size))
        return CCLP_OK;
    numbers->size = 0;
    reject(checker,
           "\"%s\" is missing, has the wrong length, or has a number outside 0 to %" PRId64, key,
           most);
    return CCLP_OK;
}

/* Zeros if the certificate is rejected. */
static Status read_indices(Checker *checker, const json_t *object, const char *key, int32_t count,
                           int32_t most, int32_t *indices) {
    Numbers numbers = {0};
    const Status status = read_numbers(checker, object, key, count, most, &numbers);
    for (size_t i = 0; status == CCLP_OK && i < numbers.size; i++)
        indices[i] = (int32_t)numbers.data[i];
    VECTOR_FREE(numbers);
    return status;
}

static Status check_leaf(Checker *checker, const Graph *graph, const json_t *leaf, Numbers *dual,
                         Numbers *stars, int64_t *limit) {
    int32_t core = 0;
    TRY(read_indices(checker, leaf, "core", 1, graph->n, &core));
    TRY(read_numbers(checker, leaf, "duals", graph->n, MAX_SCALED, dual));
    TRY(read_numbers(checker, leaf, "stars", -1, MAX_SCALED, stars));
    if (checker->flaw[0])
        return CCLP_OK;
    int64_t sum = 0;
    for (size_t u = 0; u < dual->size; u++)
        if (__builtin_add_overflow(sum, dual->data[u], &sum))
            reject(checker, "the duals are too large");
    *limit = sum / UNIT;
    TRY(check_stars(checker, graph, dual->data, core, stars));
    return checker->flaw[0] ? CCLP_OK
                            : (graph->is_weighted ? check_weighted_roots
                                                  : check_roots)(checker, graph, dual->data, core);
}

/* Finds what the proof shows: no clustering of the graph gains more than `*limit`. */
static Status check_proof(Checker *checker, const Graph *graph, const json_t *proof,
                          int64_t *limit) {
    if (!json_is_object(proof)) {
        reject(checker, "a branch is missing");
        return CCLP_OK;
    }
    if (!json_object_get(proof, "pair")) {
        Numbers dual = {0}, stars = {0};
        const Status status = check_leaf(checker, graph, proof, &dual, &stars, limit);
        VECTOR_FREE(dual);
        VECTOR_FREE(stars);
        return status;
    }
    int32_t pair[2] = {0, 0}, penalty = 0;
    TRY(read_indices(checker, proof, "pair", 2, graph->n - 1, pair));
    TRY(read_indices(checker, proof, "penalty", 1, max_penalty(graph), &penalty));
    if (pair[0] >= pair[1] || penalty == 0 || !find_arc(graph, pair[0], pair[1]))
        reject(checker, "a branch needs an ascending pair with an edge, and a penalty");
    *limit = INT64_MIN;
    for (int apart = 0; apart < 2 && !checker->flaw[0]; apart++) {
        Graph child = {0};
        int32_t *map = calloc((size_t)graph->n, sizeof *map);
        int64_t own = 0;
        const Status status =
            map && graph_branch(&child, graph, pair[0], pair[1], apart ? penalty : 0, map)
                ? check_proof(checker, &child, json_object_get(proof, apart ? "apart" : "together"),
                              &own)
                : out_of_memory(checker->context);
        *limit = MAX(*limit, own + graph->singleton_cost - child.singleton_cost);
        free(map);
        graph_free(&child);
        TRY(status);
    }
    return CCLP_OK;
}

typedef struct {
    int32_t *labels, *anchor, *atom, *node, *part, *local;
    bool *spare;
    Graph nodes;
    Rounded rounded;
    Numbers numbers;
    Arena arena;
} Claim;

/* No positive pair of nodes may leave a part, unless one of the two is a spare vertex in none. */
static void check_parts_are_apart(Checker *checker, const Graph *graph, Claim *claim) {
    const Graph *nodes = &claim->nodes;
    for (int32_t u = 0; u < graph->n; u++) {
        const int32_t node = claim->node[u];
        if (claim->spare[u] && (nodes->size[node] != 1 || claim->part[node] >= 0))
            reject(checker, "spare vertex %d is in a part or a larger node", u);
        claim->local[node] = claim->spare[u];
    }
    for (int32_t a = 0; a < nodes->n; a++)
        FOR_ARCS (arc, nodes, a) {
            const bool is_inside = claim->part[a] >= 0 && claim->part[a] == claim->part[arc->to];
            if (arc_weight(nodes, a, arc) > 0 && !is_inside && !claim->local[a] &&
                !claim->local[arc->to])
                reject(checker, "nodes %d and %d attract, but are not in one part", a, arc->to);
        }
}

static Status check_parts(Checker *checker, const Graph *graph, const json_t *parts, Claim *claim,
                          int64_t *bound) {
    const int32_t n = graph->n;
    int32_t used = 0;
    for (int32_t u = 0; u < n; u++)
        claim->part[u] = -1;
    for (size_t p = 0; p < json_array_size(parts) && !checker->flaw[0]; p++) {
        int32_t size = 0;
        TRY(read_indices(checker, json_array_get(parts, p), "size", 1, claim->nodes.n - used,
                         &size));
        if (size == 0)
            reject(checker, "part %zu is empty", p);
        while (size--)
            claim->part[used++] = (int32_t)p;
    }
    check_parts_are_apart(checker, graph, claim);
    int32_t *identity = claim->labels;
    for (int32_t u = 0; u < n; u++) {
        identity[u] = u;
        claim->local[u] = -1;
    }
    *bound = claim->nodes.singleton_cost;
    for (int32_t first = 0, end = 0; first < used && !checker->flaw[0]; first = end) {
        while (end < used && claim->part[end] == claim->part[first])
            end++;
        report_progress(checker->context, "checking part %d of %zu", claim->part[first] + 1,
                        json_array_size(parts));
        Graph part;
        int64_t limit = 0;
        const Status status =
            graph_induce(&part, &claim->nodes, identity + first, end - first, claim->local)
                ? check_proof(
                      checker, &part,
                      json_object_get(json_array_get(parts, (size_t)claim->part[first]), "proof"),
                      &limit)
                : out_of_memory(checker->context);
        graph_free(&part);
        TRY(status);
        *bound = MAX(*bound - limit, 0); /* limits are never negative */
    }
    return CCLP_OK;
}

static Status read_claim(Checker *checker, const json_t *certificate, int32_t n, Claim *claim) {
    int32_t **arrays[] = {&claim->labels, &claim->anchor, &claim->atom,
                          &claim->node,   &claim->part,   &claim->local};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = ARENA_NEW(&claim->arena, int32_t, n);
    claim->spare = ARENA_NEW(&claim->arena, bool, n);
    TRY(check_memory(checker->context, !claim->arena.failed));
    TRY(read_indices(checker, certificate, "labels", n, n - 1, claim->labels));
    TRY(read_indices(checker, certificate, "atoms", n, n - 1, claim->atom));
    TRY(read_indices(checker, certificate, "nodes", n, n - 1, claim->node));
    TRY(read_numbers(checker, certificate, "spare", -1, n - 1, &claim->numbers));
    for (size_t i = 0; i < claim->numbers.size; i++)
        claim->spare[claim->numbers.data[i]] = true;
    return CCLP_OK;
}

static Status read_total(Checker *checker, const json_t *certificate, const char *key,
                         double *value) {
    const json_t *field = json_object_get(certificate, key);
    *value = json_number_value(field);
    if (json_is_number(field) ||
        (json_is_string(field) && parse_real(span_of(json_string_value(field)), value)))
        return CCLP_OK;
    return malformed(checker, key, "a number in a string");
}

/* The bound that the proof gives, in the units of `graph`. */
static Status check_proofs(Checker *checker, const json_t *certificate, const Graph *graph,
                           Claim *claim, bool is_needed, int64_t *proved) {
    /* Atoms and twins are for plain graphs: a weighted one has a node for each vertex. */
    if (!graph->is_weighted)
        TRY(check_reductions(checker, graph, claim->atom, claim->node, claim->spare));
    int32_t nodes = 0;
    for (int32_t u = 0; u < graph->n; u++)
        nodes = MAX(nodes, claim->node[u] + 1);
    if (graph->is_weighted && (nodes < graph->n || claim->numbers.size))
        reject(checker, "a weighted graph allows no reduction");
    TRY(check_memory(checker->context, graph_contract(&claim->nodes, graph, claim->node, nodes)));
    for (int32_t node = 0; node < nodes; node++)
        if (claim->nodes.size[node] == 0)
            reject(checker, "node %d is empty", node);
    return is_needed && !checker->flaw[0]
               ? check_parts(checker, graph, json_object_get(certificate, "parts"), claim, proved)
               : CCLP_OK;
}

static Status check_claim(Checker *checker, const json_t *certificate, const Instance *instance,
                          Claim *claim, double *cost, double *lower_bound) {
    const Graph *graph = &instance->graph;
    const Weights *weights = &instance->weights;
    TRY(read_total(checker, certificate, "cost", cost));
    TRY(read_total(checker, certificate, "lower_bound", lower_bound));
    char hash[HASH_TEXT_SIZE];
    const char *claimed = json_string_value(json_object_get(certificate, "graph_hash"));
    if (!claimed || strcmp(claimed, instance_hash(instance, hash)) != 0)
        reject(checker, "the certificate is for another graph");
    TRY(read_claim(checker, certificate, graph->n, claim));
    if (weights->exact) {
        TRY(read_indices(checker, certificate, "anchor", graph->n, graph->n - 1, claim->anchor));
        int32_t reach = 0;
        TRY(read_indices(checker, certificate, "reach", 1, INT32_MAX, &reach));
        if (reach < 2)
            reject(checker, "the reach is below 2");
        TRY(check_memory(checker->context, round_for_anchor(graph, weights, claim->anchor, reach,
                                                            claim->local, &claim->rounded)));
    }
    if (checker->flaw[0])
        return CCLP_OK;
    const double own_cost = true_cost(graph, weights, claim->labels, claim->local).total;
    if (own_cost != *cost)
        reject(checker, "the clustering costs %.17g, not %.17g", own_cost, *cost);
    int64_t whole = 0;
    const json_t *parts = json_object_get(certificate, "parts");
    TRY(check_proofs(checker, certificate, weights->exact ? &claim->rounded.graph : graph, claim,
                     *lower_bound > 0 && (!weights->exact || json_array_size(parts)), &whole));
    const double proved = weights->exact ? bound_by_anchor(graph, weights, claim->anchor,
                                                           &claim->rounded, whole, claim->local)
                                         : (double)whole / weights->scale;
    if (proved < *lower_bound)
        reject(checker, "the proof gives a bound of %.17g, not %.17g", proved, *lower_bound);
    return CCLP_OK;
}

Status check_bound(Checker *checker, const json_t *certificate, const Instance *instance,
                   double *cost, double *lower_bound) {
    Claim claim = {0};
    const Status status = check_claim(checker, certificate, instance, &claim, cost, lower_bound);
    graph_free(&claim.nodes);
    graph_free(&claim.rounded.graph);
    VECTOR_FREE(claim.numbers);
    arena_free(&claim.arena);
    return status;
}
