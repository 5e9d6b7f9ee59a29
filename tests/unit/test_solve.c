/* The whole solver and its certificates against brute force. */
#include "search/crossover.h"
#include "support.h"
#include "verify/bound/duals.h"

#define CERTIFICATE "test_solve.json"

static bool is_verified(Context *context, const cclp_graph *graph, double lower_bound) {
    Result *verdict = NULL;
    OK(cclp_verify(context, CERTIFICATE, graph, &verdict));
    const bool valid = cclp_result_number(verdict, "valid") == 1 &&
                       cclp_result_number(verdict, "lower_bound") == lower_bound;
    cclp_result_free(verdict);
    return valid;
}

/* Returns how many of the graphs needed branching. */
static int compare_with_brute_force(const char *bounds, uint32_t first_seed, uint32_t graphs) {
    Context *context = new_context();
    OK(cclp_set_option(context, "bounds", bounds));
    OK(cclp_set_option(context, "without", "cuts")); /* they would leave the trees little to do */
    OK(cclp_set_option(context, "certificate", CERTIFICATE));
    set_number(context, "trials", 32);
    set_number(context, "threads", 1);
    int branched = 0;
    for (uint32_t seed = first_seed; seed < first_seed + graphs; seed++) {
        const Small small = random_small(seed, 8 + (int)(seed / 4 % 5));
        cclp_graph *graph = to_graph(context, &small);
        const int optimum = brute_force_optimum(&small);
        Result *result = NULL;
        OK(cclp_solve(context, graph, NULL, &result));
        assert_int_equal(labels_cost(&small, result->labels), optimum);
        assert_true(cclp_result_number(result, "lower_bound") == optimum);
        assert_true(is_verified(context, graph, optimum));
        branched += cclp_result_number(result, "branch_nodes") > 0;
        cclp_result_free(result);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
    return branched;
}

TEST(pricing_alone_agrees_with_brute_force) {
    assert_true(compare_with_brute_force("pricing", 0, 2000) > 0);
}

TEST(stars_alone_agree_with_brute_force) {
    assert_true(compare_with_brute_force("stars", 2000, 2000) > 0);
}

TEST(the_ellipsoid_agrees_with_brute_force) {
    assert_true(compare_with_brute_force("ellipsoid", 4000, 600) > 0);
}

TEST(the_sdp_agrees_with_brute_force) {
    (void)compare_with_brute_force("sdp", 5000, 400);
}

TEST(line_graphs_have_their_known_optima_above_their_lp_values) {
    static const char *const BOUNDS[] = {"auto", "pricing", "stars"};
    static const int OPTIMA[] = {15, 35};
    Context *context = new_context();
    OK(cclp_set_option(context, "certificate", CERTIFICATE));
    for (int i = 0; i < 6; i++) {
        cclp_graph *graph = NULL;
        Result *result = NULL;
        set_number(context, "n", 5 + i % 2);
        OK(cclp_set_option(context, "bounds", BOUNDS[i / 2]));
        OK(cclp_generate(context, "line-graph", &graph, NULL));
        OK(cclp_solve(context, graph, NULL, &result));
        assert_true(cclp_result_number(result, "cost") == OPTIMA[i % 2]);
        assert_true(is_verified(context, graph, OPTIMA[i % 2]));
        cclp_result_free(result);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

TEST(a_stopped_run_has_a_valid_certificate) {
    Context *context = new_context();
    OK(cclp_set_option(context, "certificate", CERTIFICATE));
    for (uint32_t seed = 0; seed < 8; seed++) {
        const Small small = random_small(seed, 36);
        cclp_graph *graph = to_graph(context, &small);
        for (long limit = 0; limit < 4000; limit += 1 + limit / 2) {
            atomic_long checks = limit;
            Result *result = NULL;
            stop_after(context, &checks);
            OK(cclp_solve(context, graph, NULL, &result));
            stop_after(context, NULL);
            assert_true(is_verified(context, graph, cclp_result_number(result, "lower_bound")));
            cclp_result_free(result);
        }
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

static bool is_feasible(const Graph *graph, const int64_t *dual, uint32_t cut, int64_t penalty) {
    for (uint32_t mask = 1; mask < 1U << graph->n; mask++) {
        int64_t violation = -penalty * (__builtin_popcount(mask & cut) / 2);
        for (int32_t u = 0; u < graph->n; u++)
            for (int32_t v = 0; v <= u && mask >> u & 1; v++)
                violation += u == v ? -dual[u] : (mask >> v & 1) * pair_weight(graph, u, v) * UNIT;
        if (violation > 0)
            return false;
    }
    return true;
}

/* Lowers duals one after another, so that the tests lie on either side of the boundary. */
TEST(the_checker_accepts_exactly_the_feasible_duals) {
    enum { NODES = 9 };
    Context *context = new_context();
    int verdicts[2] = {0, 0};
    for (uint32_t seed = 0; seed < 90; seed++) {
        Random random = random_stream(seed, 0, 0);
        const Small small = random_small(seed, NODES + (int)(seed % 3) * 4);
        cclp_graph *plain = to_graph(context, &small);
        int32_t group[SMALL];
        for (int u = 0; u < small.n; u++)
            group[u] = u < NODES ? u : random_below(&random, NODES);
        Graph graph;
        assert_true(graph_contract(&graph, &plain->graph, group, NODES));
        int64_t dual[NODES];
        for (int u = 0; u < NODES; u++)
            dual[u] = positive_weight(&graph, u) * UNIT / 2;
        const uint32_t cut = 0x155;
        const int64_t penalty = seed % 2 ? random_below(&random, 2 * UNIT) : 0;
        json_t *leaf =
            json_pack("{so}", "cuts", json_sprintf("%lld 5 0 2 4 6 8", (long long)penalty));
        Penalties penalties;
        OK(read_penalties(&(Checker){context, "test"}, leaf, NODES, &penalties));
        assert_true(penalties.most == 2 * penalty);
        for (int step = 0; step < 80; step++) {
            const int u = random_below(&random, NODES);
            const int64_t fall = MIN(dual[u], step % 5 ? UNIT / 2 : 1);
            dual[u] -= fall;
            Checker checker = {context, "test"};
            OK(check_roots(&checker, &graph, dual, &penalties, NODES));
            Checker weighted = {context, "test"};
            OK(check_weighted_roots(&weighted, &graph, dual, &penalties, NODES));
            assert_int_equal(!weighted.flaw[0], !checker.flaw[0]);
            const bool feasible = is_feasible(&graph, dual, cut, penalty);
            assert_int_equal(!checker.flaw[0], feasible);
            verdicts[feasible]++;
            dual[u] += feasible ? 0 : fall;
        }
        penalties_free(&penalties);
        json_decref(leaf);
        graph_free(&graph);
        cclp_graph_free(plain);
    }
    assert_true(verdicts[0] > 1000 && verdicts[1] > 1000);
    cclp_context_free(context);
}

TEST(crossover_finds_the_best_mix_of_whole_clusters) {
    enum { N = 14, CLUSTERS = 6 };
    Context *context = new_context();
    for (uint32_t seed = 0; seed < 200; seed++) {
        Random random = random_stream(seed, 0, 0);
        const Small small = random_small(seed, N);
        cclp_graph *graph = to_graph(context, &small);
        int32_t parents[2][N];
        uint32_t cluster[2][CLUSTERS] = {0};
        for (int u = 0; u < N; u++)
            for (int side = 0; side < 2; side++) {
                parents[side][u] = side && random_below(&random, 3)
                                       ? parents[0][u]
                                       : random_below(&random, CLUSTERS);
                cluster[side][parents[side][u]] |= 1U << u;
            }
        int best = 0;
        for (uint32_t choice = 0; choice < 1U << CLUSTERS; choice++) {
            uint32_t used = 0;
            int gain = 0;
            for (int c = 0; c < CLUSTERS; c++) {
                used |= choice >> c & 1 ? cluster[0][c] : 0;
                gain += choice >> c & 1 ? mask_gain(&small, cluster[0][c]) : 0;
            }
            for (int c = 0; c < CLUSTERS; c++)
                gain += cluster[1][c] & used ? 0 : MAX(mask_gain(&small, cluster[1][c]), 0);
            best = MAX(best, gain);
        }
        assert_true(cross_over(context, &graph->graph, parents[0], parents[1]));
        assert_int_equal(labels_cost(&small, parents[0]), plus_edges(&small) - best);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}

/* Every pair weighs this much, so that a fractional LP is short by whole units. */
enum { HEAVY = 10 };

static cclp_graph *to_heavy_graph(Context *context, const Small *small) {
    int32_t ends[SMALL * SMALL];
    double values[SMALL * SMALL];
    int64_t count = 0;
    for (int u = 0; u < small->n; u++)
        for (int v = 0; v < u; v++, count++) {
            ends[2 * count] = u;
            ends[2 * count + 1] = v;
            values[count] = small->plus[u][v] ? HEAVY : -HEAVY;
        }
    cclp_graph *graph = NULL;
    OK(cclp_set_option(context, "weighted", "1"));
    OK(cclp_graph_from_edges(context, small->n, count, ends, values, &graph));
    return graph;
}

/* Line graphs and odd cycles have fractional LPs, which cuts tighten here with no branch. */
TEST(cuts_agree_with_brute_force) {
    Context *context = new_context();
    OK(cclp_set_option(context, "bounds", "pricing"));
    OK(cclp_set_option(context, "without", "branching"));
    OK(cclp_set_option(context, "certificate", CERTIFICATE));
    set_number(context, "trials", 8);
    set_number(context, "threads", 1);
    set_number(context, "max-rounds", 8);
    int past_the_lp = 0;
    for (uint32_t seed = 0; seed < 1000; seed++) {
        const Small small = random_small(4 * seed + (seed % 2 ? 3 : 0), 9 + (int)(seed / 2 % 3));
        cclp_graph *graph = to_heavy_graph(context, &small);
        Result *result = NULL;
        OK(cclp_solve(context, graph, NULL, &result));
        const double bound = cclp_result_number(result, "lower_bound");
        assert_true(bound <= HEAVY * brute_force_optimum(&small) &&
                    is_verified(context, graph, bound));
        json_t *certificate = json_load_file(CERTIFICATE, 0, NULL);
        const json_t *part = json_array_get(json_object_get(certificate, "parts"), 0);
        past_the_lp += json_object_get(json_object_get(part, "proof"), "cuts") != NULL;
        json_decref(certificate);
        cclp_result_free(result);
        cclp_graph_free(graph);
    }
    assert_true(past_the_lp > 10);
    cclp_context_free(context);
}
