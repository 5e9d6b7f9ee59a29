/* Checks a clustering's cost and a lower bound, from the graph up. */
#include "verify/bound/bound.h"

#include "model/proof.h"
#include "verify/bound/enumeration.h"
#include "verify/bound/merge_rounds.h"
#include "verify/bound/merging.h"
#include "verify/bound/modularity.h"
#include "verify/bound/reductions.h"
#include "verify/bound/scaling.h"
#include "verify/bound/tree.h"

#include <string.h>

typedef struct {
    Checker *checker;
    const json_t *certificate, *parts;
    const Instance *instance; /* as it was read, and then with its merges contracted */
    bool is_modularity, is_weighted;
    int32_t n;
    int32_t *labels, *reference, *atom, *node, *identity;
    bool *spare;
    Numbers spare_list;
    Groups nodes;
    int32_t *part;  /* of each node, or -1 */
    int32_t *first; /* node of each part, and the end of the last */
    Arena arena;
} Claim;

static Status read_labels(Claim *claim) {
    Checker *checker = claim->checker;
    const int32_t n = claim->n;
    int32_t **arrays[] = {&claim->labels,   &claim->reference, &claim->atom, &claim->node,
                          &claim->identity, &claim->part,      &claim->first};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = ARENA_NEW(&claim->arena, int32_t, (size_t)n + 2);
    claim->spare = ARENA_NEW(&claim->arena, bool, n);
    TRY(check_memory(checker->context, !claim->arena.failed));
    fill_identity(claim->identity, n + 1);
    return read_indices(checker, claim->certificate, "labels", n, n - 1, claim->labels);
}

static Status check_quotas(Claim *claim) {
    const Graph *graph = &claim->instance->graph;
    if (!has_quotas(graph))
        return CCLP_OK;
    int32_t *size = ARENA_NEW(&claim->arena, int32_t, claim->n);
    uint64_t *seen = ARENA_NEW(&claim->arena, uint64_t, claim->n);
    TRY(check_memory(claim->checker->context, !claim->arena.failed));
    for (int32_t u = 0; u < claim->n; u++) {
        const int32_t cluster = claim->labels[u];
        const uint64_t source = graph->sources ? graph->sources[u] : 0;
        if ((seen[cluster] & source) || (graph->max_size && ++size[cluster] > graph->max_size))
            reject(claim->checker, "the cluster of vertex %d breaks a quota", u);
        seen[cluster] |= source;
    }
    return CCLP_OK;
}

/* Those that the certificate names must be those that it is checked under. */
static Status compare_quotas(Claim *claim) {
    int32_t named[2] = {0, 0};
    if (json_object_get(claim->certificate, "quotas"))
        TRY(read_indices(claim->checker, claim->certificate, "quotas", 2, INT32_MAX, named));
    if (named[0] != claim->instance->quotas.max_size || named[1] != claim->instance->quotas.sources)
        reject(claim->checker,
               "the certificate is for a max-size of %d and %d sources, and is checked for %d and "
               "%d, where 0 is none",
               named[0], named[1], claim->instance->quotas.max_size,
               claim->instance->quotas.sources);
    if (claim->is_modularity && has_quotas(&claim->instance->graph))
        reject(claim->checker, "modularity has no quotas");
    return CCLP_OK;
}

static Status read_nodes(Claim *claim) {
    Checker *checker = claim->checker;
    const int32_t n = claim->n;
    TRY(read_indices(checker, claim->certificate, "atoms", n, n - 1, claim->atom));
    TRY(read_indices(checker, claim->certificate, "nodes", n, n - 1, claim->node));
    TRY(read_numbers(checker, claim->certificate, "spare", -1, 0, n - 1, &claim->spare_list));
    for (size_t i = 0; i < claim->spare_list.size; i++)
        claim->spare[claim->spare_list.data[i]] = true;
    return CCLP_OK;
}

