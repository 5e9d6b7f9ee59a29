#include "selftest/selftest.h"

#include "analysis/triangles/census.h"
#include "analysis/triangles/table.h"
#include "base/random.h"
#include "model/named_rules.h"
#include "round/polish.h"
#include "round/slicing.h"
#include "search/cooling.h"
#include "search/dense.h"

/* The graph is the line graph of the complete graph on BASE vertices, with a half on each star. */
enum {
    BASE = 32,
    VERTICES = BASE * (BASE - 1) / 2,
    TRIALS = 1 << 16,
    MIXED_VERTICES = 4000,
    RUNS = 2048,
    SWEEPS = 40,
    MATRICES = 4096,
    ORDER = 32,
    FACTOR_ROWS = 1024,
    FACTOR_RANK = 512,
    FACTOR_STEPS = 6
};
#define TIMED_GRID "0 0.1 0.2 0.3 0.4 0.45 0.5 0.57 0.6 0.7 0.8 0.9 1"

typedef struct {
    Context *context;
    Rule *rule;
    Graph graph;
    SetList z;
    Plan plan;
    Graph mixed_graph; /* with a z of many small components, as real ones have */
    Plan mixed_plan;
    Polisher polisher;
    Grid grid;
    Survey survey;
    TriangleTable table;
    Arena arena;
} Bench;

static bool make_line_graph(Bench *bench) {
    int32_t star[BASE][BASE - 1], *ends = ARENA_NEW(&bench->arena, int32_t, 2 * VERTICES * BASE);
    int64_t count = 0;
    for (int32_t a = 0, vertex = 0; a < BASE; a++)
        for (int32_t b = a + 1; b < BASE; b++)
            star[a][b - 1] = star[b][a] = vertex++;
    for (int32_t a = 0; ends && a < BASE; a++) {
        for (int32_t i = 0; i < BASE - 1; i++)
            for (int32_t j = 0; j < i; j++) {
                ends[count++] = star[a][i];
                ends[count++] = star[a][j];
            }
        if (!sets_add(&bench->z, star[a], BASE - 1, 0.5))
            return false;
    }
    return ends && graph_from_edges(&bench->graph, VERTICES, ends, count / 2);
}

static Status start_mixed_plan(Bench *bench) {
    Context *context = bench->context;
    const Shape shape = {
        .n = MIXED_VERTICES, .block = 40, .sets = MIXED_VERTICES * 2 / 3, .largest_set = 6};
    Random random = random_stream(1, 0, 0);
    SCOPED(sets_free) SetList z = {0};
    TRY(check_memory(context,
                     random_instance(&random, shape, &bench->mixed_graph, &z, &bench->arena)));
    TRY(plan_build(context, &bench->mixed_graph, &z, &bench->mixed_plan));
    Rule *rule = NULL;
    TRY(rule_named(context, "pivot-1.34", &rule));
    const Status status = plan_set_rule(context, &bench->mixed_plan, rule);
    rule_free(rule);
    TRY(status);
    TRY(plan_slice(context, &bench->mixed_plan, false));
    return plan_slice(context, &bench->mixed_plan, true);
}

static Status bench_start(Bench *bench) {
    Context *context = bench->context;
    TRY(rule_named(context, "pivot-1.485", &bench->rule));
    TRY(check_memory(context, make_line_graph(bench)));
    TRY(plan_build(context, &bench->graph, &bench->z, &bench->plan));
    TRY(plan_set_rule(context, &bench->plan, bench->rule));
    TRY(plan_slice(context, &bench->plan, false));
    TRY(start_mixed_plan(bench));
    TRY(polisher_start(context, &bench->plan, &bench->polisher));
    TRY(grid_parse(&(Text){context, "grid", span_of(TIMED_GRID), 0}, &bench->grid));
    TRY(survey_start(context, &bench->graph, &bench->z, bench->rule, &bench->grid, &bench->survey));
    return table_start(context, bench->rule, 0.004, &bench->table);
}

