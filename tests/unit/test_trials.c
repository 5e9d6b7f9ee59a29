#include "backend/cpu/cpu.h"
#include "backend/cpu/scalar_trial.h"
#include "round/round.h"
#include "round/slicing.h"
#include "selftest/selftest.h"

#include "laws.h"
#include "model/named_rules.h"

enum { TINY = 6, TRIALS = 40000 };

TEST(cluster_rounding_separates_a_pair_with_chance_2x_over_1_plus_x) {
    Context *context = new_context();
    for (uint32_t seed = 0; seed < 4; seed++) {
        const Small small = random_small(seed, TINY);
        cclp_graph *graph = to_graph(context, &small);
        cclp_solution *solution = random_solution(seed, TINY, 5);
        Plan plan;
        OK(plan_build(context, &graph->graph, &solution->z, &plan));
        assert_int_equal(plan.trials.components, 1);
        plan.trials.is_cluster_rounding = true;
        if (seed % 2) { /* with the numbers of either kernel */
            OK(plan_slice(context, &plan, true));
            plan.trials = sliced_view(&plan, true).trials;
            assert_true(is_sliced(&plan.trials, 0));
        }
        const ScalarScratch scratch = scalar_scratch(&plan.arena, &plan.trials);
        double apart[TINY][TINY] = {0};
        for (uint32_t trial = 0; trial < TRIALS; trial++) {
            (void)scalar_trial(&plan.trials, 0, seed, trial, &scratch);
            for (int u = 0; u < plan.trials.n; u++)
                for (int v = 0; v < u; v++)
                    apart[u][v] += scratch.label[u] != scratch.label[v];
        }
        for (int u = 0; u < plan.trials.n; u++)
            for (int v = 0; v < u; v++) {
                const double x = 1 - weight_together(&solution->z, plan.vertex[u], plan.vertex[v],
                                                     plan.vertex[v]);
                assert_near(apart[u][v] / TRIALS, 2 * x / (1 + x), 5 * 0.5 / sqrt(TRIALS));
            }
        plan_free(&plan);
        cclp_solution_free(solution);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

static double expected_cost(const Small *small, const SetList *z, int rule) {
    double gain[1 << TINY] = {0};
    for (uint32_t left = 1; left < 1U << TINY; left++)
        for (int pivot = 0; pivot < TINY; pivot++) {
            const uint32_t others = left & ~(1U << pivot);
            for (uint32_t taken = 0; others != left && taken <= others; taken++)
                if ((taken & others) == taken)
                    gain[left] += chance_of_taking(small, z, rule, pivot, others, taken) *
                                  (mask_gain(small, taken | 1U << pivot) + gain[others ^ taken]) /
                                  __builtin_popcount(left);
        }
    return plus_edges(small) - gain[(1 << TINY) - 1];
}

static double total_budget(const Small *small, const SetList *z, double alpha) {
    double budget = 0;
    for (int u = 0; u < small->n; u++)
        for (int v = 0; v < u; v++) {
            const double x = 1 - weight_together(z, u, v, v);
            budget += (small->plus[u][v] ? x * x : (1 + 2 * x) * (1 - x) / 2) / (1 + x);
        }
    return alpha / (1 - alpha / 2) * budget;
}

static Result *round_by_name(Context *context, const cclp_graph *graph,
                             const cclp_solution *solution, const char *name) {
    Rule *rule = NULL;
    Result *result = NULL;
    OK(cclp_rule_load(context, name, &rule));
    OK(cclp_round(context, graph, solution, &(const cclp_rule *){rule}, 1, &result));
    cclp_rule_free(rule);
    return result;
}

TEST(each_pivot_rule_has_its_exact_mean_cost_within_its_budget) {
    Context *context = new_context();
    set_number(context, "trials", TRIALS);
    for (uint32_t seed = 0; seed < 8; seed++) {
        const Small small = random_small(seed, TINY);
        cclp_graph *graph = to_graph(context, &small);
        cclp_solution *solution = random_solution(seed, TINY, 3 + (int)seed % 3);
        for (int rule = 1; rule < NAMED_RULES; rule++) {
            Result *result = round_by_name(context, graph, solution, RULE_NAMES[rule]);
            const double expected = expected_cost(&small, &solution->z, rule);
            assert_true(expected <= total_budget(&small, &solution->z, RULE_RATIOS[rule]));
            assert_near(cclp_result_number(result, "mean_cost"), expected,
                        2.3 * cclp_result_number(result, "mean_error") + 1e-9);
            assert_true(cclp_result_number(result, "best_cost") ==
                        labels_cost(&small, result->labels));
            cclp_result_free(result);
        }
        cclp_solution_free(solution);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

TEST(cluster_rounding_of_a_line_graph_always_costs_its_closed_form) {
    Context *context = new_context();
    set_number(context, "trials", 200);
    for (int n = 4; n <= 24; n += 5) {
        cclp_graph *graph = NULL;
        cclp_solution *solution = NULL;
        set_number(context, "n", n);
        OK(cclp_generate(context, "line-graph", &graph, &solution));
        Result *result = round_by_name(context, graph, solution, "cluster");
        assert_near(cclp_result_number(result, "lp_value"), n * (n - 1) * (n - 2) / 4.0, 1e-9);
        assert_near(cclp_result_number(result, "mean_cost"), n * (n - 1) * (n - 2) / 3.0, 1e-9);
        assert_near(cclp_result_number(result, "stddev_cost"), 0, 0);
        cclp_result_free(result);
        cclp_solution_free(solution);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

/* The exact means of pivot-1.34, to the digits shown. */
TEST(bitsets_give_the_exact_means_of_line_graphs) {
    Context *context = new_context();
    const struct {
        int n;
        double mean;
    } cases[] = {{16, 1123.3475}, {32, 9958.5217}, {64, 83688.829}};
    Backend backend;
    OK(backend_open(context, BACKEND_CPU, &backend));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cclp_graph *graph = NULL;
        cclp_solution *solution = NULL;
        set_number(context, "n", cases[i].n);
        set_number(context, "trials", 200000 >> 3 * i);
        OK(cclp_generate(context, "line-graph", &graph, &solution));
        Result *result = round_by_name(context, graph, solution, "pivot-1.34");
        assert_near(cclp_result_number(result, "mean_cost"), cases[i].mean,
                    2.3 * cclp_result_number(result, "mean_error"));
        Plan plan;
        Rule *rule = NULL;
        bool same = true;
        OK(rule_named(context, "pivot-1.34", &rule));
        OK(plan_build(context, &graph->graph, &solution->z, &plan));
        OK(plan_set_rule(context, &plan, rule));
        OK(plan_slice(context, &plan, false));
        const Plan view = sliced_view(&plan, false);
        OK(compare_trials(context, &backend, &view, 100, &same));
        assert_true(same && has_bitsets(&view.trials, 0));
        plan_free(&plan);
        rule_free(rule);
        cclp_result_free(result);
        cclp_solution_free(solution);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

TEST(every_simd_level_and_thread_count_equals_the_reference) {
    Context *context = new_context();
    for (int level = SIMD_PORTABLE; level <= (int)widest_simd_level(); level++)
        for (int threads = 1; threads <= 2; threads++) {
            OK(cclp_set_option(context, "simd", simd_name((SimdLevel)level)));
            set_number(context, "threads", threads);
            Backend backend;
            const char *mismatch = NULL;
            OK(backend_open(context, BACKEND_CPU, &backend));
            OK(check_backend(context, &backend, 101, &mismatch));
            assert_null(mismatch);
            backend_close(&backend);
        }
    cclp_context_free(context);
}

TEST(a_component_too_large_for_the_lanes_equals_the_reference) {
    Context *context = new_context();
    const int32_t n = 70000;
    SetList z = {0};
    for (int32_t u = 0; u < n; u++)
        assert_true(sets_add(&z, (int32_t[]){u, (u + 1) % n}, 2, 0.5));
    Graph ring;
    Plan plan;
    Backend backend;
    Rule *rule = NULL;
    bool same = true;
    assert_true(graph_from_edges(&ring, n, z.members.data, n));
    OK(plan_build(context, &ring, &z, &plan));
    OK(rule_named(context, "pivot-1.3865", &rule));
    OK(plan_set_rule(context, &plan, rule));
    OK(backend_open(context, BACKEND_CPU, &backend));
    OK(compare_trials(context, &backend, &plan, 3, &same));
    assert_true(same);
    cclp_rule_free(rule);
    plan_free(&plan);
    graph_free(&ring);
    sets_free(&z);
    cclp_context_free(context);
}

static cclp_graph *random_weighted_graph(Context *context, Random *random, int n, int most) {
    int32_t ends[SMALL * SMALL];
    double weights[SMALL * SMALL / 2];
    int64_t count = 0;
    for (int u = 0; u < n; u++)
        for (int v = 0; v < u; v++)
            if (random_below(random, 8) > 0) {
                ends[2 * count] = u;
                ends[2 * count + 1] = v;
                weights[count++] = random_below(random, 3 * (int64_t)most) - most;
            }
    cclp_graph *graph = NULL;
    OK(cclp_graph_from_edges(context, n, count, ends, weights, &graph));
    return graph;
}

/* Large sets count by their sizes, and long weights by their binary digits. */
TEST(sliced_trials_equal_the_reference_for_any_weights) {
    Context *context = new_context();
    OK(cclp_set_option(context, "weighted", "1"));
    Backend backend;
    OK(backend_open(context, BACKEND_CPU, &backend));
    RuleShelf rules = {0};
    int sliced = 0;
    for (uint32_t seed = 0; seed < 48; seed++) {
        Random random = random_stream(seed, 0, 0);
        const int n = 4 + random_below(&random, SMALL - 4);
        set_number(context, "missing", -(double)(seed % 3));
        cclp_graph *graph = random_weighted_graph(context, &random, n, 1 << seed % 16);
        cclp_solution *solution = random_solution(seed, n, 2 + (int)seed % 5);
        Plan plan;
        const Rule *rule = NULL;
        bool same = true;
        OK(plan_build(context, &graph->graph, &solution->z, &plan));
        OK(shelf_rule(context, &rules, seed % 4 ? (int)seed % NAMED_RULES : 0, &rule));
        OK(plan_set_rule(context, &plan, rule));
        OK(plan_slice(context, &plan, rule->is_cluster));
        const Plan view = sliced_view(&plan, rule->is_cluster);
        OK(compare_trials(context, &backend, &view, 600, &same));
        assert_true(same);
        sliced += view.trials.sliced.tiles > 0;
        plan_free(&plan);
        cclp_solution_free(solution);
        cclp_graph_free(graph);
    }
    assert_true(sliced > 24);
    shelf_free(&rules);
    cclp_context_free(context);
}

TEST(trials_that_share_a_word_widen_the_interval) {
    double costs[256];
    for (int i = 0; i < 256; i++)
        costs[i] = i / 32 % 2; /* eight blocks, which are 0 and 1 by turns */
    assert_near(error_by_blocks(costs, 256, 32, 256), 2.3646 * sqrt(2.0 / 7 / 8), 0.001);
    assert_true(isnan(error_by_blocks(costs, 127, 32, 127)));
}

static Status run_and_flatter(Device *device, const TrialPlan *plan, const TrialBatch *batch) {
    const Status status = cpu_run_trials(device, plan, batch);
    batch->best[0] += (uint64_t)1 << 32;
    return status;
}

TEST(a_faulty_device_is_caught_by_the_check_and_by_the_replay) {
    Context *context = new_context();
    Operations faulty = CPU_OPERATIONS;
    faulty.run_trials = run_and_flatter;
    Backend backend;
    const char *mismatch = NULL;
    OK(backend_open_with(context, &faulty, &backend));
    OK(check_backend(context, &backend, 5, &mismatch));
    assert_string_equal(mismatch, "trials");
    const Small small = random_small(0, TINY);
    cclp_graph *graph = to_graph(context, &small);
    cclp_solution *solution = random_solution(0, TINY, 4);
    int32_t labels[TINY];
    RuleShelf rules = {0};
    assert_int_equal(round_with_all_rules(context, &backend, &graph->graph, &solution->z,
                                          &(RuleContest){&rules, 1, 100000}, labels),
                     CCLP_ERROR_DEVICE);
    shelf_free(&rules);
    cclp_solution_free(solution);
    cclp_graph_free(graph);
    cclp_context_free(context);
}
