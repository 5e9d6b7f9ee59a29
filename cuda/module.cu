// The entry point of the CUDA back end.
#include "runtime.cuh"

static cclp_status cuda_open(Device *device) {
    int count = 0, ordinal = 0;
    CUDA_TRY(device, cudaGetDeviceCount(&count));
    CUDA_TRY(device, cudaGetDevice(&ordinal));
    if (device->ordinal >= count) {
        (void)snprintf(device->error, sizeof device->error,
                       "there is no GPU %d: this machine has %d", device->ordinal, count);
        return CCLP_ERROR_DEVICE;
    }
    // Ranks share GPUs if there are too few, or if the scheduler shows each rank only its own.
    ordinal = ((device->ordinal < 0 ? ordinal : device->ordinal) + device->local_rank) % count;
    CUDA_TRY(device, cudaSetDevice(ordinal));
    cudaDeviceProp properties = {};
    CUDA_TRY(device, cudaGetDeviceProperties(&properties, ordinal));
    (void)snprintf(device->description, sizeof device->description,
                   "GPU %d: %.200s, sm_%d%d, %zu MB", ordinal, properties.name, properties.major,
                   properties.minor, properties.totalGlobalMem >> 20);
    if (properties.major * 10 + properties.minor < 75)
        return device_error(device, device->description, "the kernels need sm_75 or later");
    return CCLP_OK;
}

const Operations *cclp_cuda_operations(void) {
    static const Operations operations = {CCLP_VERSION,     "cuda",
                                          cuda_open,        nullptr,
                                          cuda_run_trials,  cuda_tabulate_lattice,
                                          cuda_bound_cells, cuda_take_census,
                                          cuda_form_grams,  cuda_least_eigenvalues,
                                          cuda_diagonalise};
    return &operations;
}
