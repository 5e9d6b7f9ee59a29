/* Hubs and regions against enumeration of all sets, as the solver makes them and as forged. */
#include "bound/regions.h"
#include "support.h"
#include "verify/bound/duals.h"
#include "verify/bound/guests.h"

enum { NODES = 8, MOST_NODES = 10, STEPS = 1024 };

/* A graph of nodes of several sizes. */
static Graph random_nodes(Context *context, uint32_t seed, Random *random) {
    const Small small = random_small(seed, NODES + (int)(seed % 3) * 2);
    cclp_graph *plain = to_graph(context, &small);
    int32_t group[SMALL];
    for (int u = 0; u < small.n; u++)
        group[u] = u < NODES ? u : random_below(random, NODES);
    Graph graph;
    assert_true(graph_contract(&graph, &plain->graph, group, NODES));
    cclp_graph_free(plain);
    return graph;
}

static int64_t gain_of(const Graph *graph, uint32_t mask) {
    int64_t gain = 0;
    for (int32_t u = 0; u < graph->n; u++)
        for (int32_t v = 0; v < u && mask >> u & 1; v++)
            gain += (mask >> v & 1) * pair_weight(graph, u, v);
    return gain;
}

static bool covers_sets_within(const Graph *graph, const int64_t *dual, uint32_t allowed) {
    for (uint32_t mask = allowed; mask; mask = (mask - 1) & allowed) {
        int64_t violation = gain_of(graph, mask) * UNIT;
        for (int32_t u = 0; u < graph->n; u++)
            violation -= (mask >> u & 1) * dual[u];
        if (violation > 0)
            return false;
    }
    return true;
}

static void push_set(Numbers *numbers, uint32_t mask) {
    push(numbers, __builtin_popcount(mask));
    for (int32_t u = 0; u < NODES; u++)
        if (mask >> u & 1)
            push(numbers, u);
}

/* Any members, near nodes, level and shares. Returns the nodes that are left. */
static uint32_t add_random_group(const Graph *graph, uint32_t left, Random *random, Numbers *hubs) {
    const uint32_t some = random_word(random),
                   members = (left & some & some >> NODES & random_word(random)) | (left & -left);
    left &= ~members;
    const uint32_t near = some >> 31 ? left : left & some >> 2 * NODES;
    push_set(hubs, members);
    push_set(hubs, near);
    push(hubs, STEPS / 2 + random_below(random, 2 * (int64_t)STEPS));
    for (int32_t u = 0; u < NODES; u++)
        for (int32_t v = u + 1; v < NODES && near >> u & 1; v++)
            if (near >> v & 1 && pair_lift(graph, u, v) > 0)
                push(hubs, some >> 30 & 1 ? STEPS / 2 : random_below(random, STEPS + 1));
    return left;
}

static bool accepts_hubs(Context *context, const Graph *graph, const int64_t *dual,
                         const Numbers *hubs) {
    Checker checker = {context, "test"};
    Graph rest;
    OK(check_hubs(&checker, graph, dual, hubs, &rest));
    arena_free(&rest.arena);
    return !checker.flaw[0];
}

TEST(the_least_duals_that_the_checker_takes_for_any_hubs_are_feasible) {
    Context *context = new_context();
    int nearly_tight = 0;
    for (uint32_t seed = 0; seed < 2000; seed++) {
        Random random = random_stream(seed, 0, 0);
        Graph graph = random_nodes(context, seed, &random);
        Numbers hubs = {0};
        uint32_t rest = (1U << NODES) - 1;
        for (uint32_t group = 0; group <= seed % 2 && rest; group++)
            rest = add_random_group(&graph, rest, &random, &hubs);
        int64_t dual[NODES];
        for (int32_t u = 0; u < NODES; u++)
            dual[u] = rest >> u & 1 ? positive_weight(&graph, u) * UNIT / 2 : (int64_t)1 << 36;
        for (int32_t u = 0; u < NODES; u++)
            for (bool can_fall = rest >> u & 1; can_fall;) {
                dual[u] -= UNIT / 2;
                can_fall = dual[u] >= 0 && covers_sets_within(&graph, dual, rest);
                dual[u] += can_fall ? 0 : UNIT / 2;
            }
        assert_true(accepts_hubs(context, &graph, dual, &hubs));
        for (int32_t u = 0; u < NODES; u++)
            for (int64_t step = (int64_t)1 << 36; step && !(rest >> u & 1); step /= 2) {
                dual[u] -= step;
                dual[u] += dual[u] < 0 || !accepts_hubs(context, &graph, dual, &hubs) ? step : 0;
            }
        assert_true(covers_sets_within(&graph, dual, (1U << NODES) - 1));
        dual[0] -= UNIT;
        nearly_tight += !covers_sets_within(&graph, dual, (1U << NODES) - 1) && dual[0] >= 0;
        VECTOR_FREE(hubs);
        graph_free(&graph);
    }
    assert_true(nearly_tight > 10);
    cclp_context_free(context);
}

