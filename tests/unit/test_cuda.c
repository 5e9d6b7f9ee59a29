/* The CUDA sources, compiled for the host against the emulator. */
#include "emulator/controls.h"
#include "round/round.h"
#include "selftest/selftest.h"

#include "backend/cpu/scalar_trial.h"
#include "model/named_rules.h"
#include "round/polish.h"
#include "support.h"

enum { PLENTY = 1 << 30 };

TEST(the_emulator_exposes_a_missing_barrier) {
    (void)emulated_cuda(1, PLENTY, -1);
    assert_int_equal(emulated_neighbour_reads(true), 64);
    assert_int_equal(emulated_neighbour_reads(false), 1);
}

TEST(kernels_equal_the_reference_in_three_thread_orders) {
    Context *context = new_context();
    for (int order = 0; order < 3; order++) {
        Backend backend;
        const char *mismatch = NULL;
        set_number(context, "seed", order);
        OK(backend_open_with(context, emulated_cuda(order, PLENTY, -1), &backend));
        OK(check_backend(context, &backend, 5, &mismatch));
        assert_null(mismatch);
        backend_close(&backend);
        assert_int_equal(emulated_bytes_in_use(), 0);
    }
    cclp_context_free(context);
}

TEST(each_rank_takes_its_own_of_three_devices) {
    const struct {
        int device, local_rank;
        const char *chosen;
    } cases[] = {{-1, 0, "GPU 0"}, {2, 0, "GPU 2"}, {-1, 1, "GPU 1"}, {1, 2, "GPU 0"}};
    Context *context = new_context();
    Backend backend;
    (void)take_emulated_contexts();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_number(context, "device", cases[i].device);
        context->ranks.local_rank = cases[i].local_rank;
        OK(backend_open_with(context, emulated_cuda(0, PLENTY, -1), &backend));
        assert_memory_equal(backend.device.description, cases[i].chosen, 5);
        const char *mismatch = NULL;
        OK(compare_tables(context, &backend, &mismatch));
        backend_close(&backend);
        assert_int_equal(take_emulated_contexts(), 1U << (cases[i].chosen[4] - '0'));
    }
    set_number(context, "device", -1);
    (void)emulated_current_device(2);
    for (int again = 0; again < 2; again++) { /* rank 2 of a caller on GPU 2, with no drift */
        OK(backend_open_with(context, emulated_cuda(0, PLENTY, -1), &backend));
        assert_memory_equal(backend.device.description, "GPU 1", 5);
        backend_close(&backend);
    }
    assert_int_equal(emulated_current_device(0), 2);
    set_number(context, "device", 3);
    assert_int_equal(backend_open_with(context, emulated_cuda(0, PLENTY, -1), &backend),
                     CCLP_ERROR_DEVICE);
    cclp_context_free(context);
}

TEST(matrices_go_in_chunks_on_a_small_device) {
    enum { COUNT = 300 }; /* whose workspace, at 40 times their size, does not fit at once */
    Context *context = new_context();
    Backend backend;
    OK(backend_open_with(context, emulated_cuda(0, 6000, -1), &backend));
    double factors[COUNT][4] = {0}, matrices[COUNT][4], least[COUNT];
    for (int i = 0; i < COUNT; i++) {
        factors[i][0] = i;
        factors[i][3] = i + 1;
    }
    const MatrixBatch batch = {COUNT, 2, 2, (double *)factors, (double *)matrices, least};
    OK(RUN_ON(context, &backend, form_grams, &batch));
    OK(RUN_ON(context, &backend, least_eigenvalues, &batch));
    for (int i = 0; i < COUNT; i++)
        assert_near(least[i], i * i, 1e-9);
    backend_close(&backend);
    cclp_context_free(context);
}

TEST(a_factor_stays_on_the_device_until_the_host_changes_it) {
    enum { ORDER = 20, RANK = 16 };
    Context *context = new_context();
    Backend backend;
    Arena arena = {0};
    OK(backend_open_with(context, emulated_cuda(0, PLENTY, -1), &backend));
    FactorStep step = sample_factor(1, ORDER, RANK, &arena);
    for (int call = 0; call < 4; call++) {
        const bool is_new = call % 2 == 0;
        step.upload = is_new ? new_upload(&backend) : step.upload;
        (void)take_emulated_counts();
        OK(RUN_ON(context, &backend, step_on_factor, &step));
        assert_int_equal(take_emulated_counts().uploaded_bytes,
                         sizeof(float) * ORDER * (is_new ? ORDER + RANK : ORDER));
    }
    arena_free(&arena);
    backend_close(&backend);
    cclp_context_free(context);
}

TEST(a_missing_library_sends_only_its_own_work_to_the_cpu) {
    Context *context = new_context();
    Backend backend;
    const char *mismatch = NULL;
    context->cuda_stand_in = emulated_cuda(0, PLENTY, -1);
    remove_emulated_library("libcusolver");
    OK(backend_open(context, BACKEND_AUTO, &backend));
    OK(compare_tables(context, &backend, &mismatch));
    assert_null(mismatch);
    assert_true(backend.gpu.state == GPU_OPEN && backend.gpu.lacks[SOLVER_LIBRARY] &&
                !backend.gpu.lacks[BLAS_LIBRARY]);
    backend_close(&backend);
    cclp_context_free(context);
}

