#include "lp/dive.h"
#include "lp/lp.h"
#include "lp/pieces.h"
#include "lp/primal.h"
#include "model/quotas.h"
#include "model/sample.h"
#include "support.h"

#include <unistd.h>

static bool is_priced_out(const Lp *lp, const void *user) {
    (void)user;
    return lp->is_priced_out;
}

static void price_out(Context *context, Lp *lp, const Graph *graph) {
    int32_t *singletons = calloc((size_t)graph->n, sizeof *singletons);
    fill_identity(singletons, graph->n);
    OK(lp_start(context, lp, graph, singletons));
    OK(improve_primal(context, lp, INT32_MAX, is_priced_out, NULL));
    assert_true(lp->is_priced_out);
    free(singletons);
}

TEST(the_primal_side_alone_reaches_the_lp_of_all_allowed_sets) {
    Context *context = new_context();
    int reached = 0, best_dives = 0;
    enum { GRAPHS = 120, N = 11 };
    for (uint32_t seed = 0; seed < GRAPHS; seed++) {
        const Small small = random_small(seed, N);
        cclp_graph *graph = to_graph(context, &small);
        const int32_t cap = graph->graph.max_size = seed % 3 ? 0 : 3;
        bool allowed[1 << N];
        for (uint32_t mask = 0; mask < 1 << N; mask++)
            allowed[mask] = !cap || __builtin_popcount(mask) <= cap;
        Lp lp;
        price_out(context, &lp, &graph->graph);
        const double value = plus_edges(&small) - lp.solution_gain,
                     optimum = value_by_enumeration(&small, allowed);
        assert_solution_has_value(&small, &lp.solution, value);
        assert_true(value > optimum - 1e-6);
        reached += value < optimum + 0.01;
        int32_t labels[N];
        int64_t misfits = 0;
        OK(dive_from(context, &lp, &(Dive){seed, 0.03, NULL, labels}));
        assert_true(count_misfits(&graph->graph, labels, &misfits) && misfits == 0);
        best_dives += !cap && labels_cost(&small, labels) == brute_force_optimum(&small);
        lp_free(&lp);
        cclp_graph_free(graph);
    }
    assert_true(reached >= GRAPHS * 9 / 10);
    assert_true(best_dives >= GRAPHS * 2 / 3 * 8 / 10);
    cclp_context_free(context);
}