static int64_t best_gain(const Graph *graph) {
    int64_t gain[1 << MOST_NODES], best[1 << MOST_NODES] = {0};
    for (uint32_t mask = 1; mask < 1U << graph->n; mask++) {
        gain[mask] = gain_of(graph, mask);
        for (uint32_t set = mask; set; set = (set - 1) & mask)
            best[mask] = MAX(best[mask], gain[set] + best[mask & ~set]);
    }
    return best[(1U << graph->n) - 1];
}

static void assert_same_graph(const Graph *a, const Graph *b) {
    assert_int_equal(a->n, b->n);
    assert_memory_equal(a->size, b->size, a->n * sizeof *a->size);
    assert_memory_equal(a->start, b->start, (a->n + 1) * sizeof *a->start);
    assert_memory_equal(a->arcs, b->arcs, arc_count(a) * sizeof *a->arcs);
}

TEST(any_regions_gain_at_least_as_much_as_the_whole_and_the_checker_builds_the_same) {
    Context *context = new_context();
    int tight = 0;
    for (uint32_t seed = 0; seed < 1500; seed++) {
        Random random = random_stream(seed, 0, 0);
        Graph graph = random_nodes(context, seed, &random);
        graph.repulsion = seed % 5 > 0;
        int32_t labels[NODES];
        for (int32_t u = 0; u < NODES; u++)
            labels[u] = random_below(&random, 2 + seed % 3);
        Regions regions;
        assert_true(regions_start(&regions, &graph, labels));
        char text[2 * NODES + 1] = "";
        int32_t count = 0;
        for (size_t u = 0; u < NODES; u++) {
            (void)snprintf(text + 2 * u, 3, "%d ", regions.region_of[u]);
            count = MAX(count, regions.region_of[u] + 1);
        }
        json_t *proof = json_pack("{ss}", "regions", text);
        Checker checker = {context, "test"};
        Guests guests;
        OK(read_regions(&checker, &graph, proof, count, &guests));
        int64_t sum = 0;
        IntVector vertices = {0};
        for (int32_t region = 0; region < count; region++) {
            Graph checked, solved = {0};
            OK(build_region(&checker, &guests, region, &checked));
            assert_true(!checker.flaw[0] && list_region(&regions, &graph, region, &vertices));
            sum += best_gain(&checked);
            if (vertices.size) {
                assert_true(region_graph(&regions, &graph, region, &vertices, &solved));
                assert_same_graph(&checked, &solved);
            }
            graph_free(&checked);
            graph_free(&solved);
        }
        assert_true(sum >= best_gain(&graph));
        tight += count > 1 && graph.repulsion && sum == best_gain(&graph);
        VECTOR_FREE(vertices);
        arena_free(&guests.arena);
        json_decref(proof);
        regions_free(&regions);
        graph_free(&graph);
    }
    assert_true(tight > 10);
    cclp_context_free(context);
}

/* Two five-cycles, whose LPs are fractional, with two light edges between them. All pairs are
 * listed. */
static cclp_graph *bridged_cycles(Context *context, uint32_t seed) {
    enum { CYCLE = MOST_NODES / 2, PAIRS = MOST_NODES * (MOST_NODES - 1) / 2 };
    Random random = random_stream(seed, 0, 0);
    int32_t ends[2 * PAIRS];
    double values[PAIRS];
    int64_t count = 0;
    for (int u = 0; u < MOST_NODES; u++)
        for (int v = 0; v < u; v++, count++) {
            const bool is_within = u / CYCLE == v / CYCLE, is_bridge = u - v == CYCLE && v < 2;
            ends[2 * count] = u;
            ends[2 * count + 1] = v;
            values[count] = is_within && (u - v == 1 || u - v == CYCLE - 1)
                                ? 10 + random_below(&random, 3)
                            : is_bridge ? 1 + random_below(&random, 3)
                                        : -6 - random_below(&random, 6);
        }
    cclp_graph *graph = NULL;
    OK(cclp_graph_from_edges(context, MOST_NODES, count, ends, values, &graph));
    return graph;
}

TEST(solving_by_regions_agrees_with_brute_force) {
    Context *context = new_context();
    OK(cclp_set_option(context, "weighted", "1"));
    OK(cclp_set_option(context, "bounds", "pricing"));
    OK(cclp_set_option(context, "certificate", "regions.json"));
    set_number(context, "trials", 8);
    int split = 0;
    for (uint32_t seed = 0; seed < 1000; seed++) {
        cclp_graph *graph = bridged_cycles(context, seed);
        const double optimum =
            (double)(graph->graph.singleton_cost - best_gain(&graph->graph)) / graph->weights.scale;
        Result *result = NULL, *verdict = NULL;
        OK(cclp_solve(context, graph, NULL, &result));
        OK(cclp_verify(context, "regions.json", graph, &verdict));
        assert_true(cclp_result_number(result, "cost") == optimum &&
                    cclp_result_number(verdict, "lower_bound") == optimum);
        json_t *certificate = json_load_file("regions.json", 0, NULL);
        const json_t *part = json_array_get(json_object_get(certificate, "parts"), 0);
        split += json_object_get(json_object_get(part, "proof"), "regions") != NULL;
        json_decref(certificate);
        cclp_result_free(result);
        cclp_result_free(verdict);
        cclp_graph_free(graph);
    }
    assert_in_range(split, 100, 900);
    assert_int_equal(remove("regions.json"), 0);
    cclp_context_free(context);
}
