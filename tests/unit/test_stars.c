/* The star LP and the packing against enumeration of all sets. */
#include "bound/cycle_lp.h"
#include "bound/packing.h"
#include "bound/stars/dense_factor.h"
#include "bound/stars/export.h"
#include "bound/stars/listing.h"
#include "bound/stars/stars.h"
#include "model/weights.h"
#include "support.h"
#include "verify/bound/duals.h"

static const int32_t SINGLETONS[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};

static void assert_feasible(const Small *small, const double *dual) {
    for (uint32_t mask = 1; mask < 1U << small->n; mask++) {
        double sum = 0;
        for (int u = 0; u < small->n; u++)
            sum += mask >> u & 1 ? dual[u] : 0;
        assert_true(mask_gain(small, mask) <= sum);
    }
}

/* By turns the dense form and the sparse one, in one lane and in several. */
TEST(every_form_gives_feasible_duals_near_the_lp) {
    Context *context = new_context();
    int tight = 0;
    for (uint32_t seed = 0; seed < 64; seed++) {
        const Small small = random_small(seed, 11);
        cclp_graph *graph = to_graph(context, &small);
        StarLp lp;
        OK(star_lp_start(context, &lp, &graph->graph, SINGLETONS));
        lp.dense = seed / 4 % 2 ? NULL : lp.dense;
        lp.replicas = 1 << seed / 8 % 2;
        for (int step = 0; step < 60; step++) {
            OK(star_lp_improve(context, NULL, &lp, 1, -INFINITY));
            if (step % 10 == 0)
                assert_feasible(&small, lp.dual);
        }
        tight += plus_edges(&small) - lp.upper_bound > value_by_enumeration(&small, NULL) - 0.5;
        star_lp_free(&lp);
        cclp_graph_free(graph);
    }
    assert_true(tight >= 56);
    cclp_context_free(context);
}

/* A graph of nodes of several sizes, and random rows of a factor on it. */
typedef struct {
    cclp_graph *plain;
    Graph graph;
    StarSnapshot snapshot;
} WithTerms;

enum { NODES = 9 };

static WithTerms random_terms(Context *context, uint32_t seed) {
    Random random = random_stream(seed, 0, 0);
    const Small small = random_small(seed, NODES + (int)(seed % 3) * 2);
    WithTerms made = {.plain = to_graph(context, &small), .snapshot.units = 1};
    int32_t group[SMALL];
    for (int u = 0; u < small.n; u++)
        group[u] = u < NODES ? u : random_below(&random, NODES);
    assert_true(graph_contract(&made.graph, &made.plain->graph, group, NODES));
    for (int32_t u = 0; u < NODES; u += 1 + random_below(&random, 2)) {
        const int32_t row[] = {u, random_below(&random, 1 << 17) - (1 << 16),
                               random_below(&random, 1 << 16)};
        assert_true(sets_add_in_order(&made.snapshot.factor, row, 3, 1));
    }
    return made;
}

static bool covers_every_set(const Graph *graph, const int64_t *dual) {
    for (uint32_t mask = 1; mask < 1U << graph->n; mask++) {
        int64_t violation = 0;
        for (int32_t u = 0; u < graph->n; u++)
            for (int32_t v = 0; v <= u && mask >> u & 1; v++)
                violation += u == v ? -dual[u] : (mask >> v & 1) * pair_weight(graph, u, v) * UNIT;
        if (violation > 0)
            return false;
    }
    return true;
}

static void push_members(Numbers *numbers, const SetList *list, const Set *set) {
    for (int i = 0; i < 2 * set->count; i++)
        if (is_centre(set_members(list, set)[i % set->count]) == (i < set->count))
            push(numbers, set_members(list, set)[i % set->count] >> 1);
}

static LeafTerms terms_of(const Proof *proof) {
    LeafTerms terms = {0};
    FOR_SETS (star, &proof->stars) {
        push(&terms.stars, (int64_t)(star->weight * UNIT));
        push(&terms.stars, star->count - 1);
        push_members(&terms.stars, &proof->stars, star);
    }
    for (size_t i = 0; i < proof->factor.vertices.size; i++)
        push(&terms.factor_nodes, proof->factor.vertices.data[i]);
    for (size_t i = 0; i < proof->factor.entries.size; i++)
        push(&terms.factor, proof->factor.entries.data[i]);
    return terms;
}