static Status time_plan(Bench *bench, Backend *backend, Plan plan, Arena *arena) {
    const TrialBatch batch = {.count = TRIALS,
                              .gain = ARENA_NEW(arena, int64_t, TRIALS),
                              .best = ARENA_NEW(arena, uint64_t, plan.trials.components)};
    TRY(check_memory(bench->context, !arena->failed));
    return RUN_ON(bench->context, backend, run_trials, &plan.trials, &batch);
}

static Status time_trials(Bench *bench, Backend *backend, Arena *arena) {
    return time_plan(bench, backend, bench->plan, arena);
}

static Status time_bitsets(Bench *bench, Backend *backend, Arena *arena) {
    return time_plan(bench, backend, sliced_view(&bench->plan, false), arena);
}

static Status time_sliced_clocks(Bench *bench, Backend *backend, Arena *arena) {
    return time_plan(bench, backend, sliced_view(&bench->mixed_plan, true), arena);
}

static Status time_sliced_pivots(Bench *bench, Backend *backend, Arena *arena) {
    return time_plan(bench, backend, sliced_view(&bench->mixed_plan, false), arena);
}

static Status time_polish(Bench *bench, Backend *backend, Arena *arena) {
    uint64_t best = 0;
    const AnnealBatch batch = {
        .runs = {.count = RUNS, .gain = ARENA_NEW(arena, int64_t, RUNS), .best = &best},
        .plan = &bench->plan.trials,
        .best_labels = ARENA_NEW(arena, int32_t, VERTICES),
        .cooling = bench->polisher.cooling};
    return arena->failed
               ? out_of_memory(bench->context)
               : RUN_ON(bench->context, backend, anneal, &bench->polisher.annealed, &batch);
}

static Status time_dense(Bench *bench, Backend *backend, Arena *arena) {
    const DenseGraph dense = dense_graph_of(&bench->graph, arena);
    const DenseBatch batch = {.count = RUNS,
                              .sweeps = SWEEPS,
                              .hottest = ARENA_NEW(arena, int32_t, RUNS),
                              .labels = ARENA_NEW(arena, int32_t, RUNS * VERTICES),
                              .gain = ARENA_NEW(arena, int64_t, RUNS)};
    TRY(check_memory(bench->context, !arena->failed));
    for (int run = 0; run < RUNS; run++)
        batch.hottest[run] = DRAW_UNIT;
    return RUN_ON(bench->context, backend, anneal_densely, &dense, &batch);
}

static Status time_table(Bench *bench, Backend *backend, Arena *arena) {
    (void)arena;
    return table_fill(bench->context, backend, 1.5, true, &bench->table);
}

static Status time_cells(Bench *bench, Backend *backend, Arena *arena) {
    const CellBatch batch = sample_cells(bench->rule, &bench->grid, arena);
    return arena->failed ? out_of_memory(bench->context)
                         : RUN_ON(bench->context, backend, bound_cells, &batch);
}

static Status time_census(Bench *bench, Backend *backend, Arena *arena) {
    (void)arena;
    return survey_count(bench->context, backend, &bench->survey);
}

static Status time_factor(Bench *bench, Backend *backend, Arena *arena) {
    FactorStep step = sample_factor(0, FACTOR_ROWS, FACTOR_RANK, arena);
    TRY(check_memory(bench->context, !arena->failed));
    step.upload = new_upload(backend);
    for (int i = 0; i < FACTOR_STEPS; i++)
        TRY(RUN_ON(bench->context, backend, step_on_factor, &step));
    return CCLP_OK;
}

static MatrixBatch sample_matrices(int32_t count, int32_t order, Arena *arena) {
    const size_t area = (size_t)order * order;
    double *entries = ARENA_NEW(arena, double, count *area);
    for (size_t i = 0; entries && i < count * area; i++)
        entries[i] = (double)(scramble(i / area + (i % area / order + 1) * (i % order + 1)) % 100);
    return (MatrixBatch){count,
                         order,
                         order,
                         entries,
                         ARENA_COPY(arena, entries, entries ? count * area : 0),
                         ARENA_NEW(arena, double, count)};
}