/* Its value is n(n - 1)(n - 2) / 4, with z = 1/2 on each star. */
TEST(large_sets_are_found_on_a_line_graph) {
    Context *context = new_context();
    cclp_graph *graph = NULL;
    set_number(context, "n", 80);
    OK(cclp_generate(context, "line-graph", &graph, NULL));
    Lp lp;
    price_out(context, &lp, &graph->graph);
    assert_near((double)graph->graph.singleton_cost - lp.solution_gain, 80 * 79 * 78 / 4.0, 2);
    lp_free(&lp);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

TEST(pieces_hold_each_column_once_with_its_own_rows) {
    enum { N = 3000 };
    Random random = random_stream(1, 0, 0);
    Pool pool = {0};
    for (int j = 0; j < 4000; j++) {
        int32_t members[5] = {random_below(&random, N - 400)};
        for (int i = 1; i < 5; i++)
            members[i] = members[i - 1] + 1 + random_below(&random, 90);
        assert_true(pool_has(&pool, members, 5) || pool_add_column(&pool, members, 5, 1));
    }
    Pieces pieces;
    assert_true(cut_into_pieces(&pool, N, 3, &pieces));
    assert_true(pieces.count > 4);
    size_t columns = 0;
    int32_t slots = 0;
    for (const PoolPiece *piece = pieces.pieces; piece < pieces.pieces + pieces.count; piece++) {
        columns += (size_t)piece->columns;
        slots += piece->slots;
        for (int64_t i = 0; i < piece->start[piece->columns]; i++) {
            const int32_t slot = piece->entry[i], row = piece->row[slot];
            assert_int_equal(row,
                             pool.sets.members.data[5 * (int64_t)piece->column[i / 5] + i % 5]);
            assert_in_range(piece->copy[slot], pieces.first_copy[row],
                            pieces.first_copy[row + 1] - 1);
        }
    }
    assert_int_equal(columns, pool.columns.size);
    assert_int_equal(slots, pieces.first_copy[N]);
    pieces_free(&pieces);
    pool_free(&pool);
}

TEST(quantiles_are_those_of_sorting) {
    enum { COUNT = 10001 };
    static double costs[COUNT];
    static Ranked sorted[COUNT];
    for (uint32_t seed = 0; seed < 6; seed++) {
        Random random = random_stream(seed, 0, 0);
        for (int i = 0; i < COUNT; i++) {
            costs[i] = seed % 2 ? pow(random_unit(&random), -9) : random_below(&random, 1 + seed);
            sorted[i] = (Ranked){costs[i], i};
        }
        sort_ranked(sorted, COUNT);
        double quantiles[QUANTILES];
        find_quantiles(costs, COUNT, quantiles);
        for (int q = 0; q < QUANTILES; q++)
            assert_true(quantiles[q] == sorted[lround(QUANTILE_LEVELS[q] * (COUNT - 1))].key);
    }
    /* From a table of Student's distribution. */
    assert_near(error_of_mean(2, 4), 3.182, 0.005);
    assert_near(error_of_mean(5, 25), 2.064, 0.001);
}

static const char *put_all_together(void *user, const char *path, const cclp_graph *graph,
                                    int64_t seed, int32_t *labels, double *seconds) {
    (void)user, (void)path;
    memset(labels, 0, (size_t)cclp_graph_vertices(graph) * sizeof *labels);
    *seconds = 7;
    return seed == 3 ? "no third run" : NULL;
}

TEST(an_experiment_through_the_public_calls) {
    Context *context = new_context();
    cclp_graph *graph = NULL;
    cclp_rule *rules[2];
    Result *lp = NULL, *trials = NULL, *compared = NULL;
    set_number(context, "n", 6);
    OK(cclp_generate(context, "line-graph", &graph, NULL));
    OK(cclp_lp(context, graph, (int32_t[15]){0}, &lp));
    OK(cclp_rule_load(context, "pivot-1.34", &rules[0]));
    OK(cclp_rule_load(context, "cluster", &rules[1]));
    OK(cclp_set_option(context, "count-pairs", "1"));
    OK(cclp_round(context, graph, cclp_result_solution(lp), (const cclp_rule *const *)rules, 2,
                  &trials));
    int64_t count = 0;
    const double *costs = cclp_result_costs(trials, 1, &count), *y = NULL;
    assert_true(count == 4096 && costs[0] == 40 && costs[4095] == 40);
    assert_null(cclp_result_costs(trials, 2, &count));
    assert_non_null(cclp_result_pairs(trials, &count, &y));
    assert_true(count == 60 && y[0] == 0.5);
    assert_near(cclp_result_joined(trials, 1)[0], 1 / 3.0, 0.04);

    char path[] = "/tmp/cclp-graph-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    OK(cclp_set_option(context, "to", "pace"));
    OK(cclp_graph_write(context, graph, path));
    OK(cclp_set_option(context, "methods", "pivot"));
    OK(cclp_compare(context, &(const char *){path}, 1,
                    &(cclp_rival){"one", .call = put_all_together}, 1, &compared));
    assert_int_equal(unlink(path), 0);
    const json_t *cell = json_array_get(json_object_get(compared->figures, "cells"), 1);
    assert_true(json_number_value(json_object_get(cell, "cost")) == 15 * 14 / 2.0 - 60);
    assert_true(json_number_value(json_object_get(cell, "seconds")) == 7);
    assert_string_equal(json_string_value(json_object_get(cell, "error")), "no third run");
    cclp_result_free(compared);
    cclp_result_free(trials);
    cclp_result_free(lp);
    cclp_rule_free(rules[0]);
    cclp_rule_free(rules[1]);
    cclp_graph_free(graph);
    cclp_context_free(context);
}
