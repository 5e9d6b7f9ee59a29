/* In each round every node names a target, and is merged with it. docs/certificates.md shows that
 * some optimum keeps them together. */
#include "verify/bound/merge_rounds.h"

#include "verify/bound/merging.h"

static void release(Instance *nodes) {
    while (nodes->weights.joined_count)
        mpq_clear(nodes->weights.joined[--nodes->weights.joined_count].exact);
    arena_free(&nodes->graph.arena);
}

static void label_components(const Instance *nodes, int32_t *component) {
    const Graph *graph = &nodes->graph;
    fill_identity(component, graph->n);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (true_weight(graph, &nodes->weights, arc) > 0)
                unite(component, u, arc->to);
        }
    (void)label_forest(component, graph->n);
}

static bool may_merge(const Instance *nodes, const int32_t *component, int32_t u, const Arc *chosen,
                      mpq_srcptr known_cost) {
    const Graph *graph = &nodes->graph;
    mpq_t lead, other;
    mpq_inits(lead, other, NULL);
    exact_weight(graph, &nodes->weights, chosen, lead);
    const bool is_too_dear_to_cut = mpq_cmp(lead, known_cost) > 0, attracts = mpq_sgn(lead) > 0;
    FOR_ARCS (arc, graph, u) {
        if (arc == chosen || component[arc->to] != component[u])
            continue;
        exact_weight(graph, &nodes->weights, arc, other);
        mpq_abs(other, other);
        mpq_sub(lead, lead, other);
    }
    const bool dominates =
        nodes->weights.missing == 0 && !has_quotas(graph) && attracts && mpq_sgn(lead) >= 0;
    mpq_clears(lead, other, NULL);
    return is_too_dear_to_cut || dominates;
}

/* Returns the exact weight of an arc, for which room is made if it has none. */
static mpq_ptr own_sum(Instance *to, int64_t at) {
    Weights *weights = &to->weights;
    if (!weights->joined_at[at]) {
        mpq_init(weights->joined[weights->joined_count].exact);
        set_decimal(weights->joined[weights->joined_count].exact, weights->listed[at]);
        weights->joined_at[at] = (int32_t)++weights->joined_count;
    }
    return weights->joined[weights->joined_at[at] - 1].exact;
}

/* Scratch for one row of the contraction. */
typedef struct {
    int32_t *neighbours;
    int64_t *place,
        *covered; /* of each: its arc plus 1, and the pairs of vertices that are listed */
    mpq_t term;
} Row;

static void add_arc(const Instance *from, int32_t u, const Arc *arc, int32_t b, Instance *to,
                    Row *row) {
    const int64_t at = row->place[b] - 1;
    if (row->covered[b] || is_joined(&from->graph, &from->weights, arc)) {
        mpq_ptr sum = own_sum(to, at);
        exact_weight(&from->graph, &from->weights, arc, row->term);
        mpq_add(sum, sum, row->term);
    } else {
        to->weights.listed[at] = true_weight(&from->graph, &from->weights, arc);
    }
    row->covered[b] += pair_size(&from->graph, u, arc->to);
}

static void finish_arc(Instance *to, int32_t a, int64_t at, Row *row) {
    const int32_t b = to->graph.arcs[at].to;
    const int64_t unlisted = pair_size(&to->graph, a, b) - row->covered[b];
    if (unlisted && to->weights.missing != 0) {
        set_decimal(row->term, to->weights.missing);
        mpz_mul_si(mpq_numref(row->term), mpq_numref(row->term), unlisted);
        mpq_canonicalize(row->term);
        mpq_ptr sum = own_sum(to, at);
        mpq_add(sum, sum, row->term);
    }
    if (to->weights.joined_at[at])
        to->weights.listed[at] = nearest_double(own_sum(to, at));
    row->place[b] = row->covered[b] = 0;
}

static void fill_row(const Instance *from, const int32_t *node, const Groups *members, int32_t a,
                     Instance *to, Row *row) {
    const int32_t *first = group_items(members, a), *last = first + group_size(members, a);
    int32_t count = 0;
    for (const int32_t *u = first; u < last; u++)
        FOR_ARCS (arc, &from->graph, *u) {
            if (node[arc->to] != a && !row->place[node[arc->to]]++)
                row->neighbours[count++] = node[arc->to];
        }
    sort_integers(row->neighbours, (size_t)count);
    int64_t *start = to->graph.start + a;
    start[1] = start[0];
    for (int32_t i = 0; i < count; i++) {
        to->graph.arcs[start[1]].to = row->neighbours[i];
        row->place[row->neighbours[i]] = ++start[1];
    }
    for (const int32_t *u = first; u < last; u++)
        FOR_ARCS (arc, &from->graph, *u) {
            if (node[arc->to] != a)
                add_arc(from, *u, arc, node[arc->to], to, row);
        }
    for (int64_t at = start[0]; at < start[1]; at++)
        finish_arc(to, a, at, row);
}

