// Gram matrices by cuBLAS and eigenvalues by cuSOLVER, in chunks that fit the device.
#include "libraries.cuh"

namespace {

// The batched eigensolver indexes with 32 bits, and is reported to fail past 32,000 matrices.
constexpr size_t MAX_CHUNK = 16384, MAX_ELEMENTS = INT32_MAX;

size_t chunk_size(const Device *device, size_t doubles_each) {
    return std::max<size_t>(
        std::min({MAX_CHUNK, MAX_ELEMENTS / doubles_each,
                  session_of(device).state_bytes / sizeof(double) / doubles_each}),
        1);
}

// Leaves `fits` false, and does nothing, if the workspace is too large for more than one matrix.
cclp_status decompose_chunk(Device *device, double *matrices, int64_t order, size_t count,
                            double *eigenvalues, bool *fits) {
    const Libraries &libraries = *session_of(device).libraries;
    DeviceMemory &memory = session_of(device).scratch;
    const cusolverEigMode_t job = CUSOLVER_EIG_MODE_NOVECTOR;
    const auto area = static_cast<size_t>(order * order);
    double *values = nullptr;
    int *info = nullptr;
    char *space = nullptr;
    size_t device_bytes = 0, host_bytes = 0;
    HostArray<char> host_space;
    HostArray<int> codes;
    memory.rewind();
    CUDA_TRY(device, memory.upload(&matrices, count * area));
    CUDA_TRY(device, memory.allocate(&values, count * order));
    CUDA_TRY(device, memory.allocate(&info, count));
    LIBRARY_TRY(device, SOLVER, cusolverDnXsyevBatched_bufferSize, libraries.solver,
                libraries.parameters, job, CUBLAS_FILL_MODE_LOWER, order, CUDA_R_64F, matrices,
                order, CUDA_R_64F, values, CUDA_R_64F, &device_bytes, &host_bytes,
                static_cast<int64_t>(count));
    *fits = count == 1 || device_bytes <= session_of(device).state_bytes;
    if (!*fits)
        return CCLP_OK;
    CUDA_TRY(device, memory.allocate(&space, device_bytes));
    CUDA_TRY(device, host_space.reset(host_bytes));
    LIBRARY_TRY(device, SOLVER, cusolverDnXsyevBatched, libraries.solver, libraries.parameters, job,
                CUBLAS_FILL_MODE_LOWER, order, CUDA_R_64F, matrices, order, CUDA_R_64F, values,
                CUDA_R_64F, space, device_bytes, &host_space[0], host_bytes, info,
                static_cast<int64_t>(count));
    CUDA_TRY(device, codes.fetch(info, count));
    for (size_t i = 0; i < count; i++)
        if (codes[i] != 0)
            return library_error(device, "cusolverDnXsyevBatched", codes[i]);
    CUDA_TRY(device, download(eigenvalues, values, count * order));
    return CCLP_OK;
}

cclp_status decompose(Device *device, const MatrixBatch *batch, double *eigenvalues) {
    STATUS_TRY(open_libraries(device, true));
    const size_t total = static_cast<size_t>(batch->count),
                 order = static_cast<size_t>(batch->order), area = order * order;
    for (size_t first = 0, chunk = chunk_size(device, area); first < total;) {
        bool fits = false;
        chunk = std::min(chunk, total - first);
        STATUS_TRY(decompose_chunk(device, batch->matrices + first * area, batch->order, chunk,
                                   eigenvalues + first * order, &fits));
        first += fits ? chunk : 0;
        chunk /= fits ? 1 : 2;
    }
    return CCLP_OK;
}

// The function is null if its library lacks it.
template <typename Function, typename Handle> void destroy(Function function, Handle handle) {
    if (function)
        (void)function(handle);
}

} // namespace

void close_libraries(Libraries *libraries) {
    if (!libraries)
        return;
    if (libraries->blas)
        destroy(LIBRARY_FUNCTION(BLAS, cublasDestroy), libraries->blas);
    if (libraries->parameters)
        destroy(LIBRARY_FUNCTION(SOLVER, cusolverDnDestroyParams), libraries->parameters);
    if (libraries->solver)
        destroy(LIBRARY_FUNCTION(SOLVER, cusolverDnDestroy), libraries->solver);
    delete libraries;
}

cclp_status cuda_form_grams(Device *device, const MatrixBatch *batch) {
    STATUS_TRY(open_libraries(device, false));
    DeviceMemory &memory = session_of(device).scratch;
    const int order = batch->order;
    const size_t area = static_cast<size_t>(order) * order,
                 factor_area = static_cast<size_t>(order) * batch->rows,
                 total = static_cast<size_t>(batch->count),
                 chunk = chunk_size(device, area + factor_area);
    const double one = 1, zero = 0;
    for (size_t first = 0; first < total; first += chunk) {
        const size_t count = std::min(chunk, total - first);
        double *factors = batch->factors + first * factor_area, *matrices = nullptr;
        memory.rewind();
        CUDA_TRY(device, memory.upload(&factors, count * factor_area));
        CUDA_TRY(device, memory.allocate(&matrices, count * area));
        // To cuBLAS, which is column-major, a row-major R is R'.
        LIBRARY_TRY(device, BLAS, cublasDgemmStridedBatched, session_of(device).libraries->blas,
                    CUBLAS_OP_N, CUBLAS_OP_T, order, order, batch->rows, &one, factors, order,
                    static_cast<long long>(factor_area), factors, order,
                    static_cast<long long>(factor_area), &zero, matrices, order,
                    static_cast<long long>(area), static_cast<int>(count));
        CUDA_TRY(device, download(batch->matrices + first * area, matrices, count * area));
    }
    return CCLP_OK;
}

cclp_status cuda_least_eigenvalues(Device *device, const MatrixBatch *batch) {
    const auto order = static_cast<size_t>(batch->order), count = static_cast<size_t>(batch->count);
    HostArray<double> eigenvalues;
    CUDA_TRY(device, eigenvalues.reset(count * order));
    STATUS_TRY(decompose(device, batch, &eigenvalues[0]));
    for (size_t i = 0; i < count; i++) // they ascend
        batch->least_eigenvalues[i] = eigenvalues[i * order];
    return CCLP_OK;
}
