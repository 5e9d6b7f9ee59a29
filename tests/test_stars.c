/* The star LP and the packing against enumeration of all sets. */
#include "bound/cycle_lp.h"
#include "bound/packing.h"
#include "bound/stars/export.h"
#include "bound/stars/stars.h"
#include "model/weights.h"
#include "support.h"
#include "verify/bound/dual_stars.h"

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
        lp.lanes = 1 << seed / 8 % 2;
        for (int step = 0; step < 60; step++) {
            OK(star_lp_improve(context, &lp, 1, -INFINITY));
            if (step % 10 == 0)
                assert_feasible(&small, lp.dual);
        }
        tight += plus_edges(&small) - lp.limit > value_by_enumeration(&small, NULL) - 0.5;
        star_lp_free(&lp);
        cclp_graph_free(graph);
    }
    assert_true(tight >= 56);
    cclp_context_free(context);
}

static bool checker_accepts(Context *context, const Graph *graph, const double *dual,
                            const SetList *stars) {
    Numbers duals = {0}, numbers = {0};
    for (int32_t u = 0; u < graph->n; u++)
        assert_true(VECTOR_PUSH(duals, (int64_t)(dual[u] * UNIT)));
    FOR_SETS (star, stars) {
        assert_true(VECTOR_PUSH(numbers, (int64_t)(star->weight * UNIT)) &&
                    VECTOR_PUSH(numbers, star->count - 1));
        for (int i = 0; i < 2 * star->count; i++) {
            const int32_t member = set_members(stars, star)[i % star->count];
            assert_true(is_centre(member) != (i < star->count) ||
                        VECTOR_PUSH(numbers, member >> 1));
        }
    }
    Checker checker = {context};
    OK(check_terms(&checker, graph, duals.data, 0, &(Terms){.stars = numbers}));
    VECTOR_FREE(duals);
    VECTOR_FREE(numbers);
    return !checker.flaw[0];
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
        assert_true(checker_accepts(context, graph, proof->dual, &proof->stars));
        for (uint32_t mask = 1; mask < 1U << graph->n; mask++) {
            int32_t members[SMALL], count = 0;
            double sum = 0;
            for (int32_t u = 0; u < graph->n; u++) {
                members[count] = u;
                count += mask >> u & 1;
                sum += mask >> u & 1 ? proof->dual[u] : 0;
            }
            assert_true((double)set_gain(graph, members, count) <= sum);
            assert_true(count < graph->n || sum == lp.limit);
        }
        proof_free(proof);
        cycle_lp_free(&lp);
        cclp_graph_free(instance);
    }
    cclp_context_free(context);
}

/* This graph has hubs with several windows, and enough arcs for two lanes. */
TEST(a_large_sparse_graph_repeats_on_any_threads_and_resumes) {
    Context *context = new_context();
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
            OK(star_lp_improve(context, &lps[run], 1, -INFINITY));
    }
    assert_true(!lps[0].dense && lps[0].lanes > 1);
    assert_memory_equal(lps[0].dual, lps[1].dual, sizeof(double) * graph->n);
    StarSnapshot snapshot;
    assert_true(export_snapshot(&lps[0], &snapshot));
    assert_true(checker_accepts(context, graph, lps[0].dual, &snapshot.stars));
    OK(star_lp_resume(context, &lps[2], graph, &snapshot, identity));
    assert_near(lps[2].limit, lps[0].limit, 0.1);

    Proof *proof = proof_new(graph->n);
    double limit = (double)graph->singleton_cost - pack_stars(context, graph, proof);
    assert_true(checker_accepts(context, graph, proof->dual, &proof->stars));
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