static void terms_free(LeafTerms *terms) {
    VECTOR_FREE(terms->stars);
    VECTOR_FREE(terms->bicliques);
    VECTOR_FREE(terms->factor);
    VECTOR_FREE(terms->factor_nodes);
}

static bool accepts(Context *context, const Graph *graph, const int64_t *dual,
                    const LeafTerms *terms) {
    Checker checker = {context, "test"};
    OK(check_terms(&checker, graph, dual, 0, terms));
    return !checker.flaw[0];
}

/* Lowers each dual as far as the checker allows. */
static void tighten(Context *context, const Graph *graph, const LeafTerms *terms, int64_t *dual) {
    for (int32_t u = 0; u < graph->n; u++)
        for (int64_t step = (int64_t)1 << 36; step; step /= 2) {
            dual[u] -= step;
            dual[u] += dual[u] < 0 || !accepts(context, graph, dual, terms) ? step : 0;
        }
}

static bool checker_accepts(Context *context, const Graph *graph, const Proof *proof) {
    int64_t *dual = calloc((size_t)graph->n, sizeof *dual);
    for (int32_t u = 0; u < graph->n; u++)
        dual[u] = (int64_t)(proof->dual[u] * UNIT);
    LeafTerms terms = terms_of(proof);
    const bool is_accepted =
        accepts(context, graph, dual, &terms) && (graph->n > 12 || covers_every_set(graph, dual));
    terms_free(&terms);
    free(dual);
    return is_accepted;
}

/* The listed pairs of a random graph, with weights from -3 to 5, and no repulsion. */
TEST(cycles_give_duals_that_no_set_violates) {
    Context *context = new_context();
    for (uint32_t seed = 0; seed < 40; seed++) {
        const Small small = random_small(seed, 10);
        cclp_graph *instance = to_graph(context, &small);
        Graph *graph = &instance->graph;
        graph->repulsion = 0;
        for (int32_t u = 0; u < graph->n; u++)
            for (Arc *arc = graph->arcs + graph->start[u]; arc < graph->arcs + graph->start[u + 1];
                 arc++)
                arc->lift = (int32_t)(scramble(seed << 16 | 1U << u | 1U << arc->to) % 9) - 3;
        total_up(graph);
        CycleLp lp;
        OK(cycle_lp_start(context, &lp, graph, SINGLETONS));
        for (int round = 0; round < 1 + (int)seed % 20; round++)
            OK(cycle_lp_advance(context, &lp));
        Proof *proof = cycle_lp_proof(&lp);
        assert_true(checker_accepts(context, graph, proof));
        for (uint32_t mask = 1; mask < 1U << graph->n; mask++) {
            int32_t members[SMALL], count = 0;
            double sum = 0;
            for (int32_t u = 0; u < graph->n; u++) {
                members[count] = u;
                count += mask >> u & 1;
                sum += mask >> u & 1 ? proof->dual[u] : 0;
            }
            assert_true((double)set_gain(graph, members, count) <= sum);
            assert_true(count < graph->n || sum == lp.upper_bound);
        }
        proof_free(proof);
        cycle_lp_free(&lp);
        cclp_graph_free(instance);
    }
    cclp_context_free(context);
}

/* Every clustering of a ring with one negative edge has an edge wrong, and no shorter cycle says
 * so.
 */
TEST(a_long_cycle_is_found) {
    enum { RING = 600 };
    Context *context = new_context();
    int32_t ends[RING][2], one_cluster[RING] = {0};
    for (int32_t u = 0; u < RING; u++) {
        ends[u][0] = u;
        ends[u][1] = (u + 1) % RING;
    }
    cclp_graph *instance = NULL;
    OK(cclp_graph_from_edges(context, RING, RING, ends[0], NULL, &instance));
    Graph *graph = &instance->graph;
    graph->repulsion = 0;
    for (int32_t u = 0; u < RING; u++)
        for (Arc *arc = graph->arcs + graph->start[u]; arc < graph->arcs + graph->start[u + 1];
             arc++)
            arc->lift = u + arc->to == 1 ? -1 : 1;
    total_up(graph);
    CycleLp lp;
    OK(cycle_lp_start(context, &lp, graph, one_cluster));
    for (int round = 0; round < 200; round++)
        OK(cycle_lp_advance(context, &lp));
    assert_near(lp.upper_bound, RING - 2, 0.5);
    cycle_lp_free(&lp);
    cclp_graph_free(instance);
    cclp_context_free(context);
}

