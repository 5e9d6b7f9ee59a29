// The entry point of the CUDA back end.
#include "runtime.cuh"

#include <new>

namespace {

constexpr int PROBE_ANSWER = 42, WARPS_PER_PROCESSOR = 64;
constexpr size_t MAX_STATE_BYTES = size_t{1} << 31;

// Makes a GPU the thread's current one, and gives the caller's back in the end.
class CurrentDevice {
  public:
    CurrentDevice() = default;
    CurrentDevice(const CurrentDevice &) = delete;
    CurrentDevice &operator=(const CurrentDevice &) = delete;
    ~CurrentDevice() {
        if (has_changed)
            (void)cudaSetDevice(callers);
    }

    cudaError_t enter(int ordinal) {
        cudaError_t code = cudaGetDevice(&callers);
        if (code == cudaSuccess && callers != ordinal)
            has_changed = (code = cudaSetDevice(ordinal)) == cudaSuccess;
        return code;
    }

  private:
    int callers = 0;
    bool has_changed = false;
};

template <auto OPERATION, typename... Arguments>
cclp_status on_own_device(Device *device, Arguments... arguments) {
    CurrentDevice current;
    CUDA_TRY(device, current.enter(session_of(device).ordinal));
    session_of(device).scratch.rewind();
    return OPERATION(device, arguments...);
}

__global__ void probe_kernel(int *answer) {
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
    if (properties.major * 10 + properties.minor < 75)
        return device_error(device, device->description, "the kernels need sm_75 or later");
    size_t available = 0, total = 0;
    int *slot = nullptr, answer = 0;
    CUDA_TRY(device, cudaMemGetInfo(&available, &total));
    CUDA_TRY(device, session.scratch.zeroed(&slot, 1));
    CUDA_TRY(device, launch(probe_kernel, 1, WARP, 0, slot));
    CUDA_TRY(device, download(&answer, slot, 1));
    // The rest is for the inputs, the driver and other programs.
    session.state_bytes = std::min(available / 4, MAX_STATE_BYTES);
    session.processors = properties.multiProcessorCount;
    device->batch_runs = int64_t{session.processors} * WARPS_PER_PROCESSOR;
    device->batch_work = 16 * LAUNCH_STEPS * session.processors;
    return answer == PROBE_ANSWER ? CCLP_OK : device_error(device, "the probe", "a wrong answer");
}

void cuda_close(Device *device) {
    CurrentDevice current;
    (void)current.enter(session_of(device).ordinal);
    close_libraries(session_of(device).libraries);
    delete &session_of(device);
    device->state = nullptr;
}

cclp_status cuda_open(Device *device) {
    int count = 0, current = 0;
    CUDA_TRY(device, cudaGetDeviceCount(&count));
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
    static const Operations operations = {SEAM_VERSION,
                                          "cuda",
                                          cuda_open,
                                          cuda_close,
                                          on_own_device<cuda_run_trials>,
                                          on_own_device<cuda_anneal>,
                                          on_own_device<cuda_anneal_densely>,
                                          on_own_device<cuda_tabulate_lattice>,
                                          on_own_device<cuda_bound_cells>,
                                          on_own_device<cuda_take_census>,
                                          on_own_device<cuda_form_grams>,
                                          on_own_device<cuda_least_eigenvalues>};
    return &operations;
}
