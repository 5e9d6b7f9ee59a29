// Stands in for the part of cuSOLVER that the product calls.
#pragma once

#include "cublas_v2.h"

#define CUSOLVER_VER_MAJOR 0

using cusolverStatus_t = cublasStatus_t;
using cusolverDnHandle_t = char *;
using cusolverDnParams_t = char *;
enum cusolverEigMode_t { CUSOLVER_EIG_MODE_NOVECTOR, CUSOLVER_EIG_MODE_VECTOR };
enum cudaDataType { CUDA_R_32F, CUDA_R_64F };

// Handles are all alike here: an allocation that the leak checker watches.
constexpr auto cusolverDnCreate = cublasCreate, cusolverDnCreateParams = cublasCreate;
constexpr auto cusolverDnDestroy = cublasDestroy, cusolverDnDestroyParams = cublasDestroy;

cusolverStatus_t cusolverDnXsyevBatched_bufferSize(cusolverDnHandle_t handle,
                                                   cusolverDnParams_t parameters,
                                                   cusolverEigMode_t job, cublasFillMode_t triangle,
                                                   int64_t n, cudaDataType type_a, const void *a,
                                                   int64_t lda, cudaDataType type_w, const void *w,
                                                   cudaDataType compute_type, size_t *device_bytes,
                                                   size_t *host_bytes, int64_t count);
cusolverStatus_t cusolverDnXsyevBatched(cusolverDnHandle_t handle, cusolverDnParams_t parameters,
                                        cusolverEigMode_t job, cublasFillMode_t triangle, int64_t n,
                                        cudaDataType type_a, void *a, int64_t lda,
                                        cudaDataType type_w, void *w, cudaDataType compute_type,
                                        void *device_space, size_t device_bytes, void *host_space,
                                        size_t host_bytes, int *info, int64_t count);
