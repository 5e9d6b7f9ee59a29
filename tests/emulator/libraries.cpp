// Host stand-ins for cuBLAS and cuSOLVER, which refuse what NVIDIA's documentation rules out.
#include "cusolverDn.h"

#include <algorithm>
#include <cmath>
#include <vector>

using emulator::call_fails;
using emulator::is_on_device;

bool emulator::loads(const char *library) {
    counts.library_calls += std::strcmp(library, "libcuda.so.1") != 0;
    const char *missing = settings.missing_library;
    return !missing || std::strncmp(library, missing, std::strlen(missing)) != 0;
}

template <typename Real>
static bool holds_batch(const Real *matrices, int64_t rows, int64_t columns, int64_t leading,
                        int64_t stride, int64_t count) {
    const int64_t extent = (count - 1) * stride + (columns - 1) * leading + rows;
    return rows > 0 && columns > 0 && count > 0 && leading >= rows &&
           is_on_device(matrices, extent * sizeof(Real));
}

cublasStatus_t cublasCreate(cublasHandle_t *handle) {
    if (call_fails())
        return CUBLAS_STATUS_INVALID_VALUE;
    *handle = new char;
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
    delete handle;
    return CUBLAS_STATUS_SUCCESS;
}

template <typename Real>
static cublasStatus_t
multiply(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b, int m, int n, int k,
         const Real *alpha, const Real *a, int lda, long long stride_a, const Real *b, int ldb,
         long long stride_b, const Real *beta, Real *c, int ldc, long long stride_c, int count) {
    const bool flip_a = op_a == CUBLAS_OP_T, flip_b = op_b == CUBLAS_OP_T;
    if (call_fails() || !handle || is_on_device(alpha, 1) || is_on_device(beta, 1) ||
        !holds_batch(a, flip_a ? k : m, flip_a ? m : k, lda, stride_a, count) ||
        !holds_batch(b, flip_b ? n : k, flip_b ? k : n, ldb, stride_b, count) ||
        !holds_batch(c, m, n, ldc, stride_c, count) || stride_c < int64_t{ldc} * n)
        return CUBLAS_STATUS_INVALID_VALUE;
    for (int batch = 0; batch < count; batch++, a += stride_a, b += stride_b, c += stride_c)
        for (int i = 0; i < m; i++)
            for (int j = 0; j < n; j++) {
                Real sum = 0;
                for (int l = 0; l < k; l++)
                    sum += a[flip_a ? l + i * lda : i + l * lda] *
                           b[flip_b ? j + l * ldb : l + j * ldb];
                c[i + j * ldc] = *alpha * sum + (*beta == 0 ? 0 : *beta * c[i + j * ldc]);
            }
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSgemm(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b,
                           int m, int n, int k, const float *alpha, const float *a, int lda,
                           const float *b, int ldb, const float *beta, float *c, int ldc) {
    return multiply(handle, op_a, op_b, m, n, k, alpha, a, lda, 0, b, ldb, 0, beta, c, ldc,
                    int64_t{ldc} * n, 1);
}

cublasStatus_t cublasDgemmStridedBatched(cublasHandle_t handle, cublasOperation_t op_a,
                                         cublasOperation_t op_b, int m, int n, int k,
                                         const double *alpha, const double *a, int lda,
                                         long long stride_a, const double *b, int ldb,
                                         long long stride_b, const double *beta, double *c, int ldc,
                                         long long stride_c, int count) {
    return multiply(handle, op_a, op_b, m, n, k, alpha, a, lda, stride_a, b, ldb, stride_b, beta, c,
                    ldc, stride_c, count);
}

// Jacobi's method. Like the real routine, it destroys the matrix.
static void find_eigenvalues(double *a, int64_t n, int64_t lda, bool lower, double *w) {
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < i; j++)
            a[i + j * lda] = a[j + i * lda] = lower ? a[i + j * lda] : a[j + i * lda];
    for (int sweep = 0; sweep < 12; sweep++)
        for (int64_t p = 0; p < n; p++)
            for (int64_t q = 0; q < p; q++) {
                if (std::fabs(a[p + q * lda]) < 2e-12)
                    continue;
                const double angle =
                                 std::atan(2 * a[p + q * lda] / (a[q + q * lda] - a[p + p * lda])) /
                                 2,
                             cosine = std::cos(angle), sine = std::sin(angle);
                for (const int64_t step : {int64_t{1}, lda})
                    for (int64_t i = 0; i < n; i++) {
                        double &x = a[p * step + i * (lda / step)],
                               &y = a[q * step + i * (lda / step)];
                        const double turned = cosine * x - sine * y;
                        y = sine * x + cosine * y;
                        x = turned;
                    }
            }
    for (int64_t i = 0; i < n; i++)
        w[i] = a[i + i * lda];
    std::sort(w, w + n);
}

cusolverStatus_t cusolverDnXsyevBatched_bufferSize(cusolverDnHandle_t handle,
                                                   cusolverDnParams_t parameters,
                                                   cusolverEigMode_t job, cublasFillMode_t,
                                                   int64_t n, cudaDataType type_a, const void *a,
                                                   int64_t lda, cudaDataType type_w, const void *w,
                                                   cudaDataType compute_type, size_t *device_bytes,
                                                   size_t *host_bytes, int64_t count) {
    *device_bytes = 40 * n * n * count * sizeof(double);
    *host_bytes = 64;
    const bool valid = handle && parameters && job == CUSOLVER_EIG_MODE_NOVECTOR &&
                       type_a == CUDA_R_64F && type_w == type_a && compute_type == type_a &&
                       n * lda * count <= INT32_MAX && count <= 32000 &&
                       holds_batch(static_cast<const double *>(a), n, n, lda, n * lda, count) &&
                       holds_batch(static_cast<const double *>(w), n, 1, n, n, count);
    return call_fails() || !valid ? CUBLAS_STATUS_INVALID_VALUE : CUBLAS_STATUS_SUCCESS;
}

cusolverStatus_t cusolverDnXsyevBatched(cusolverDnHandle_t handle, cusolverDnParams_t parameters,
                                        cusolverEigMode_t job, cublasFillMode_t triangle, int64_t n,
                                        cudaDataType type_a, void *a, int64_t lda,
                                        cudaDataType type_w, void *w, cudaDataType compute_type,
                                        void *device_space, size_t device_bytes, void *host_space,
                                        size_t host_bytes, int *info, int64_t count) {
    size_t device_need = 0, host_need = 0;
    if (cusolverDnXsyevBatched_bufferSize(handle, parameters, job, triangle, n, type_a, a, lda,
                                          type_w, w, compute_type, &device_need, &host_need,
                                          count) != 0 ||
        device_bytes < device_need || host_bytes < host_need ||
        !is_on_device(device_space, device_bytes) || is_on_device(host_space, 1) ||
        !is_on_device(info, count * sizeof(int)))
        return CUBLAS_STATUS_INVALID_VALUE;
    std::memset(host_space, 0, host_bytes);
    for (int64_t i = 0; i < count; i++) {
        find_eigenvalues(static_cast<double *>(a) + i * n * lda, n, lda,
                         triangle == CUBLAS_FILL_MODE_LOWER, static_cast<double *>(w) + i * n);
        info[i] = 0;
    }
    return CUBLAS_STATUS_SUCCESS;
}