/* A refresh renumbers the pairs that a star lists, and does not look them up again. */
static void assert_stars_list_their_pairs(const StarLp *lp) {
    bool *mark = calloc((size_t)lp->graph.n, sizeof *mark);
    StarBlock copies = {0};
    int64_t work = 0;
    for (int32_t centre = 0; centre < lp->graph.n; centre++)
        FOR_STARS (star, &lp->stars[centre]) {
            copies.size = 0;
            const int32_t leaves = star->leaves;
            Star *fresh = append_star(&copies, lp, centre, star->items, leaves, mark, &work);
            assert_true(fresh && fresh->pairs == star->pairs && fresh->held == star->held);
            int32_t kept[MAX_LEAVES * (MAX_LEAVES + 1) / 2];
            memcpy(kept, star->items + leaves, star->pairs * sizeof *kept);
            sort_integers(kept + leaves, (size_t)(star->pairs - leaves));
            sort_integers(fresh->items + (size_t)2 * leaves, (size_t)(star->pairs - leaves));
            assert_memory_equal(kept, fresh->items + leaves, star->pairs * sizeof *kept);
        }
    VECTOR_FREE(copies);
    free(mark);
}

TEST(a_dense_factor_tightens_the_stars_alike_on_any_threads) {
    enum { VERTICES = 220 };
    Context *context = new_context();
    context->keeps.proofs = true;
    cclp_graph *instance = NULL;
    set_number(context, "n", VERTICES);
    set_number(context, "p", 0.5);
    OK(cclp_generate(context, "gnp", &instance, NULL));
    int32_t identity[VERTICES];
    fill_identity(identity, VERTICES);
    double limits[3]; /* of the stars alone, and with the matrix on 1 and 3 threads */
    for (int run = 0; run < 3; run++) {
        set_number(context, "threads", run == 2 ? 3 : 1);
        Backend backend;
        OK(backend_open(context, BACKEND_CPU, &backend));
        StarLp lp;
        OK(star_lp_start(context, &lp, &instance->graph, identity));
        for (int step = 0; step < 12; step++) {
            if (run && step == 6)
                OK(star_lp_add_matrix(context, &lp));
            OK(star_lp_improve(context, &backend, &lp, 1, -INFINITY));
        }
        assert_true(is_factor_dense(&lp) == (run > 0));
        assert_true(checker_accepts(context, &instance->graph, lp.proof));
        assert_stars_list_their_pairs(&lp);
        limits[run] = lp.best_upper_bound;
        star_lp_free(&lp);
        backend_close(&backend);
    }
    assert_true(limits[1] == limits[2] && limits[1] < 0.8 * limits[0]);
    cclp_graph_free(instance);
    cclp_context_free(context);
}

/* This graph has hubs with several windows, and enough arcs for two lanes. */
TEST(a_large_sparse_graph_repeats_on_any_threads_and_resumes) {
    Context *context = new_context();
    context->keeps.proofs = true;
    cclp_graph *instance = NULL;
    set_number(context, "n", 4000);
    set_number(context, "degree", 7);
    set_number(context, "exponent", 2.3);
    OK(cclp_generate(context, "power-law", &instance, NULL));
    const Graph *graph = &instance->graph;
    int32_t identity[4000];
    fill_identity(identity, graph->n);
    StarLp lps[3];
    for (int run = 0; run < 2; run++) {
        set_number(context, "threads", 1 + 2 * run);
        OK(star_lp_start(context, &lps[run], graph, identity));
        for (int step = 0; step < 5; step++)
            OK(star_lp_improve(context, NULL, &lps[run], 1, -INFINITY));
    }
    assert_true(!lps[0].dense && lps[0].replicas > 1);
    assert_memory_equal(lps[0].dual, lps[1].dual, sizeof(double) * graph->n);
    assert_stars_list_their_pairs(&lps[0]);
    StarSnapshot snapshot;
    assert_true(export_snapshot(&lps[0], false, &snapshot));
    assert_true(checker_accepts(context, graph, lps[0].proof));
    OK(star_lp_resume(context, &lps[2], graph, &snapshot, identity, graph->n));
    assert_near(lps[2].upper_bound, lps[0].upper_bound, 0.1);

    Proof *proof = proof_new(graph->n);
    double limit = (double)graph->singleton_cost - pack_stars(context, graph, proof);
    assert_true(checker_accepts(context, graph, proof));
    int halves = 0;
    FOR_SETS (star, &proof->stars) {
        halves += star->weight == 0.5;
    }
    for (int32_t u = 0; u < graph->n; u++)
        limit -= proof->dual[u];
    assert_true(limit == 0 && halves > 100);
    proof_free(proof);
    snapshot_free(&snapshot);
    for (int run = 0; run < 3; run++)
        star_lp_free(&lps[run]);
    cclp_graph_free(instance);
    cclp_context_free(context);
}

