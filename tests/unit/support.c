#include "support.h"

#include <glpk.h>
#include <stdio.h>

static struct CMUnitTest tests[64];
static size_t test_count;

void register_test(struct CMUnitTest test) {
    if (test_count == COUNT_OF(tests))
        abort();
    tests[test_count++] = test;
}

/* An argument is a pattern, which picks tests by name. */
int main(int argc, char **argv) {
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return test_count == 0 || _cmocka_run_group_tests(argv[0], tests, test_count, NULL, NULL);
}

Context *new_context(void) {
    Context *context = cclp_context_new();
    assert_non_null(context);
    OK(cclp_set_option(context, "backend", "cpu"));
    set_number(context, "time-limit", 1e6);
    return context;
}

void set_number(Context *context, const char *option, double value) {
    char text[32];
    (void)snprintf(text, sizeof text, "%.10g", value);
    OK(cclp_set_option(context, option, text));
}

static int count_down(void *checks) {
    return --*(atomic_long *)checks < 0;
}

void stop_after(Context *context, atomic_long *checks) {
    cclp_on_cancel(context, checks ? count_down : NULL, checks);
}

Small random_small(uint32_t seed, int n) {
    Random random = random_stream(seed, 7, 7);
    Small small = {n};
    const double density = 0.15 + 0.7 * random_unit(&random);
    const int kinds = 2 + random_below(&random, 3), points = 5 + n / 8;
    int first[SMALL], second[SMALL];
    for (int u = 0; u < n; u++) {
        first[u] = random_below(&random, seed % 4 == 1 ? kinds : points);
        second[u] = (first[u] + 1 + random_below(&random, points - 1)) % points;
        const int twin =
            seed % 4 == 2 && u > 2 && random_unit(&random) < 0.4 ? random_below(&random, u) : -1;
        for (int v = 0; v < u; v++) {
            bool plus = random_unit(&random) < density;
            if (seed % 4 == 1)
                plus = (first[u] == first[v]) != (random_unit(&random) < density / 3);
            else if (seed % 4 == 3)
                plus = (first[u] == first[v]) + (first[u] == second[v]) + (second[u] == first[v]) +
                           (second[u] == second[v]) ==
                       1;
            else if (twin >= 0 && v != twin)
                plus = small.plus[twin][v];
            small.plus[u][v] = small.plus[v][u] = plus;
        }
    }
    return small;
}

Small small_of(const Graph *graph) {
    Small small = {graph->n};
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            small.plus[u][arc->to] = true;
        }
    return small;
}

cclp_graph *to_graph(Context *context, const Small *small) {
    int32_t endpoints[SMALL * SMALL], count = 0;
    for (int u = 0; u < small->n; u++)
        for (int v = 0; v < u; v++)
            if (small->plus[u][v]) {
                endpoints[count++] = u;
                endpoints[count++] = v;
            }
    cclp_graph *graph = NULL;
    OK(cclp_graph_from_edges(context, small->n, count / 2, endpoints, NULL, &graph));
    return graph;
}

cclp_solution *random_solution(uint32_t seed, int n, int sets) {
    Random random = random_stream(seed, 8, 8);
    cclp_solution *solution = calloc(1, sizeof *solution);
    if (!solution)
        abort();
    solution->vertices = n;
    int32_t order[SMALL];
    double load[SMALL];
    for (int s = 0; s < sets; s++) {
        random_permutation(&random, order, n);
        assert_true(sets_add(&solution->z, order, 2 + random_below(&random, n - 2),
                             0.1 + 0.5 * random_unit(&random)));
    }
    make_feasible(&solution->z, n, load);
    return solution;
}

int labels_cost(const Small *small, const int32_t *labels) {
    int cost = 0;
    for (int u = 0; u < small->n; u++)
        for (int v = 0; v < u; v++)
            cost += small->plus[u][v] != (labels && labels[u] == labels[v]);
    return cost;
}

int plus_edges(const Small *small) {
    return labels_cost(small, NULL);
}

int mask_gain(const Small *small, uint32_t mask) {
    int gain = 0;
    for (int u = 0; u < small->n; u++)
        for (int v = 0; v < u && mask >> u & 1; v++)
            gain += mask >> v & 1 ? 2 * small->plus[u][v] - 1 : 0;
    return gain;
}

int *best_gains(const Small *small) {
    const uint32_t all = 1U << small->n;
    int *best = calloc(2 * (size_t)all, sizeof *best);
    if (!best)
        abort();
    int *gain = best + all;
    for (uint32_t mask = 1; mask < all; mask++) {
        gain[mask] = mask_gain(small, mask);
        const uint32_t rest = mask & (mask - 1);
        best[mask] = gain[mask];
        for (uint32_t other = rest; other; other = (other - 1) & rest)
            best[mask] = MAX(best[mask], gain[mask ^ other] + best[other]);
    }
    return best;
}

int brute_force_optimum(const Small *small) {
    int *best = best_gains(small);
    const int optimum = plus_edges(small) - best[(1U << small->n) - 1];
    free(best);
    return optimum;
}

double weight_together(const SetList *z, int u, int v, int w) {
    double weight = 0;
    FOR_SETS (set, z) {
        int found = 0;
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t member = set_members(z, set)[i];
            found += (member == u) + (member == v) + (member == w);
        }
        weight += found == 3 ? set->weight : 0;
    }
    return u == v && v == w ? 1 : weight;
}

double value_by_enumeration(const Small *small, const bool *allowed) {
    glp_prob *model = glp_create_prob();
    glp_set_obj_dir(model, GLP_MAX);
    glp_add_rows(model, small->n);
    for (int u = 1; u <= small->n; u++)
        glp_set_row_bnds(model, u, GLP_FX, 1, 1);
    for (uint32_t mask = 1; mask < 1U << small->n; mask++) {
        if (allowed && !allowed[mask])
            continue;
        int rows[SMALL + 1], count = 0;
        double ones[SMALL + 1];
        for (int u = 0; u < small->n; u++)
            if (mask >> u & 1) {
                rows[++count] = u + 1;
                ones[count] = 1;
            }
        const int column = glp_add_cols(model, 1);
        glp_set_col_bnds(model, column, GLP_LO, 0, 0);
        glp_set_obj_coef(model, column, mask_gain(small, mask));
        glp_set_mat_col(model, column, count, rows, ones);
    }
    glp_term_out(GLP_OFF);
    assert_int_equal(glp_simplex(model, NULL), 0);
    const double value = plus_edges(small) - glp_get_obj_val(model);
    glp_delete_prob(model);
    return value;
}

void assert_solution_has_value(const Small *small, const SetList *z, double value) {
    double cost = 0;
    for (int u = 0; u < small->n; u++) {
        double mass = 0;
        FOR_SETS (set, z) {
            for (int32_t i = 0; i < set->count; i++)
                mass += set_members(z, set)[i] == u ? set->weight : 0;
        }
        assert_true(mass <= 1 + 1e-12);
        for (int v = 0; v < u; v++)
            cost += fabs(small->plus[u][v] - weight_together(z, u, v, v));
    }
    assert_near(cost, value, 1e-6);
}
