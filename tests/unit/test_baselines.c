/* The baselines, and rounding by conditional expectations. */
#include "paper/baseline.h"

#include "support.h"

#include "api/baseline.h"
#include "model/rule.h"

static double relaxation_value(Context *context, const cclp_graph *graph, const char *name,
                               const char *key) {
    Result *result = NULL;
    OK(cclp_baseline(context, graph, name, &result));
    const double value = cclp_result_number(result, key),
                 bound = cclp_result_number(result, "lower_bound");
    assert_true(cclp_result_number(result, "converged") == 1);
    assert_true(bound >= ceil(value - 1e-2) && bound <= ceil(value + 1e-4));
    cclp_result_free(result);
    return value;
}

TEST(the_relaxations_are_ordered) {
    Context *context = new_context();
    int strict[3] = {0};
    for (uint32_t seed = 0; seed < 60; seed++) {
        const Small small = random_small(seed, 3 + (int)seed % 9);
        cclp_graph *graph = to_graph(context, &small);
        const double chain[] = {relaxation_value(context, graph, "triangle-lp", "lp_value"),
                                relaxation_value(context, graph, "standard-sdp", "sdp_value"),
                                value_by_enumeration(&small, NULL), brute_force_optimum(&small)};
        for (int i = 0; i < 3; i++) {
            assert_true(chain[i] <= chain[i + 1] + 1e-4);
            strict[i] += chain[i] < chain[i + 1] - 1e-2;
        }
        cclp_graph_free(graph);
    }
    assert_true(strict[0] && strict[1] && strict[2]);
    cclp_context_free(context);
}

enum { TINY = 7, TRIALS = 20000 };

/* The mean cost of pivoting, where v joins u independently with chance join[u][v]. */
static double expected_cost(const Small *small, double join[TINY][TINY]) {
    double gain[1 << TINY] = {0};
    for (uint32_t left = 1; left < 1U << TINY; left++)
        for (int pivot = 0; pivot < TINY; pivot++) {
            const uint32_t others = left & ~(1U << pivot);
            for (uint32_t taken = 0; others != left && taken <= others; taken++) {
                double chance = (taken & others) == taken;
                for (int v = 0; chance > 0 && v < TINY; v++)
                    chance *= !(others >> v & 1) ? 1
                              : taken >> v & 1   ? join[pivot][v]
                                                 : 1 - join[pivot][v];
                if (chance > 0)
                    gain[left] += chance *
                                  (mask_gain(small, taken | 1U << pivot) + gain[others ^ taken]) /
                                  __builtin_popcount(left);
            }
        }
    return plus_edges(small) - gain[(1 << TINY) - 1];
}

TEST(each_baseline_has_its_exact_mean_cost_within_its_ratio) {
    static const double RATIOS[] = {3, 2.5, 2.06};
    Context *context = new_context();
    set_number(context, "trials", TRIALS);
    for (uint32_t seed = 0; seed < 36; seed++) {
        const Baseline baseline = (Baseline)(seed % 3);
        const Small small = random_small(seed / 3, TINY);
        cclp_graph *graph = to_graph(context, &small);
        RelaxedSolution relaxation;
        Result *result = NULL;
        OK(relax_for_baseline(context, &graph->graph, baseline, &relaxation));
        OK(finish_baseline(context, graph, baseline, &relaxation, &result));
        double join[TINY][TINY] = {0};
        for (int u = 0; u < TINY; u++)
            for (int v = 0; v < TINY; v++) {
                const double x = 1 - weight_together(&relaxation.pairs, u, v, v),
                             ramp = fmin(fmax((x - 0.19) / 0.3195, 0), 1);
                join[u][v] = baseline == BASELINE_PIVOT                      ? small.plus[u][v]
                             : baseline == BASELINE_CMSY && small.plus[u][v] ? 1 - ramp * ramp
                                                                             : 1 - x;
            }
        const double expected = expected_cost(&small, join);
        assert_near(cclp_result_number(result, "mean_cost"), expected,
                    4.5 * cclp_result_number(result, "stddev_cost") / sqrt(TRIALS) + 1e-6);
        assert_true(expected <=
                    RATIOS[baseline] * relaxation_value(context, graph, "triangle-lp", "lp_value") +
                        1e-6);
        assert_true(labels_cost(&small, result->labels) == cclp_result_number(result, "best_cost"));
        sets_free(&relaxation.pairs);
        cclp_result_free(result);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

/* Each rounding alone stays within the sum of its budgets, and so the better within the ratio. */
static void assert_within_budgets(Context *context, const Small *small, const cclp_graph *graph,
                                  const cclp_solution *solution, const char *name, double alpha) {
    Rule *rule = NULL;
    Result *result = NULL;
    OK(cclp_rule_load(context, name, &rule));
    OK(cclp_round(context, graph, solution, &(const cclp_rule *){rule}, 1, &result));
    double cluster = 1e-6, pivot = 1e-6;
    for (int u = 0; u < small->n; u++)
        for (int v = 0; v < u; v++) {
            const double x = 1 - weight_together(&solution->z, u, v, v);
            cluster += (small->plus[u][v] ? 2 * x : 1 - x) / (1 + x);
            pivot += alpha / (1 - alpha / 2) *
                     (small->plus[u][v] ? x * x : (1 + 2 * x) * (1 - x) / 2) / (1 + x);
        }
    const double cost = labels_cost(small, result->labels);
    assert_true(cclp_result_number(result, "cluster_cost") <= cluster);
    assert_true(cclp_result_number(result, "pivot_cost") <= pivot);
    assert_true(cost == cclp_result_number(result, "best_cost"));
    assert_true(cost <= fmin(cclp_result_number(result, "cluster_cost"),
                             cclp_result_number(result, "pivot_cost")));
    assert_true(cost <= alpha * cclp_result_number(result, "lp_value") + 1e-6);
    cclp_result_free(result);
    cclp_rule_free(rule);
}

TEST(derandomised_rounding_keeps_its_guarantee) {
    Context *context = new_context();
    set_number(context, "derandomize", 1);
    for (uint32_t seed = 0; seed < 300; seed++) {
        cclp_graph *graph = NULL;
        cclp_solution *solution = NULL;
        Result *lp = NULL;
        Small small = random_small(seed, 5 + (int)seed % 8);
        if (seed < 7) {
            set_number(context, "n", 5 + seed);
            OK(cclp_generate(context, "line-graph", &graph, &solution));
            small = small_of(&graph->graph);
        } else {
            graph = to_graph(context, &small);
            if (seed % 3)
                solution = random_solution(seed, small.n, 2 + (int)seed % 7);
            else
                OK(cclp_lp(context, graph, NULL, &lp));
        }
        for (int rule = 1; rule < NAMED_RULES; rule++)
            assert_within_budgets(context, &small, graph, lp ? lp->solution : solution,
                                  RULE_NAMES[rule], RULE_RATIOS[rule]);
        cclp_result_free(lp);
        cclp_solution_free(solution);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}
