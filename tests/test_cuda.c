/* The CUDA sources, compiled for the host against the emulator. */
#include "emulator/controls.h"
#include "jobs/self_check.h"
#include "jobs/self_check_analysis.h"
#include "round/round.h"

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
        OK(check_backend(context, &backend, 9, &mismatch));
        assert_null(mismatch);
        assert_int_equal(emulated_bytes_in_use(), 0);
        backend_close(&backend);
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
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_number(context, "device", cases[i].device);
        context->ranks.local_rank = cases[i].local_rank;
        OK(backend_open_with(context, emulated_cuda(0, PLENTY, -1), &backend));
        assert_memory_equal(backend.device.description, cases[i].chosen, 5);
        backend_close(&backend);
    }
    set_number(context, "device", 3);
    assert_int_equal(backend_open_with(context, emulated_cuda(0, PLENTY, -1), &backend),
                     CCLP_ERROR_DEVICE);
    cclp_context_free(context);
}

TEST(matrices_go_in_chunks_on_a_small_device) {
    enum { COUNT = 300 };
    Context *context = new_context();
    Backend backend;
    OK(backend_open_with(context, emulated_cuda(0, 2000, -1), &backend));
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
    cclp_context_free(context);
}

static Status run_everything(Context *context, const Operations *cuda, const Plan *plan,
                             const SetList *z) {
    Backend backend;
    const char *mismatch = NULL;
    bool same = true;
    TRY(backend_open_with(context, cuda, &backend));
    TRY(compare_trials(context, &backend, plan, 1, &same));
    TRY(compare_census(context, &backend, plan->graph, z, &mismatch));
    return compare_tables(context, &backend, &mismatch);
}

TEST(each_failing_call_is_reported_and_leaks_nothing) {
    Context *context = new_context();
    const Small small = random_small(0, 6);
    cclp_graph *graph = to_graph(context, &small);
    cclp_solution *solution = random_solution(0, 6, 4);
    Plan plan;
    OK(plan_build(context, &graph->graph, &solution->z, &plan));
    plan.trials.is_cluster_rounding = true;
    long call = 0;
    for (;; call++) {
        const Status status =
            run_everything(context, emulated_cuda(0, PLENTY, call), &plan, &solution->z);
        assert_int_equal(emulated_bytes_in_use(), 0);
        assert_int_equal(status, emulated_failure_is_pending() ? CCLP_OK : CCLP_ERROR_DEVICE);
        if (status == CCLP_OK)
            break;
        assert_non_null(strstr(cclp_error(context), "CUDA: "));
    }
    assert_true(call > 80);
    plan_free(&plan);
    cclp_solution_free(solution);
    cclp_graph_free(graph);
    cclp_context_free(context);
}

RUN_TESTS(cmocka_unit_test(the_emulator_exposes_a_missing_barrier),
          cmocka_unit_test(kernels_equal_the_reference_in_three_thread_orders),
          cmocka_unit_test(matrices_go_in_chunks_on_a_small_device),
          cmocka_unit_test(each_failing_call_is_reported_and_leaks_nothing))
