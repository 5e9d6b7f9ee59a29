// The entry point of the CUDA back end.
#include "runtime.cuh"

#include <cuda.h>
#include <new>

namespace {

constexpr int PROBE_ANSWER = 42, WARPS_PER_PROCESSOR = 64;
constexpr size_t MAX_STATE_BYTES = size_t{1} << 31;

#define DRIVER "libcuda.so.1"

// The context that the thread is working in, or null.
CUcontext callers_context() {
    const auto get = LIBRARY_FUNCTION(DRIVER, cuCtxGetCurrent);
    CUcontext context = nullptr;
    return get && get(&context) == CUDA_SUCCESS ? context : nullptr;
}

// Gives the thread its context back in the end. That goes by the driver, because cudaSetDevice()
// would create a context, with its memory, on a GPU that the caller never used.
class CallersContext {
  public:
    CallersContext() = default;
    CallersContext(const CallersContext &) = delete;
    CallersContext &operator=(const CallersContext &) = delete;
    ~CallersContext() {
        if (const auto set = LIBRARY_FUNCTION(DRIVER, cuCtxSetCurrent))
            (void)set(context);
    }

  private:
    CUcontext context = callers_context();
};

template <auto OPERATION, typename... Arguments>
cclp_status on_own_device(Device *device, Arguments... arguments) {
    const CallersContext callers;
    CUDA_TRY(device, cudaSetDevice(session_of(device).ordinal));
    session_of(device).scratch.rewind();
    return OPERATION(device, arguments...);
}

__global__ void probe_kernel(int *answer) {
    if (threadIdx.x == 0)
        *answer = PROBE_ANSWER;
}

// Shows that there is memory, and machine code that this GPU runs.
cclp_status probe(Device *device) {
    Session &session = session_of(device);
    cudaDeviceProp properties = {};
    CUDA_TRY(device, cudaGetDeviceProperties(&properties, session.ordinal));
    (void)snprintf(device->description, sizeof device->description,
                   "GPU %d: %.200s, sm_%d%d, %zu MB", session.ordinal, properties.name,
                   properties.major, properties.minor, properties.totalGlobalMem >> 20);
    size_t available = 0, total = 0;
    int *slot = nullptr, answer = 0;
    CUDA_TRY(device, cudaMemGetInfo(&available, &total));
    CUDA_TRY(device, session.scratch.zeroed(&slot, 1));
    // This fails on a GPU that the module was not built for, so the message names the GPU.
    if (const cudaError_t code = launch(probe_kernel, 1, WARP, 0, slot); code != cudaSuccess)
        return device_error(device, device->description, cudaGetErrorString(code));
    CUDA_TRY(device, download(&answer, slot, 1));
    // The rest is for the inputs, the driver and other programs.
    session.state_bytes = std::min(available / 4, MAX_STATE_BYTES);
    session.processors = properties.multiProcessorCount;
    device->batch_runs = int64_t{session.processors} * WARPS_PER_PROCESSOR;
    device->batch_work = 16 * LAUNCH_STEPS * session.processors;
    return answer == PROBE_ANSWER ? CCLP_OK : device_error(device, "the probe", "a wrong answer");
}

void cuda_close(Device *device) {
    const CallersContext callers;
    (void)cudaSetDevice(session_of(device).ordinal);
    close_libraries(session_of(device).libraries);
    delete &session_of(device);
    device->state = nullptr;
}

cclp_status cuda_open(Device *device) {
    int count = 0, current = 0;
    CUDA_TRY(device, cudaGetDeviceCount(&count));
    if (callers_context())
        CUDA_TRY(device, cudaGetDevice(&current));
    if (device->ordinal >= count) {
        (void)snprintf(device->error, sizeof device->error,
                       "there is no GPU %d: this machine has %d", device->ordinal, count);
        return CCLP_ERROR_DEVICE;
    }
    device->state = new (std::nothrow) Session;
    if (!device->state)
        return device_error(device, "opening", "out of host memory");
    // Ranks share GPUs if there are too few, or if the scheduler shows each rank only its own.
    session_of(device).ordinal =
        ((device->ordinal < 0 ? current : device->ordinal) + device->local_rank) % count;
    const cclp_status status = on_own_device<probe>(device);
    if (status != CCLP_OK)
        cuda_close(device);
    return status;
}

} // namespace

const Operations *cclp_cuda_operations(void) {
    static const Operations operations = {INTERFACE_VERSION,
                                          "cuda",
                                          cuda_open,
                                          cuda_close,
                                          on_own_device<cuda_run_trials>,
                                          on_own_device<cuda_anneal>,
                                          on_own_device<cuda_anneal_densely>,
                                          on_own_device<cuda_tabulate_lattice>,
                                          on_own_device<cuda_bound_cells>,
                                          on_own_device<cuda_take_census>,
                                          on_own_device<cuda_step_on_factor>,
                                          on_own_device<cuda_form_grams>,
                                          on_own_device<cuda_least_eigenvalues>};
    return &operations;
}
