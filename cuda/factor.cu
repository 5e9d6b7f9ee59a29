// A step on a dense factor: its products by cuBLAS, and the rest with a warp for each row.
#include "libraries.cuh"

namespace {

enum class Stage { START, START_AGAIN, DESCEND, SHARE, KEEP };

__global__ void factor_kernel(const FactorStep step, const FactorRows rows, Stage stage) {
    const size_t index = thread_index() / WARP;
    const auto lane = static_cast<int32_t>(threadIdx.x % WARP);
    if (index >= static_cast<size_t>(rows.count))
        return;
    const FactorRow row = factor_row(&step, &rows, index);
    if (stage == Stage::DESCEND) {
        const float squared = warp_sum(squared_gradient(&step, row, lane, WARP)),
                    slopes = warp_sum(squared_slopes(&step, row, lane, WARP));
        move_row(&step, row, length_of_descent(squared, slopes), lane, WARP);
    } else if (stage == Stage::SHARE) {
        share_row_step(&step, &rows, row, lane, WARP);
    } else if (stage == Stage::KEEP) {
        keep_row_step(&step, row, lane, WARP);
    } else {
        start_line_search(&step, row, stage == Stage::START, lane, WARP);
    }
}

cclp_status step_on_batch(Device *device, const FactorStep &step, const FactorRows &rows) {
    const auto run = [&](Stage stage) {
        return launch_each(factor_kernel, static_cast<size_t>(rows.count) * WARP, step, rows,
                           stage);
    };
    cublasHandle_t blas = session_of(device).libraries->blas;
    const float one = 1, zero = 0;
    for (int search = 0; search < LINE_SEARCHES; search++) {
        CUDA_TRY(device, run(search == 0 ? Stage::START : Stage::START_AGAIN));
        // To cuBLAS, which is column-major, each of these matrices is its transpose.
        LIBRARY_TRY(device, BLAS, cublasSgemm, blas, CUBLAS_OP_N, CUBLAS_OP_N, step.rank,
                    rows.count, step.order, &one, step.factor, step.rank, rows.by_pair, step.order,
                    &one, rows.gradient, step.rank);
        LIBRARY_TRY(device, BLAS, cublasSgemm, blas, CUBLAS_OP_T, CUBLAS_OP_N, step.order,
                    rows.count, step.rank, &one, step.factor, step.rank, rows.gradient, step.rank,
                    &zero, rows.by_pair, step.order);
        CUDA_TRY(device, run(Stage::DESCEND));
    }
    CUDA_TRY(device, run(Stage::SHARE));
    CUDA_TRY(device, run(Stage::KEEP));
    return CCLP_OK;
}

} // namespace

cclp_status cuda_step_on_factor(Device *device, const FactorStep *host) {
    STATUS_TRY(open_libraries(device, false));
    Session &session = session_of(device);
    const auto order = static_cast<size_t>(host->order), rank = static_cast<size_t>(host->rank),
               most = static_cast<size_t>(rows_in_batch(host->order, 0));
    if (!session.factor.holds(host->upload, host->factor))
        CUDA_TRY(device, session.factor.memory.upload(&session.factor.input, order * rank));
    session.factor.upload = 0; // it differs from the host's until the end
    FactorStep step = *host;
    step.factor = session.factor.input;
    FactorRows rows = {};
    CUDA_TRY(device, session.scratch.upload(&step.targets, order * order));
    CUDA_TRY(device, session.scratch.allocate(&rows.stepped, most * rank));
    CUDA_TRY(device, session.scratch.allocate(&rows.gradient, most * rank));
    CUDA_TRY(device, session.scratch.allocate(&rows.by_pair, most * order));
    for (; rows.batch < std::min<int32_t>(FACTOR_BATCHES, step.order); rows.batch++) {
        rows.count = rows_in_batch(step.order, rows.batch);
        STATUS_TRY(step_on_batch(device, step, rows));
    }
    HostArray<float> targets, factor;
    CUDA_TRY(device, targets.fetch(step.targets, order * order));
    CUDA_TRY(device, factor.fetch(step.factor, order * rank));
    targets.copy_to(host->targets);
    factor.copy_to(host->factor);
    session.factor.upload = host->upload;
    return CCLP_OK;
}
