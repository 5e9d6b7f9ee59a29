#include "analysis/triangles/covariance.h"
#include "backend/cpu/scalar_trial.h"
#include "round/plan.h"

#include "analysis/cells/minima.h"
#include "api/grid_file.h"
#include "io/json_file.h"
#include "laws.h"
#include "model/named_rules.h"

static double budget_by_the_book(bool plus, double x) {
    return plus ? x * x / (1 + x) : (1 + 2 * x) * (1 - x) / (2 * (1 + x));
}

typedef struct {
    Context *context;
    Backend backend;
    Small small;
    cclp_graph *graph;
    cclp_solution *solution;
    Rule *rule;
    Grid grid;
    Survey survey;
} Fixture;

static void set_up(Fixture *f, uint32_t seed, int n, int rule) {
    f->context = new_context();
    f->small = random_small(seed, n);
    f->graph = to_graph(f->context, &f->small);
    f->solution = random_solution(seed, n - 2, 2 + (int)seed % 4);
    OK(rule_named(f->context, RULE_NAMES[rule], &f->rule));
    OK(grid_load(f->context, NULL, &f->grid));
    OK(backend_open(f->context, BACKEND_CPU, &f->backend));
    OK(survey_start(f->context, &f->graph->graph, &f->solution->z, f->rule, &f->grid, &f->survey));
    OK(survey_count(f->context, &f->backend, &f->survey));
}

static void tear_down(Fixture *f) {
    survey_free(&f->survey);
    grid_free(&f->grid);
    cclp_rule_free(f->rule);
    cclp_solution_free(f->solution);
    cclp_graph_free(f->graph);
    cclp_context_free(f->context);
}

static int interval_of(const Fixture *f, int u, int v) {
    int interval = 0;
    while (1 - weight_together(&f->solution->z, u, v, v) > f->grid.x[interval + 1] + 1e-10)
        interval++;
    return interval;
}

/* Adds what the pair vw costs and releases when `in_v` and `in_w` say who is in the cluster. */
static void charge(const Fixture *f, int v, int w, bool in_v, bool in_w, double chance,
                   double totals[2]) {
    const bool plus = f->small.plus[v][w];
    totals[0] += chance * (plus ? in_v != in_w : in_v && in_w);
    totals[1] += chance * (in_v || in_w) *
                 budget_by_the_book(plus, 1 - weight_together(&f->solution->z, v, w, w));
}

TEST(totals_and_counts_match_a_triple_loop) {
    for (uint32_t seed = 0; seed < 4 * (NAMED_RULES - 1); seed++) {
        Fixture f;
        const int n = 10, rule = 1 + (int)seed / 4;
        set_up(&f, seed, n, rule);
        double totals[2] = {0}, *count = ARENA_NEW(&f.survey.arena, double,
                                                   slab_index(&f.grid, f.grid.intervals, 0, 0));
        for (int u = 0; u < n; u++)
            for (int v = 0; v < n; v++)
                for (int w = 0; w < v; w++) {
                    const uint32_t among = (1U << v | 1U << w) & ~(1U << u);
                    for (uint32_t taken = among; taken; taken = (taken - 1) & among)
                        charge(&f, v, w, v == u || taken >> v & 1, w == u || taken >> w & 1,
                               chance_of_taking(&f.small, &f.solution->z, rule, u, among, taken),
                               totals);
                    charge(&f, v, w, v == u, w == u,
                           chance_of_taking(&f.small, &f.solution->z, rule, u, among, 0), totals);
                    const int a = interval_of(&f, u, v), b = interval_of(&f, u, w),
                              c = interval_of(&f, v, w);
                    const int low = MIN(MIN(a, b), c), high = MAX(MAX(a, b), c);
                    count[slab_index(&f.grid, low, a + b + c - low - high, high)] += u > v;
                }
        assert_near(f.survey.cost, totals[0], 1e-5);
        assert_near(f.survey.budget, totals[1], 1e-5);
        for (size_t c = 0; c < f.grid.cells.size; c++) {
            const int32_t *interval = f.grid.cells.data[c].interval;
            count[slab_index(&f.grid, interval[0], interval[1], interval[2])] -= f.survey.count[c];
        }
        for (size_t slab = 0; slab < slab_index(&f.grid, f.grid.intervals, 0, 0); slab++)
            assert_near(count[slab], 0, 0);
        tear_down(&f);
    }
}

TEST(matrices_match_their_definition) {
    for (uint32_t seed = 0; seed < 8; seed++) {
        Fixture f;
        set_up(&f, seed, 12, 1);
        const int order = f.grid.intervals;
        const SetList *z = &f.solution->z;
        Moments moments = {{ARENA_NEW(&f.survey.arena, double, order *order),
                            ARENA_NEW(&f.survey.arena, double, order *order)}};
        OK(find_moments(f.context, &f.backend, &f.survey, NULL, &moments));
        assert_true(moments.is_psd);
        for (int u = 0; u < 12; u++)
            for (int v = 0; v < 12; v++)
                for (int w = 0; w < 12; w++) {
                    const int entry = interval_of(&f, u, v) * order + interval_of(&f, u, w);
                    moments.sum[COVARIANCE][entry] -=
                        weight_together(z, u, v, w) -
                        weight_together(z, u, v, v) * weight_together(z, u, w, w);
                    moments.sum[FREQUENCY][entry]--;
                }
        for (int entry = 0; entry < order * order; entry++) {
            assert_near(moments.sum[COVARIANCE][entry], 0, 1e-10);
            assert_near(moments.sum[FREQUENCY][entry], 0, 0);
        }
        tear_down(&f);
    }
}

