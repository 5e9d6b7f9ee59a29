// Gram matrices by cuBLAS and eigenvalues by cuSOLVER, in chunks that fit the device.
#include "runtime.cuh"

#include <cublas_v2.h>
#include <cusolverDn.h>
#include <memory>

// Both libraries return 0 for success.
#define LIBRARY_TRY(device, call)                                                                  \
    do {                                                                                           \
        const int code = static_cast<int>(call);                                                   \
        if (code != 0)                                                                             \
            return library_error(device, #call, code);                                             \
    } while (0)

namespace {

// The batched eigensolver indexes with 32 bits, and is reported to fail past 32,000 matrices.
constexpr size_t MAX_CHUNK = 16384, MAX_ELEMENTS = INT32_MAX, SOLVER_SPACE_FACTOR = 16;

cclp_status library_error(Device *device, const char *call, int code) {
    char cause[32];
    (void)snprintf(cause, sizeof cause, "status %d", code);
    return device_error(device, call, cause);
}

template <typename Handle, auto DESTROY> struct Owned {
    Handle handle = nullptr;
    Owned() = default;
    Owned(const Owned &) = delete;
    Owned &operator=(const Owned &) = delete;
    ~Owned() {
        if (handle)
            (void)DESTROY(handle);
    }
};

cudaError_t chunk_size(size_t doubles_each, size_t *count) {
    size_t usable = 0;
    const cudaError_t code = usable_memory(&usable);
    *count = std::max<size_t>(
        std::min({MAX_CHUNK, MAX_ELEMENTS / doubles_each, usable / sizeof(double) / doubles_each}),
        1);
    return code;
}

cclp_status eigenvalue_chunk(Device *device, cusolverDnHandle_t solver,
                             cusolverDnParams_t parameters, const MatrixBatch *batch,
                             cusolverEigMode_t job, size_t first, size_t count) {
    const int64_t order = batch->order, matrix_count = static_cast<int64_t>(count);
    const auto area = static_cast<size_t>(order * order);
    DeviceMemory memory;
    double *matrices = batch->matrices + first * area, *eigenvalues = nullptr;
    int *info = nullptr;
    char *space = nullptr;
    size_t device_bytes = 0, host_bytes = 0;
    CUDA_TRY(device, memory.upload(&matrices, count * area));
    CUDA_TRY(device, memory.allocate(&eigenvalues, count * batch->order));
    CUDA_TRY(device, memory.allocate(&info, count));
    LIBRARY_TRY(device, cusolverDnXsyevBatched_bufferSize(
                            solver, parameters, job, CUBLAS_FILL_MODE_LOWER, order, CUDA_R_64F,
                            matrices, order, CUDA_R_64F, eigenvalues, CUDA_R_64F, &device_bytes,
                            &host_bytes, matrix_count));
    CUDA_TRY(device, memory.allocate(&space, device_bytes));
    const std::unique_ptr<char[]> host_space(new (std::nothrow) char[host_bytes + 1]);
    const std::unique_ptr<int[]> codes(new (std::nothrow) int[count]);
    if (!host_space || !codes)
        return device_error(device, "the eigensolver's work space", "out of host memory");
    LIBRARY_TRY(device, cusolverDnXsyevBatched(solver, parameters, job, CUBLAS_FILL_MODE_LOWER,
                                               order, CUDA_R_64F, matrices, order, CUDA_R_64F,
                                               eigenvalues, CUDA_R_64F, space, device_bytes,
                                               host_space.get(), host_bytes, info, matrix_count));
    CUDA_TRY(device, download(codes.get(), info, count));
    for (size_t i = 0; i < count; i++)
        if (codes[i] != 0)
            return library_error(device, "cusolverDnXsyevBatched", codes[i]);
    if (job == CUSOLVER_EIG_MODE_VECTOR) { // a column of cuSOLVER's is a row of ours
        CUDA_TRY(device, download(batch->matrices + first * area, matrices, count * area));
        CUDA_TRY(device, download(batch->eigenvalues + first * batch->order, eigenvalues,
                                  count * batch->order));
        return CCLP_OK;
    }
    // Eigenvalues ascend, so the first of each matrix is its least.
    CUDA_TRY(device, cudaMemcpy2D(batch->least_eigenvalues + first, sizeof(double), eigenvalues,
                                  batch->order * sizeof(double), sizeof(double), count,
                                  cudaMemcpyDeviceToHost));
    return CCLP_OK;
}

cclp_status decompose(Device *device, const MatrixBatch *batch, cusolverEigMode_t job) {
    Owned<cusolverDnHandle_t, cusolverDnDestroy> solver;
    Owned<cusolverDnParams_t, cusolverDnDestroyParams> parameters;
    LIBRARY_TRY(device, cusolverDnCreate(&solver.handle));
    LIBRARY_TRY(device, cusolverDnCreateParams(&parameters.handle));
    const auto total = static_cast<size_t>(batch->count);
    size_t chunk = 0;
    CUDA_TRY(device, chunk_size(SOLVER_SPACE_FACTOR * batch->order * batch->order, &chunk));
    cclp_status status = CCLP_OK;
    for (size_t first = 0; status == CCLP_OK && first < total; first += chunk)
        status = eigenvalue_chunk(device, solver.handle, parameters.handle, batch, job, first,
                                  std::min(chunk, total - first));
    return status;
}

} // namespace

cclp_status cuda_form_grams(Device *device, const MatrixBatch *batch) {
    Owned<cublasHandle_t, cublasDestroy> blas;
    LIBRARY_TRY(device, cublasCreate(&blas.handle));
    const int order = batch->order;
    const size_t area = static_cast<size_t>(order) * order,
                 factor_area = static_cast<size_t>(order) * batch->rows;
    const auto total = static_cast<size_t>(batch->count);
    const double one = 1, zero = 0;
    size_t chunk = 0;
    CUDA_TRY(device, chunk_size(area + factor_area, &chunk));
    for (size_t first = 0; first < total; first += chunk) {
        const size_t count = std::min(chunk, total - first);
        DeviceMemory memory;
        double *factors = batch->factors + first * factor_area, *matrices = nullptr;
        CUDA_TRY(device, memory.upload(&factors, count * factor_area));
        CUDA_TRY(device, memory.allocate(&matrices, count * area));
        // To cuBLAS, which is column-major, a row-major R is R'.
        LIBRARY_TRY(device, cublasDgemmStridedBatched(
                                blas.handle, CUBLAS_OP_N, CUBLAS_OP_T, order, order, batch->rows,
                                &one, factors, order, static_cast<long long>(factor_area), factors,
                                order, static_cast<long long>(factor_area), &zero, matrices, order,
                                static_cast<long long>(area), static_cast<int>(count)));
        CUDA_TRY(device, download(batch->matrices + first * area, matrices, count * area));
    }
    return CCLP_OK;
}

cclp_status cuda_least_eigenvalues(Device *device, const MatrixBatch *batch) {
    return decompose(device, batch, CUSOLVER_EIG_MODE_NOVECTOR);
}

cclp_status cuda_diagonalise(Device *device, const MatrixBatch *batch) {
    return decompose(device, batch, CUSOLVER_EIG_MODE_VECTOR);
}