static Status check_nodes(Claim *claim) {
    Checker *checker = claim->checker;
    const Graph *graph = &claim->instance->graph;
    int32_t count = 0;
    for (int32_t u = 0; u < claim->n; u++)
        count = MAX(count, claim->node[u] + 1);
    if (!claim->is_weighted && !has_quotas(graph))
        TRY(check_reductions(checker, graph, claim->atom, claim->node, claim->spare));
    else if (count < claim->n || claim->spare_list.size)
        reject(checker, "%s allows no reduction",
               claim->is_weighted ? "a weighted graph" : "a quota");
    claim->nodes = group_by_label(&claim->arena, claim->node, claim->n, count);
    TRY(check_memory(checker->context, !claim->arena.failed));
    for (int32_t node = 0; node < count; node++)
        if (group_size(&claim->nodes, node) == 0)
            reject(checker, "node %d is empty", node);
    return CCLP_OK;
}

static Status read_parts(Claim *claim) {
    Checker *checker = claim->checker;
    for (int32_t u = 0; u < claim->n; u++)
        claim->part[u] = -1;
    for (size_t p = 0; p < json_array_size(claim->parts) && !checker->flaw[0]; p++) {
        int32_t size = 0, used = claim->first[p];
        TRY(read_indices(checker, json_array_get(claim->parts, p), "size", 1,
                         claim->nodes.count - used, &size));
        if (size == 0)
            reject(checker, "part %zu is empty", p);
        while (size--)
            claim->part[used++] = (int32_t)p;
        claim->first[p + 1] = used;
    }
    for (int32_t u = 0; u < claim->n; u++)
        if (claim->spare[u] &&
            (group_size(&claim->nodes, claim->node[u]) != 1 || claim->part[claim->node[u]] >= 0))
            reject(checker, "spare vertex %d is in a part or a larger node", u);
    return CCLP_OK;
}

/* No two nodes may attract across parts, unless one is a spare vertex. */
static void check_attraction(const Claim *claim, int32_t a, int32_t b) {
    const bool is_inside = claim->part[a] >= 0 && claim->part[a] == claim->part[b];
    if (!is_inside && !claim->spare[group_items(&claim->nodes, a)[0]] &&
        !claim->spare[group_items(&claim->nodes, b)[0]])
        reject(claim->checker, "nodes %d and %d attract, but are not in one part", a, b);
}

/* Adds the upper bound of each part of the contracted graph. */
static Status add_upper_bounds(const Claim *claim, const Graph *nodes, Wide *upper_bound) {
    Checker *checker = claim->checker;
    for (int32_t a = 0; a < nodes->n; a++)
        FOR_ARCS (arc, nodes, a) {
            if (json_array_size(claim->parts) == 0) /* no clustering gains more than all there is */
                *upper_bound += arc->to > a ? MAX(arc_weight(nodes, a, arc), 0) : 0;
            else if (arc_weight(nodes, a, arc) > 0)
                check_attraction(claim, a, arc->to);
        }
    const Groups singly = {nodes->n, claim->identity, claim->identity};
    for (size_t p = 0; p < json_array_size(claim->parts) && !is_over(checker); p++) {
        report_progress(checker->context, "checking part %zu of %zu", p + 1,
                        json_array_size(claim->parts));
        Graph part;
        Wide own = 0;
        const Status status =
            merge_vertices(nodes, &singly, claim->identity, claim->first[p],
                           claim->first[p + 1] - claim->first[p], &part, &own)
                ? check_proof(checker, &part,
                              json_object_get(json_array_get(claim->parts, p), "proof"), &own)
                : out_of_memory(checker->context);
        arena_free(&part.arena);
        TRY(status);
        *upper_bound += own;
    }
    return CCLP_OK;
}

