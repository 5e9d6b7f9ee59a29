#include "bound/packing.h"
#include "lp/lp.h"
#include "lp/pricing.h"
#include "support.h"

#include <glpk.h>

TEST(value_matches_enumeration_of_all_sets) {
    Context *context = new_context();
    int fractional = 0;
    for (uint32_t seed = 0; seed < 160; seed++) {
        const Small small =
            random_small(seed, seed < 40 ? 3 + (int)seed / 5 : 11 + (int)(seed / 4 % 2));
        cclp_graph *graph = to_graph(context, &small);
        Result *result = NULL;
        OK(cclp_lp(context, graph, NULL, &result));
        const double expected = value_by_enumeration(&small, NULL);
        assert_true(cclp_result_number(result, "converged") == 1);
        assert_near(cclp_result_number(result, "lp_value"), expected, 1e-6);
        assert_near(cclp_result_number(result, "dual_value"), expected - 5e-4, 5e-4 + 1e-9);
        assert_true(cclp_result_number(result, "lower_bound") <= brute_force_optimum(&small));
        assert_solution_has_value(&small, &result->solution->z, expected);
        FOR_SETS (set, &result->solution->z) {
            fractional += set->weight < 1;
        }
        cclp_result_free(result);
        cclp_graph_free(graph);
    }
    assert_true(fractional >= 20);
    cclp_context_free(context);
}

TEST(bounds_hold_wherever_a_job_is_stopped) {
    Context *context = new_context();
    int cut_short = 0;
    for (uint32_t seed = 0; seed < 12; seed++) {
        const Small small = random_small(seed, 12);
        const int optimum = brute_force_optimum(&small);
        cclp_graph *graph = to_graph(context, &small);
        for (long limit = 0; limit < 1500; limit += 1 + limit / 4) {
            atomic_long checks = limit;
            stop_after(context, &checks);
            Result *lp = NULL, *solved = NULL;
            OK(cclp_lp(context, graph, NULL, &lp));
            checks = limit;
            OK(cclp_solve(context, graph, NULL, &solved));
            assert_true(cclp_result_number(lp, "lower_bound") <= optimum);
            assert_solution_has_value(&small, &lp->solution->z, cclp_result_number(lp, "lp_value"));
            assert_true(cclp_result_number(solved, "lower_bound") <= optimum);
            assert_true(cclp_result_number(solved, "cost") == labels_cost(&small, solved->labels));
            cut_short += strcmp(cclp_result_text(solved, "stop_reason"), "interrupted") == 0;
            cclp_result_free(lp);
            cclp_result_free(solved);
        }
        cclp_graph_free(graph);
    }
    assert_true(cut_short > 50);
    cclp_context_free(context);
}

static double worst_violation(const Graph *graph, const double *dual) {
    double worst = 0;
    for (uint32_t mask = 1; mask < 1U << graph->n; mask++) {
        double violation = 0;
        for (int32_t u = 0; u < graph->n; u++)
            for (int32_t v = 0; v <= u && mask >> u & 1; v++)
                violation +=
                    u == v ? -dual[u] : (double)(mask >> v & 1) * (double)pair_weight(graph, u, v);
        worst = MAX(worst, violation);
    }
    return worst;
}