TEST(a_device_that_is_not_there_leaves_auto_the_cpu) {
    Context *context = new_context();
    Backend backend;
    const char *mismatch = NULL;
    context->cuda_stand_in = emulated_cuda(0, PLENTY, -1);
    set_number(context, "device", 7);
    OK(backend_open(context, BACKEND_AUTO, &backend));
    OK(compare_tables(context, &backend, &mismatch));
    assert_string_equal(backend_name(&backend), "cpu");
    backend_close(&backend);
    cclp_context_free(context);
}

TEST(auto_sends_a_card_only_what_outruns_the_cores) {
    const DenseGraph graph = {.n = 500};
    const Workload few = work_of_anneal_densely(&graph, &(DenseBatch){.count = 8, .sweeps = 1500}),
                   many =
                       work_of_anneal_densely(&graph, &(DenseBatch){.count = 256, .sweeps = 1500});
    assert_true(time_saved_by_gpu(few, 1) == 0);
    assert_true(time_saved_by_gpu(many, 2) > 0);
    assert_true(time_saved_by_gpu(many, 64) == 0);
}

TEST(a_check_that_is_cut_short_finds_no_mismatch) {
    for (long looks = 1; looks < 200; looks += 33) {
        Context *context = new_context();
        Backend backend;
        const char *mismatch = NULL;
        atomic_long checks = looks;
        stop_after(context, &checks);
        OK(backend_open(context, BACKEND_CPU, &backend));
        OK(check_backend(context, &backend, 40, &mismatch));
        assert_null(mismatch);
        backend_close(&backend);
        cclp_context_free(context);
    }
}

typedef enum { FACTOR, TRIALS, ANNEALING, CENSUS, TABLES, JOBS } Job;

static Status run_job(Context *context, const Operations *cuda, Job job, const Plan *plan,
                      const SetList *z) {
    Backend backend;
    const char *mismatch = NULL;
    bool same = true;
    TRY(backend_open_with(context, cuda, &backend));
    Arena arena = {0};
    const FactorStep step = sample_factor(1, 2, 3, &arena);
    const Status status =
        job == FACTOR      ? RUN_ON(context, &backend, step_on_factor, &step)
        : job == TRIALS    ? compare_trials(context, &backend, plan, 1, &same)
        : job == ANNEALING ? compare_annealing(context, &backend, plan->graph, 1, &same)
        : job == CENSUS    ? compare_census(context, &backend, plan->graph, z, &mismatch)
                           : compare_tables(context, &backend, &mismatch);
    arena_free(&arena);
    backend_close(&backend);
    return status;
}