static bool contract(const Instance *from, const int32_t *node, int32_t count, Instance *to) {
    const int64_t arcs = arc_count(&from->graph);
    Arena arena = {0}, *kept = &to->graph.arena;
    (void)allocate_rows(&to->graph, count, arcs, &from->graph);
    to->graph.is_weighted = true;
    to->weights = (Weights){.missing = from->weights.missing,
                            .listed = ARENA_NEW(kept, double, arcs),
                            .joined_at = ARENA_NEW(kept, int32_t, arcs),
                            .joined = ARENA_NEW(kept, Joined, arcs)};
    const Groups members = group_by_label(&arena, node, from->graph.n, count);
    Row row = {.neighbours = ARENA_NEW(&arena, int32_t, count),
               .place = ARENA_NEW(&arena, int64_t, count),
               .covered = ARENA_NEW(&arena, int64_t, count)};
    const bool allocated = !arena.failed && !kept->failed;
    mpq_init(row.term);
    for (int32_t u = 0; allocated && u < from->graph.n; u++)
        add_member(&to->graph, node[u], &from->graph, u);
    for (int32_t a = 0; allocated && a < count; a++)
        fill_row(from, node, &members, a, to, &row);
    mpq_clear(row.term);
    arena_free(&arena);
    return allocated;
}

typedef struct {
    int32_t *node; /* of each given vertex */
    int32_t *target, *component, *group;
} Numbering;

static Status check_round(Checker *checker, const json_t *round, const Instance *nodes,
                          mpq_srcptr known_cost, const Numbering *numbers) {
    const int32_t n = nodes->graph.n;
    fill_identity(numbers->target, n);
    fill_identity(numbers->group, n);
    TRY(read_indices(checker, round, "targets", n, n - 1, numbers->target));
    label_components(nodes, numbers->component);
    for (int32_t u = 0; u < n; u++) {
        const Arc *arc = find_arc(&nodes->graph, u, numbers->target[u]);
        if (numbers->target[u] != u &&
            !(arc && may_merge(nodes, numbers->component, u, arc, known_cost)))
            reject(checker, "nothing shows that node %d can be merged with node %d", u,
                   numbers->target[u]);
        unite(numbers->group, u, numbers->target[u]);
    }
    return CCLP_OK;
}

static Status run_rounds(Checker *checker, const json_t *rounds, const Instance *given,
                         mpq_srcptr known_cost, const Numbering *numbers, Contracted *contracted) {
    Instance *nodes = &contracted->instance;
    fill_identity(numbers->node, given->graph.n);
    for (size_t r = 0; r < json_array_size(rounds) && !is_over(checker); r++) {
        const Instance *from = r ? nodes : given;
        TRY(check_round(checker, json_array_get(rounds, r), from, known_cost, numbers));
        Instance next = {0};
        const bool allocated =
            contract(from, numbers->group, label_forest(numbers->group, from->graph.n), &next);
        release(nodes);
        *nodes = next;
        TRY(check_memory(checker->context, allocated));
        for (int32_t u = 0; u < given->graph.n; u++)
            numbers->node[u] = numbers->group[numbers->node[u]];
    }
    int32_t *identity = numbers->target;
    fill_identity(identity, given->graph.n);
    mpq_t apart;
    mpq_init(apart);
    Status status = region_cost(checker, &(Region){nodes, identity, identity, 0, nodes->graph.n},
                                identity, apart, &(UnlistedPairs){0});
    if (status == CCLP_OK)
        status = region_cost(checker, &(Region){given, identity, identity, 0, given->graph.n},
                             numbers->node, contracted->offset, &(UnlistedPairs){0});
    mpq_sub(contracted->offset, contracted->offset, apart);
    mpq_clear(apart);
    return status;
}

Status check_merges(Checker *checker, const json_t *rounds, const Instance *given,
                    mpq_srcptr known_cost, Contracted *contracted) {
    *contracted = (Contracted){0};
    mpq_init(contracted->offset);
    if (json_array_size(rounds) && (!given->graph.is_weighted || !given->graph.n))
        reject(checker, "only a weighted graph has merges");
    if (!json_array_size(rounds) || is_over(checker))
        return CCLP_OK;
    SCOPED(arena_free) Arena arena = {0};
    const int32_t n = given->graph.n;
    const Numbering numbers = {ARENA_NEW(&arena, int32_t, n), ARENA_NEW(&arena, int32_t, n),
                               ARENA_NEW(&arena, int32_t, n), ARENA_NEW(&arena, int32_t, n)};
    return arena.failed ? out_of_memory(checker->context)
                        : run_rounds(checker, rounds, given, known_cost, &numbers, contracted);
}

void contracted_free(Contracted *contracted) {
    release(&contracted->instance);
    mpq_clear(contracted->offset);
}