TEST(exact_pricing_finds_the_worst_set_and_repairs_any_dual) {
    Context *context = new_context();
    for (uint32_t seed = 0; seed < 400; seed++) {
        Random random = random_stream(seed, 0, 0);
        const int nodes = 10, n = nodes + (int)(seed % 3) * 4;
        const Small small = random_small(seed, n);
        cclp_graph *plain = to_graph(context, &small);
        int32_t group[SMALL];
        for (int u = 0; u < n; u++)
            group[u] = u < nodes ? u : random_below(&random, nodes);
        Graph graph;
        assert_true(graph_contract(&graph, &plain->graph, group, nodes));
        double dual[SMALL], violation[SMALL], most = 0;
        for (int u = 0; u < nodes; u++)
            dual[u] = random_below(&random, 1 + 4 * (int64_t)(seed % 7)) / 8.0;
        SetList found = {0};
        Pricing pricing = {&graph, &(Pool){0}, dual, .effort = 1, .exact_work = 1 << 30,
                           &found, violation};
        assert_true(price_roots(context, &pricing));
        const double worst = worst_violation(&graph, dual);
        FOR_SETS (set, &found) {
            most = MAX(most, set->weight);
        }
        for (int u = 0; u < nodes; u++)
            dual[u] += violation[u];
        assert_true(most == worst);
        assert_true(worst_violation(&graph, dual) == 0);
        sets_free(&found);
        graph_free(&graph);
        cclp_graph_free(plain);
    }
    cclp_context_free(context);
}

TEST(pricing_that_runs_out_of_work_still_bounds_the_violation) {
    Context *context = new_context();
    int unfinished = 0;
    for (uint32_t seed = 0; seed < 12; seed++) {
        const Small small = random_small(4 * seed, 36);
        cclp_graph *graph = to_graph(context, &small);
        double dual[SMALL], cut[SMALL], whole[SMALL];
        for (int u = 0; u < small.n; u++)
            dual[u] = degree(&graph->graph, u) / 8.0;
        SetList found = {0};
        Pricing pricing = {&graph->graph,   &(Pool){0}, dual, .effort = 1,
                           .exact_work = 1, &found,     cut};
        assert_true(price_roots(context, &pricing));
        unfinished += pricing.unfinished;
        pricing.exact_work = INT64_MAX / 4;
        pricing.violation = whole;
        assert_true(price_roots(context, &pricing));
        for (int u = 0; u < small.n; u++)
            assert_true(cut[u] >= whole[u]);
        sets_free(&found);
        cclp_graph_free(graph);
    }
    assert_true(unfinished > 20);
    cclp_context_free(context);
}

TEST(the_proximal_master_reaches_the_same_bound) {
    Context *context = new_context();
    for (uint32_t seed = 0; seed < 40; seed++) {
        const Small small = random_small(seed, 11);
        cclp_graph *graph = to_graph(context, &small);
        const int32_t one_cluster[SMALL] = {0};
        Lp lp;
        SetList z = {0};
        OK(lp_start(context, &lp, &graph->graph, one_cluster));
        lp.use_simplex = false;
        OK(generate_columns(context, &lp, 50000000, 0));
        OK(lp_solution(context, &lp, &z));
        const double value = value_by_enumeration(&small, NULL);
        assert_true(worst_violation(&graph->graph, lp.proof->dual) == 0);
        assert_near(plus_edges(&small) - floor(lp.upper_bound), ceil(value - 1e-6), 0);
        assert_near(plus_edges(&small) - fractional_gain(&graph->graph, &z), value, 0.05);
        assert_true(pack_stars(context, &graph->graph, NULL) <= value + 1e-6);
        sets_free(&z);
        lp_free(&lp);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

static void count_glpk_notes(void *count, const char *note) {
    *(int *)count += strstr(note, "GLPK failed") != NULL;
}

TEST(an_error_inside_glpk_does_not_end_the_job) {
    Context *context = new_context();
    int notes = 0;
    cclp_on_note(context, count_glpk_notes, &notes);
    cclp_graph *graph = NULL;
    set_number(context, "n", 8);
    OK(cclp_generate(context, "line-graph", &graph, NULL));
    /* Leaves GLPK too little of its own memory limit to solve anything. */
    glp_mem_limit(1);
    (void)glp_alloc(1, (1 << 20) - 2000);
    Result *result = NULL;
    OK(cclp_lp(context, graph, NULL, &result));
    assert_int_equal(notes, 1);
    assert_true(cclp_result_number(result, "lower_bound") == 84);
    cclp_result_free(result);
    cclp_graph_free(graph);
    cclp_context_free(context);
}