TEST(each_failing_call_is_reported_and_leaks_nothing) {
    Context *context = new_context();
    const Small small = random_small(0, 6);
    cclp_graph *graph = to_graph(context, &small);
    cclp_solution *solution = random_solution(0, 6, 4);
    Plan plan;
    OK(plan_build(context, &graph->graph, &solution->z, &plan));
    plan.trials.is_cluster_rounding = true;
    for (Job job = 0; job < JOBS; job++) {
        long call = 0, unseen = 0;
        for (;; call++) {
            const Status status =
                run_job(context, emulated_cuda(0, PLENTY, call), job, &plan, &solution->z);
            assert_int_equal(emulated_bytes_in_use(), 0);
            if (emulated_failure_is_pending())
                break;
            /* Only the call that names the caller's device on closing can fail unseen. */
            unseen += status == CCLP_OK;
            assert_true(status == CCLP_OK ||
                        (status == CCLP_ERROR_DEVICE && strstr(cclp_error(context), "CUDA: ")));
        }
        assert_true(call > 10 && unseen <= 1);
    }
    plan_free(&plan);
    cclp_solution_free(solution);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

static void count_notes(void *count, const char *note) {
    *(int *)count += strstr(note, "the CPU (CUDA: ") != NULL;
}

TEST(auto_gives_the_answer_of_the_cpu_whichever_call_fails) {
    Context *context = new_context();
    cclp_graph *graph = NULL;
    Result *expected = NULL;
    set_number(context, "n", 6);
    set_number(context, "max-rounds", 2);
    OK(cclp_set_option(context, "bounds", "pricing")); /* so that a rounding follows */
    set_number(context, "trials", 1);
    set_number(context, "threads", 1);
    OK(cclp_generate(context, "line-graph", &graph, NULL));
    OK(cclp_solve(context, graph, NULL, &expected));
    OK(cclp_set_option(context, "backend", "auto"));
    long call = 0, unseen = 0;
    for (bool is_last = false; !is_last; call++) {
        int notes = 0;
        Result *result = NULL;
        cclp_on_note(context, count_notes, &notes);
        context->cuda_stand_in = emulated_cuda(0, PLENTY, call);
        OK(cclp_solve(context, graph, NULL, &result));
        is_last = emulated_failure_is_pending();
        unseen += notes == 0;
        assert_memory_equal(result->labels, expected->labels, sizeof(int32_t) * graph->graph.n);
        for (const char *const *key =
                 (const char *[]){"lower_bound", "rounded_cost", "polished_cost", "trials", NULL};
             *key; key++)
            assert_true(cclp_result_number(result, *key) == cclp_result_number(expected, *key));
        assert_int_equal(emulated_bytes_in_use(), 0);
        assert_true(!is_last || strcmp(cclp_result_text(result, "backend"), "cuda") == 0);
        cclp_result_free(result);
    }
    assert_true(call > 200 && unseen <= 2);
    cclp_result_free(expected);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

typedef struct {
    Context *context;
    cclp_graph *graph;
    cclp_solution *solution;
    Plan plan;
    Backend backend;
} Counted;

static void counted_start(Counted *counted) {
    Rule *rule = NULL;
    OK(plan_build(counted->context, &counted->graph->graph, &counted->solution->z, &counted->plan));
    OK(rule_named(counted->context, "pivot-1.485", &rule));
    OK(plan_set_rule(counted->context, &counted->plan, rule));
    rule_free(rule);
    OK(backend_open_with(counted->context, emulated_cuda(0, PLENTY, -1), &counted->backend));
    (void)take_emulated_counts();
}

static void counted_free(Counted *counted) {
    backend_close(&counted->backend);
    plan_free(&counted->plan);
    cclp_solution_free(counted->solution);
    cclp_graph_free(counted->graph);
    cclp_context_free(counted->context);
}

TEST(later_batches_keep_the_plan_and_visit_few_arcs) {
    Counted counted = {new_context()};
    set_number(counted.context, "n", 64);
    OK(cclp_generate(counted.context, "line-graph", &counted.graph, &counted.solution));
    counted_start(&counted);
    const TrialPlan *plan = &counted.plan.trials;
    const ScalarScratch scratch = scalar_scratch(&counted.plan.arena, plan);
    for (uint32_t trial = 0; trial < 4; trial++) {
        int64_t gain = 0;
        uint64_t best = 0;
        const TrialBatch batch = {1, trial, 1, &gain, &best, .upload = 7};
        OK(RUN_ON(counted.context, &counted.backend, run_trials, plan, &batch));
        const EmulatorCounts counts = take_emulated_counts();
        assert_int_equal(gain, scalar_trial(plan, 0, 1, trial, &scratch));
        int64_t pivots_arcs = 0;
        for (int32_t v = 0; v < plan->n; v++)
            pivots_arcs += scratch.label[v] == v ? plan->arc_start[v + 1] - plan->arc_start[v] : 0;
        print_message("%zu visits for the pivots' %ld arcs\n", counts.arc_visits,
                      (long)pivots_arcs);
        assert_in_range(counts.arc_visits, pivots_arcs, 4 * pivots_arcs);
        assert_true(trial ? counts.allocations == 0 && counts.uploaded_bytes == 0
                          : counts.uploaded_bytes > 1 << 20);
        assert_int_equal(counts.library_calls, 0);
    }
    counted_free(&counted);
}

/* A cycle with a half on each edge is one component. Even one trial of it fills the device. */
TEST(a_huge_component_fills_the_device) {
    enum { VERTICES = 200000, RESIDENT_THREADS = 108 * 1024 };
    Counted counted = {new_context(), .solution = calloc(1, sizeof(cclp_solution))};
    static int32_t ends[VERTICES][2];
    for (int32_t u = 0; u < VERTICES; u++) {
        ends[u][0] = u;
        ends[u][1] = (u + 1) % VERTICES;
        assert_true(sets_add(&counted.solution->z, ends[u], 2, 0.5));
    }
    OK(cclp_graph_from_edges(counted.context, VERTICES, VERTICES, ends[0], NULL, &counted.graph));
    counted_start(&counted);
    counted.plan.trials.is_cluster_rounding = true;
    bool same = true;
    OK(compare_trials(counted.context, &counted.backend, &counted.plan, 1, &same));
    assert_true(same && take_emulated_counts().fewest_threads >= RESIDENT_THREADS);
    /* The CPU's lanes need labels of more than 16 bits here. */
    Backend cpu;
    set_number(counted.context, "threads", 1);
    OK(backend_open(counted.context, BACKEND_CPU, &cpu));
    for (int is_cluster = 0; is_cluster < 2; is_cluster++) {
        counted.plan.trials.is_cluster_rounding = is_cluster;
        OK(compare_trials(counted.context, &cpu, &counted.plan, 4, &same));
    }
    assert_true(same);
    counted_free(&counted);
}

TEST(a_module_of_another_release_is_refused) {
    Context *context = new_context();
    Operations old = CPU_OPERATIONS;
    old.version = "0.2.0";
    Backend backend;
    assert_int_equal(backend_open_with(context, &old, &backend), CCLP_ERROR_DEVICE);
    assert_non_null(strstr(context->error, "another release"));
    cclp_context_free(context);
}
