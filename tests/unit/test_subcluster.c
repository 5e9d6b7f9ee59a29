
#include "paper/subcluster.h"
#include "support.h"

/* Whole atoms, pairwise admissible, and not barely larger than one of them. */
static void list_allowed_sets(const Preclustering *instance, int n, double epsilon, bool *allowed) {
    bool admissible[SMALL][SMALL] = {0};
    for (size_t i = 0; i < instance->admissible.pairs.size; i++)
        admissible[instance->admissible.pairs.data[i]][instance->admissible.pairs.data[i ^ 1]] =
            true;
    for (uint32_t mask = 1; mask < 1U << n; mask++) {
        allowed[mask] = true;
        for (int u = 0; u < n; u++) {
            int others = 0, reach = 0;
            for (int v = 0; mask >> u & 1 && v < n; v++) {
                const bool same = instance->atom[u] == instance->atom[v], inside = mask >> v & 1,
                           fits = admissible[instance->atom[u]][instance->atom[v]];
                allowed[mask] &= same ? inside : !inside || fits;
                others += inside && !same;
                reach += fits;
            }
            allowed[mask] &= others == 0 || others > pow(epsilon, 3) * reach;
        }
    }
}

TEST(the_full_level_matches_enumeration_and_every_level_is_feasible) {
    Context *context = new_context();
    OK(cclp_set_option(context, "method", "subcluster"));
    set_number(context, "samples", 300);
    int restricted = 0, weaker = 0;
    for (uint32_t seed = 0; seed < 20; seed++) {
        const Small small = random_small(seed, 6 + (int)seed % 5);
        const double epsilon = seed % 3 || small.n == 10 ? 0.3 : 0.1;
        cclp_graph *graph = to_graph(context, &small);
        set_number(context, "epsilon", epsilon);
        Preclustering instance;
        bool allowed[1 << 10];
        OK(precluster(context, &graph->graph, true, &instance));
        list_allowed_sets(&instance, small.n, epsilon, allowed);
        const double expected = value_by_enumeration(&small, allowed);
        restricted += expected > value_by_enumeration(&small, NULL) + 1e-6;
        for (int level = 2; level <= 10; level += level == 2 ? 1 : 7) {
            Result *result = NULL;
            set_number(context, "level", level);
            OK(cclp_lp(context, graph, NULL, &result));
            const double value = cclp_result_number(result, "subcluster_value");
            assert_true(value < expected + 1e-6 && (level < 10 || value > expected - 1e-6));
            weaker += value < expected - 1e-6;
            assert_solution_has_value(&small, &result->solution->z,
                                      cclp_result_number(result, "lp_value"));
            assert_true(level < 10 ||
                        cclp_result_number(result, "lp_value") < 1.1 * expected + 0.1);
            assert_true(cclp_result_number(result, "lower_bound") <= brute_force_optimum(&small));
            cclp_result_free(result);
        }
        preclustering_free(&instance);
        cclp_graph_free(graph);
    }
    assert_true(restricted > 0 && weaker > 0);
    cclp_context_free(context);
}

TEST(a_sampled_cluster_holds_each_vertex_with_chance_one_over_y_empty) {
    enum { DRAWS = 20000 };
    Context *context = new_context();
    for (uint32_t seed = 0; seed < 10; seed++) {
        const Small small = random_small(seed, 6 + (int)seed % 5);
        cclp_graph *graph = to_graph(context, &small);
        set_number(context, "level", seed % 5 < 2 ? 5 : 2 + seed % 2);
        Preclustering instance;
        SubclusterLp model;
        OK(precluster(context, &graph->graph, true, &instance));
        OK(subcluster_lp_solve(context, &instance, &model));
        Random random = random_stream(seed, 0, 0);
        int32_t order[SMALL], cluster[SMALL];
        double hits[SMALL] = {0};
        for (int draw = 0; draw < DRAWS; draw++)
            for (int32_t i =
                     construct_cluster(&model, &random, MAX(model.level - 2, 0), order, cluster);
                 i > 0; i--)
                hits[cluster[i - 1]]++;
        for (int u = 0; u < small.n; u++)
            assert_near(hits[instance.atom[u]] / DRAWS, 1 / cluster_count(&model),
                        4.5 * 0.5 / sqrt(DRAWS));
        subcluster_lp_free(&model);
        preclustering_free(&instance);
        cclp_graph_free(graph);
    }
    cclp_context_free(context);
}