static Status scale_whole_graph(Claim *claim, Scaling *scaling) {
    Checker *checker = claim->checker;
    const Instance *instance = claim->instance;
    if (claim->is_modularity)
        return scale_modularity(checker, claim->certificate, instance, scaling);
    if (!claim->is_weighted) {
        mpq_set_si(scaling->at_zero, arc_count(&instance->graph) / 2, 1);
        return CCLP_OK;
    }
    if (json_object_get(claim->certificate, "anchor")) {
        int32_t reach = 0;
        TRY(read_indices(checker, claim->certificate, "anchor", claim->n, claim->n - 1,
                         claim->reference));
        TRY(read_indices(checker, claim->certificate, "reach", 1, INT32_MAX, &reach));
        scaling->reference = claim->reference;
        TRY(choose_binary_scale(checker, instance, reach, scaling));
    } else {
        choose_decimal_scale(instance, scaling);
    }
    return scale_region(checker, &(Region){instance, claim->identity, claim->identity, 0, claim->n},
                        scaling);
}

/* Versions 1 and 2: all the parts are in one set of whole numbers. */
static Status prove_at_one_scale(Claim *claim, mpq_t bound) {
    Scaling scaling;
    scaling_init(&scaling, claim->identity);
    Graph nodes = {0};
    Wide upper_bound = 0;
    const Graph *graph = claim->is_weighted ? &scaling.graph : &claim->instance->graph;
    Status status = scale_whole_graph(claim, &scaling);
    if (status == CCLP_OK && !is_over(claim->checker))
        status = merge_vertices(graph, &claim->nodes, claim->node, 0, claim->nodes.count, &nodes,
                                &upper_bound)
                     ? add_upper_bounds(claim, &nodes, &upper_bound)
                     : out_of_memory(claim->checker->context);
    lower_bound_from_gain(&scaling, upper_bound, bound);
    arena_free(&nodes.arena);
    scaling_free(&scaling);
    return status;
}

static Status prove_scaled_part(Claim *claim, const json_t *part, const Region *region,
                                Scaling *scaling, mpq_t bound) {
    Checker *checker = claim->checker;
    int32_t cap = 0;
    Wide upper_bound = 0;
    TRY(read_indices(checker, part, "anchor", region->count, region->count - 1, claim->reference));
    TRY(read_indices(checker, part, "cap", 1, MAX_TOTAL_LIFT, &cap));
    TRY(read_exact(checker, part, "scale", scaling->scale));
    scaling->cap = cap;
    if (mpq_sgn(scaling->scale) <= 0)
        reject(checker, "a scale is not positive");
    for (const Decision *own = scaling->decisions; own; own = own->earlier)
        if ((claim->reference[own->pair[0]] == claim->reference[own->pair[1]]) != own->is_together)
            reject(checker, "an anchor does not belong to its case");
    if (is_over(checker))
        return CCLP_OK;
    TRY(scale_region(checker, region, scaling));
    TRY(check_proof(checker, &scaling->graph, json_object_get(part, "proof"), &upper_bound));
    lower_bound_from_gain(scaling, upper_bound, bound);
    return CCLP_OK;
}

/* Every clustering is in one of a decision's two cases, so the lesser of their bounds holds. */
static Status prove_case(Claim *claim, const json_t *own, const Region *region,
                         const Decision *earlier, mpq_t bound) {
    if (!json_object_get(own, "decide")) {
        Scaling scaling;
        scaling_init(&scaling, claim->reference);
        scaling.decisions = earlier;
        const Status status = prove_scaled_part(claim, own, region, &scaling, bound);
        scaling_free(&scaling);
        return status;
    }
    Decision decision = {.depth = earlier ? earlier->depth + 1 : 1, .earlier = earlier};
    TRY(read_indices(claim->checker, own, "decide", 2, region->count - 1, decision.pair));
    if (decision.depth > MAX_CASE_DEPTH)
        reject(claim->checker, "the cases are too deep");
    if (is_over(claim->checker))
        return CCLP_OK;
    TRY(prove_case(claim, json_object_get(own, "apart"), region, &decision, bound));
    mpq_t other;
    mpq_init(other);
    decision.is_together = true;
    const Status status =
        prove_case(claim, json_object_get(own, "together"), region, &decision, other);
    if (mpq_cmp(other, bound) < 0)
        mpq_set(bound, other);
    mpq_clear(other);
    return status;
}