TEST(stars_that_are_stopped_anywhere_leave_a_true_certificate) {
    Context *context = new_context(), *checking = new_context();
    OK(cclp_set_option(context, "bounds", "stars"));
    OK(cclp_set_option(context, "certificate", "stopped.json"));
    for (uint32_t seed = 0; seed < 8; seed++) {
        const Small small = random_small(4 * seed, 13);
        const int optimum = brute_force_optimum(&small);
        cclp_graph *graph = to_graph(context, &small);
        for (long limit = 0; limit < 2000; limit += 1 + limit / 8) {
            atomic_long checks = limit;
            stop_after(context, &checks);
            Result *solved = NULL, *verdict = NULL;
            OK(cclp_solve(context, graph, NULL, &solved));
            OK(cclp_verify(checking, "stopped.json", graph, &verdict));
            assert_true(cclp_result_number(solved, "lower_bound") <= optimum);
            assert_true(cclp_result_number(verdict, "lower_bound") ==
                        cclp_result_number(solved, "lower_bound"));
            cclp_result_free(solved);
            cclp_result_free(verdict);
        }
        cclp_graph_free(graph);
    }
    assert_int_equal(remove("stopped.json"), 0);
    cclp_context_free(context);
    cclp_context_free(checking);
}
/* As certificates of release 0.3 hold them: a multiplier, a strength, two counts and the members.
 */
static void push_random_biclique(Numbers *numbers, Random *random) {
    const int centres = random_below(random, 3), leaves = 2 + random_below(random, NODES - 4);
    push(numbers, random_below(random, UNIT / 2));
    push(numbers, 1 + random_below(random, 3));
    push(numbers, centres);
    push(numbers, leaves);
    const int first = random_below(random, NODES - centres - leaves + 1);
    for (int i = 0; i < centres + leaves; i++)
        push(numbers, first + i);
}

/* Whatever numbers stand in the terms, the least duals that the checker takes are feasible. */
TEST(bicliques_and_a_factor_are_sound_as_found_and_as_forged) {
    Context *context = new_context();
    context->keeps.proofs = true;
    int forged_and_accepted = 0, rejected = 0;
    for (uint32_t seed = 0; seed < 150; seed++) {
        WithTerms made = random_terms(context, seed);
        StarLp lp;
        OK(star_lp_resume(context, &lp, &made.graph, &made.snapshot, SINGLETONS, NODES));
        assert_true(lp.psd.count > 0 && checker_accepts(context, &made.graph, lp.proof));
        LeafTerms terms = terms_of(lp.proof);
        for (int step = 0; step < 4; step++) {
            OK(star_lp_improve(context, NULL, &lp, 1, -INFINITY));
            assert_true(checker_accepts(context, &made.graph, lp.proof));
        }
        Random random = random_stream(seed, 1, 0);
        for (int i = 0; i < 2; i++)
            push_random_biclique(&terms.bicliques, &random);
        if (seed % 2) {
            terms.bicliques.data[0] = random_below(&random, 3 * UNIT / 2);
            terms.bicliques.data[random_below(&random, (int64_t)terms.bicliques.size)] =
                random_below(&random, NODES + 1);
        }
        int64_t dual[NODES];
        for (int u = 0; u < NODES; u++)
            dual[u] = (int64_t)1 << 36;
        if (accepts(context, &made.graph, dual, &terms)) {
            tighten(context, &made.graph, &terms, dual);
            assert_true(covers_every_set(&made.graph, dual));
            forged_and_accepted++;
        } else {
            rejected++;
        }
        terms_free(&terms);
        star_lp_free(&lp);
        snapshot_free(&made.snapshot);
        graph_free(&made.graph);
        cclp_graph_free(made.plain);
    }
    assert_true(forged_and_accepted > 20 && rejected > 20);
    cclp_context_free(context);
}