TEST(totals_match_monte_carlo_of_one_pivot_step) {
    enum { N = 9, STEPS = 20000 };
    for (int rule = 1; rule < NAMED_RULES; rule++) {
        Fixture f;
        set_up(&f, 3 * rule, N, rule);
        Plan plan;
        OK(plan_build(f.context, &f.graph->graph, &f.solution->z, &plan));
        OK(plan_set_rule(f.context, &plan, f.rule));
        double totals[2] = {0};
        for (uint32_t step = 0; step < STEPS; step++) {
            const int pivot = (int)(step % N);
            bool in[N] = {0};
            in[pivot] = true;
            for (int32_t u = 0; u < plan.trials.n; u++) {
                const Lot lot = draw_lot(5, step, u);
                for (int64_t j = 0; plan.vertex[u] == pivot &&
                                    j < plan.trials.arc_start[u + 1] - plan.trials.arc_start[u];
                     j++)
                    in[plan.vertex[plan.trials.arc_to[plan.trials.arc_start[u] + j]]] = arc_joins(
                        &plan.trials, u, drawn_entry(&plan.trials, u, lot.draw), lot.salt, j);
            }
            for (int v = 0; v < N; v++)
                for (int w = 0; w < v; w++)
                    charge(&f, v, w, in[v], in[w], (double)N / STEPS, totals);
        }
        assert_near(totals[0] / f.survey.cost, 1, 0.02);
        assert_near(totals[1] / f.survey.budget, 1, 0.02);
        plan_free(&plan);
        tear_down(&f);
    }
}

TEST(the_shipped_certificates_are_of_the_built_in_rules) {
    Context *context = new_context();
    const char *const names[] = {"pivot-1.3865", "pivot-1.3703", "pivot-shared", "pivot-1.34"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char path[sizeof EXAMPLES + 32];
        (void)snprintf(path, sizeof path, EXAMPLES "/%s.json",
                       i + 1 < COUNT_OF(names) ? names[i] : "pivot-best");
        Rule *rule = NULL;
        json_t *certificate = NULL;
        OK(rule_named(context, names[i], &rule));
        OK(read_json(context, path, &certificate));
        json_t *lines = json_lines(rule->source);
        assert_true(json_equal(lines, json_object_get(certificate, "rule")));
        json_decref(lines);
        json_decref(certificate);
        cclp_rule_free(rule);
    }
    cclp_context_free(context);
}

TEST(an_indefinite_matrix_is_reported) {
    Context *context = new_context();
    Backend backend;
    OK(backend_open(context, BACKEND_CPU, &backend));
    double matrices[] = {1, 1, 1, 1, 1, 2, 2, 1}, eigenvalues[2], least = 9;
    bool is_psd = true;
    MatrixBatch batch = {1, 2, 0, NULL, matrices, eigenvalues};
    OK(check_psd(context, &backend, &batch, &least, &is_psd));
    assert_true(is_psd);
    batch.count = 2;
    OK(check_psd(context, &backend, &batch, &least, &is_psd));
    assert_false(is_psd);
    assert_near(least, -1, 1e-12);
    cclp_context_free(context);
}

TEST(cell_minima_are_close_lower_bounds) {
    Context *context = new_context();
    Backend backend;
    Grid grid;
    OK(backend_open(context, BACKEND_CPU, &backend));
    OK(grid_parse(&(Text){context, "grid", span_of("0 0.1 0.3 0.39 0.45 0.55 0.8 0.95 1"), 0},
                  &grid));
    for (int index = 1; index < NAMED_RULES; index++) {
        Rule *rule = NULL;
        double bounds[1000];
        Minima minima = {bounds};
        assert_true(grid.cells.size <= COUNT_OF(bounds));
        OK(rule_named(context, RULE_NAMES[index], &rule));
        OK(bound_slack(context, &backend, rule, &grid, 1.5, &minima));
        Random random = random_stream(index, 0, 0);
        int close = 0, sampled = 0;
        for (size_t c = 0; c < grid.cells.size; c++) {
            const Cell *cell = &grid.cells.data[c];
            double least = NO_TRIANGLE;
            for (int sample = 0; sample < 600; sample++) {
                Side side[3];
                for (int i = 0; i < 3; i++) {
                    const double *ends = grid.x + cell->interval[i],
                                 spread = 3 * random_unit(&random) - 1;
                    const double x =
                        ends[0] + (ends[1] - ends[0]) * fmin(fmax(spread, 1e-9), 1 - 1e-9);
                    const Band band = band_at(rule, random_word(&random) & 1, x);
                    side[i] = band_side(&band, x);
                }
                const double p[2] = {fmax(cell->p[0], LEAST_P(side[0].y, side[1].y, side[2].y)),
                                     fmin(cell->p[1], MOST_P(side[0].y, side[1].y, side[2].y))};
                const Terms terms = triangle_terms(side[0], side[1], side[2], true);
                for (int end = 0; end < 2 && p[0] <= p[1]; end++)
                    least = fmin(least, 6 * (terms.budget + p[end] * terms.budget_slope) -
                                            terms.cost - p[end] * terms.cost_slope);
            }
            assert_true(bounds[c] <= least + 1e-9);
            sampled += least < NO_TRIANGLE;
            close += least < NO_TRIANGLE && bounds[c] > least - 0.1;
        }
        assert_true(sampled > 100 && close > sampled / 2);
        cclp_rule_free(rule);
    }
    grid_free(&grid);
    cclp_context_free(context);
}