static Status prove_part(Claim *claim, size_t p, mpq_t bound) {
    const json_t *part = json_array_get(claim->parts, p);
    const char *method = json_string_value(json_object_get(part, "proof"));
    const Region region = {claim->instance, claim->nodes.items + claim->first[p], claim->node,
                           claim->first[p], claim->first[p + 1] - claim->first[p]};
    mpq_set_ui(bound, 0, 1);
    if (method && strcmp(method, "none") == 0)
        return CCLP_OK;
    if (method && strcmp(method, "enumeration") == 0)
        return least_cost(claim->checker, &region, bound);
    return prove_case(claim, part, &region, NULL, bound);
}

/* Version 3: each part has whole numbers of its own. The parts share no pair, and no pair has a
 * negative cost, so their bounds add up. */
static Status prove_part_by_part(Claim *claim, mpq_t bound) {
    Checker *checker = claim->checker;
    mpq_t own;
    mpq_init(own);
    Status status = CCLP_OK;
    for (size_t p = 0; status == CCLP_OK && p < json_array_size(claim->parts) && !is_over(checker);
         p++) {
        report_progress(checker->context, "checking part %zu of %zu", p + 1,
                        json_array_size(claim->parts));
        status = prove_part(claim, p, own);
        mpq_add(bound, bound, own);
    }
    mpq_clear(own);
    return status;
}

static Status prove_bound(Claim *claim, bool by_parts, bool is_needed, mpq_t bound) {
    Checker *checker = claim->checker;
    TRY(read_nodes(claim));
    if (!is_over(checker))
        TRY(check_nodes(claim));
    if (is_over(checker) || !is_needed)
        return CCLP_OK;
    TRY(read_parts(claim));
    return is_over(checker) ? CCLP_OK
           : by_parts       ? prove_part_by_part(claim, bound)
                            : prove_at_one_scale(claim, bound);
}

static Status prove_after_merges(Claim *claim, bool by_parts, bool is_needed, mpq_srcptr cost,
                                 mpq_t bound) {
    Contracted contracted;
    const json_t *rounds =
        claim->is_modularity ? NULL : json_object_get(claim->certificate, "merges");
    Status status = check_merges(claim->checker, rounds, claim->instance, cost, &contracted);
    const Instance *given = claim->instance;
    claim->instance = contracted.instance.graph.n ? &contracted.instance : given;
    claim->n = claim->instance->graph.n;
    if (status == CCLP_OK && !is_over(claim->checker))
        status = prove_bound(claim, by_parts, is_needed, bound);
    if (is_needed)
        mpq_add(bound, bound, contracted.offset);
    claim->instance = given;
    contracted_free(&contracted);
    return status;
}

/* Version 2 wrote a cost as a sum of doubles. This allows for four of their last places. */
static bool is_near(mpq_srcptr claimed, mpq_srcptr exact) {
    mpq_t error;
    mpq_init(error);
    mpq_sub(error, claimed, exact);
    mpq_abs(error, error);
    mpq_mul_2exp(error, error, 50);
    const bool is_small = mpq_cmp(error, exact) <= 0;
    mpq_clear(error);
    return is_small;
}

/* Whether each part rounds the weights on a scale of its own. Version 3 always does, and later ones
 * say so. */
static bool is_scaled_by_parts(const Claim *claim) {
    const json_t *certificate = claim->certificate;
    if (!claim->is_weighted || claim->is_modularity || has_format(certificate, BOUND_FORMAT, 2))
        return false;
    return has_format(certificate, BOUND_FORMAT, 3) ||
           json_is_true(json_object_get(certificate, "own_scales"));
}

/* Version 2 computed the cost and the bound of rounded weights in doubles. */
static bool is_in_doubles(const Claim *claim) {
    return has_format(claim->certificate, BOUND_FORMAT, 2) && claim->is_weighted &&
           !claim->is_modularity && json_object_get(claim->certificate, "anchor");
}