static Status time_grams(Bench *bench, Backend *backend, Arena *arena) {
    const MatrixBatch batch = sample_matrices(MATRICES, ORDER, arena);
    return arena->failed ? out_of_memory(bench->context)
                         : RUN_ON(bench->context, backend, form_grams, &batch);
}

static Status time_eigenvalues(Bench *bench, Backend *backend, Arena *arena) {
    const MatrixBatch batch = sample_matrices(MATRICES, ORDER, arena);
    return arena->failed ? out_of_memory(bench->context)
                         : RUN_ON(bench->context, backend, least_eigenvalues, &batch);
}

typedef struct {
    const char *operation, *work;
    Status (*run)(Bench *bench, Backend *backend, Arena *arena);
} Timed;

static const Timed TIMED[] = {
    {"trials", "65536 on L(K_32)", time_trials},
    {"trials by bitsets", "65536 on L(K_32)", time_bitsets},
    {"sliced cluster trials", "65536 on a random z of 4000 vertices", time_sliced_clocks},
    {"sliced pivot trials", "65536 on the same z", time_sliced_pivots},
    {"polished trials", "2048 on L(K_32)", time_polish},
    {"dense annealing", "2048 runs of 40 sweeps", time_dense},
    {"triangle table", "step 0.004", time_table},
    {"cell minima", "12 intervals", time_cells},
    {"census", "L(K_32)", time_census},
    {"Gram matrices", "4096 of order 32", time_grams},
    {"least eigenvalues", "4096 of order 32", time_eigenvalues},
    {"steps on a factor", "6 on 1024 by 512", time_factor}};

/* The second of two runs, since the first loads libraries and makes room. */
static Status time_one(Bench *bench, const Timed *timed, Backend *backend, double *seconds) {
    for (int run = 0; backend && run < 2; run++) {
        Arena arena = {0};
        const double started = monotonic_seconds();
        const Status status = timed->run(bench, backend, &arena);
        *seconds = monotonic_seconds() - started;
        arena_free(&arena);
        TRY(status);
    }
    return CCLP_OK;
}

static Status fill_rows(Bench *bench, Backend *cpu, Backend *gpu, json_t *rows) {
    TRY(bench_start(bench));
    for (const Timed *timed = TIMED;
         timed < TIMED + COUNT_OF(TIMED) && !should_stop(bench->context); timed++) {
        double on_cpu = 0, on_gpu = 0;
        TRY(time_one(bench, timed, cpu, &on_cpu));
        TRY(time_one(bench, timed, gpu, &on_gpu));
        json_t *row =
            json_pack("{ss ss sf so? so?}", "operation", timed->operation, "work", timed->work,
                      "cpu_seconds", on_cpu, "cuda_seconds", gpu ? json_real(on_gpu) : NULL,
                      "speed_ratio", gpu ? json_real(on_cpu / on_gpu) : NULL);
        TRY(check_memory(bench->context, json_array_append_new(rows, row) == 0));
    }
    return CCLP_OK;
}

Status time_operations(Context *context, Backend *cpu, Backend *gpu, json_t **rows) {
    Bench bench = {.context = context};
    const Status status = fill_rows(&bench, cpu, gpu, *rows = json_array());
    table_free(&bench.table);
    survey_free(&bench.survey);
    grid_free(&bench.grid);
    polisher_free(&bench.polisher);
    plan_free(&bench.plan);
    plan_free(&bench.mixed_plan);
    graph_free(&bench.mixed_graph);
    sets_free(&bench.z);
    graph_free(&bench.graph);
    rule_free(bench.rule);
    arena_free(&bench.arena);
    return status;
}