static void check_hash(const Claim *claim) {
    char hash[HASH_TEXT_SIZE];
    const char *claimed = json_string_value(json_object_get(claim->certificate, "graph_hash"));
    if (!claimed || strcmp(claimed, instance_hash(claim->instance, hash)) != 0)
        reject(claim->checker,
               "the certificate is for another graph, or for another reading of it");
}

/* Sets `cost` to the true cost of the claim's clustering. */
static Status check_cost(Claim *claim, mpq_srcptr claimed, mpq_t cost) {
    Checker *checker = claim->checker;
    const Region all = {claim->instance, claim->identity, claim->identity, 0, claim->n};
    if (claim->is_modularity)
        TRY(check_modularity_cost(checker, claim->certificate, claim->instance, claim->labels,
                                  cost));
    else
        TRY(region_cost(checker, &all, claim->labels, cost, &(UnlistedPairs){0}));
    if (!mpq_equal(cost, claimed) && !(is_in_doubles(claim) && is_near(claimed, cost)))
        reject(checker, "the clustering costs %.17g, not %.17g", nearest_double(cost),
               nearest_double(claimed));
    return CCLP_OK;
}

/* `bound` is what the proof gives, and becomes the verdict's bound. */
static void compare_bounds(const Claim *claim, mpq_srcptr claimed_cost, mpq_srcptr claimed,
                           mpq_t bound) {
    Checker *checker = claim->checker;
    const bool falls_short = mpq_cmp(bound, claimed) < 0;
    /* In doubles, a bound that is written as the cost claims whatever the proof gives near it. */
    if (is_in_doubles(claim) && mpq_equal(claimed, claimed_cost) && is_near(claimed, bound)) {
        if (falls_short && !is_over(checker))
            note(checker->context,
                 "%s proves less than it claims, by an error of rounding in release 0.2; the "
                 "verdict has the bound that is proved",
                 checker->name);
        return;
    }
    if (falls_short)
        reject(checker, "the proof gives a bound of %.17g, not %.17g", nearest_double(bound),
               nearest_double(claimed));
    if (mpq_sgn(claimed) > 0)
        mpq_set(bound, claimed);
}

/* The claim is of this problem, its clustering is allowed and costs what it says, and its proof
 * gives at least its bound. */
static Status check_claim(Claim *claim, mpq_t claimed_cost, mpq_t claimed_bound, mpq_t cost,
                          mpq_t bound) {
    TRY(read_exact(claim->checker, claim->certificate, "cost", claimed_cost));
    TRY(read_exact(claim->checker, claim->certificate, "lower_bound", claimed_bound));
    TRY(compare_quotas(claim));
    check_hash(claim);

    TRY(read_labels(claim));
    TRY(check_quotas(claim));
    TRY(check_cost(claim, claimed_cost, cost));

    const bool needs_proof = mpq_sgn(claimed_bound) > 0;
    TRY(prove_after_merges(claim, is_scaled_by_parts(claim), needs_proof, cost, bound));
    compare_bounds(claim, claimed_cost, claimed_bound, bound);
    return CCLP_OK;
}

bool claims_modularity(const json_t *certificate) {
    const char *objective = json_string_value(json_object_get(certificate, "objective"));
    return objective && strcmp(objective, "modularity") == 0;
}

Status check_bound(Checker *checker, const json_t *certificate, const Instance *instance,
                   mpq_t cost, mpq_t bound) {
    Claim claim = {.checker = checker,
                   .certificate = certificate,
                   .parts = json_object_get(certificate, "parts"),
                   .instance = instance,
                   .is_modularity = claims_modularity(certificate),
                   .is_weighted = claims_modularity(certificate) || instance->graph.is_weighted,
                   .n = instance->graph.n};
    mpq_t claimed_cost, claimed_bound;
    mpq_inits(claimed_cost, claimed_bound, NULL);
    mpq_set_ui(bound, 0, 1);
    const Status status = check_claim(&claim, claimed_cost, claimed_bound, cost, bound);
    (void)is_over(checker);
    mpq_clears(claimed_cost, claimed_bound, NULL);
    VECTOR_FREE(claim.spare_list);
    arena_free(&claim.arena);
    return status;
}
