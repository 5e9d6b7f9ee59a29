// Runs a grid one block at a time. Each thread runs until it meets a barrier or a warp operation.
#include "cuda_runtime.h"

#include <algorithm>
#include <numeric>
#include <random>
#include <sanitizer/asan_interface.h>
#include <sanitizer/common_interface_defs.h>
#include <ucontext.h>
#include <vector>

constexpr size_t SHARED_BYTES = size_t{48} * 1024, STACK_BYTES = size_t{64} * 1024;
constexpr unsigned WARP_SIZE = 32, MAX_THREADS = 1024;

dim3 threadIdx, blockIdx, blockDim, gridDim;
alignas(16) unsigned long long shared_words[SHARED_BYTES / sizeof(unsigned long long)];

namespace emulator {
namespace {

enum class State { READY, AT_WARP, AT_BLOCK, DONE };

struct Fibre {
    ucontext_t context;
    std::vector<char> stack;
    State state;
};

Fibre fibres[MAX_THREADS];
uint64_t offered[MAX_THREADS], delivered[MAX_THREADS];
ucontext_t scheduler;
const std::function<void()> *body;
const void *scheduler_stack;
size_t scheduler_stack_bytes;

// Unlike swapcontext(), this leaves the sanitiser's record of the stacks in place.
void jump(ucontext_t *from, ucontext_t *to, const void *stack, size_t bytes, bool for_good) {
    void *fake_stack = nullptr;
    volatile bool returned = false;
    getcontext(from);
    if (!returned) {
        returned = true;
        __sanitizer_start_switch_fiber(for_good ? nullptr : &fake_stack, stack, bytes);
        setcontext(to);
    }
    __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
}

void yield(State state) {
    Fibre &fibre = fibres[threadIdx.x];
    fibre.state = state;
    jump(&fibre.context, &scheduler, scheduler_stack, scheduler_stack_bytes, state == State::DONE);
}

void start_fibre() {
    __sanitizer_finish_switch_fiber(nullptr, &scheduler_stack, &scheduler_stack_bytes);
    (*body)();
    yield(State::DONE);
}

std::vector<unsigned> turn_order(unsigned count) {
    static unsigned shuffles = 0;
    std::vector<unsigned> order(count);
    std::iota(order.begin(), order.end(), 0);
    if (settings.order == Order::REVERSE)
        std::reverse(order.begin(), order.end());
    if (settings.order == Order::SHUFFLED)
        std::shuffle(order.begin(), order.end(), std::minstd_rand(++shuffles));
    return order;
}

bool release(unsigned first, unsigned count, State barrier) {
    for (unsigned i = first; i < first + count; i++)
        if (fibres[i].state != barrier)
            return false;
    for (unsigned i = first; i < first + count; i++) {
        fibres[i].state = State::READY;
        delivered[i] = offered[i];
    }
    return true;
}

// False if the threads wait at different barriers.
bool run_block(size_t shared_bytes) {
    ASAN_UNPOISON_MEMORY_REGION(shared_words, SHARED_BYTES);
    std::memset(shared_words, 0xA5, SHARED_BYTES);
    ASAN_POISON_MEMORY_REGION(reinterpret_cast<char *>(shared_words) + shared_bytes,
                              SHARED_BYTES - shared_bytes);
    for (Fibre *fibre = fibres; fibre < fibres + blockDim.x; fibre++) {
        fibre->stack.resize(STACK_BYTES);
        ASAN_UNPOISON_MEMORY_REGION(fibre->stack.data(), STACK_BYTES);
        getcontext(&fibre->context);
        fibre->context.uc_stack = {fibre->stack.data(), 0, STACK_BYTES};
        makecontext(&fibre->context, start_fibre, 0);
        fibre->state = State::READY;
    }
    for (bool released = true; released;) {
        for (const unsigned thread : turn_order(blockDim.x))
            if (fibres[thread].state == State::READY) {
                threadIdx.x = thread;
                jump(&scheduler, &fibres[thread].context, fibres[thread].stack.data(), STACK_BYTES,
                     false);
            }
        released = release(0, blockDim.x, State::AT_BLOCK);
        for (unsigned first = 0; first < blockDim.x; first += WARP_SIZE)
            released |= release(first, WARP_SIZE, State::AT_WARP);
    }
    return std::all_of(fibres, fibres + blockDim.x,
                       [](const Fibre &fibre) { return fibre.state == State::DONE; });
}

} // namespace

const uint64_t *exchange(bool whole_block, uint64_t word) {
    offered[threadIdx.x] = word;
    yield(whole_block ? State::AT_BLOCK : State::AT_WARP);
    return delivered + (whole_block ? 0 : threadIdx.x / WARP_SIZE * WARP_SIZE);
}

bool any_of(bool whole_block, bool flag) {
    const uint64_t *flags = exchange(whole_block, flag);
    return std::any_of(flags, flags + (whole_block ? blockDim.x : WARP_SIZE),
                       [](uint64_t word) { return word != 0; });
}

cudaError_t run_grid(const cudaLaunchConfig_t &config, const std::function<void()> &thread) {
    gridDim = config.gridDim;
    blockDim = config.blockDim;
    if (call_fails() || gridDim.x == 0 || blockDim.x == 0 || blockDim.x > MAX_THREADS ||
        blockDim.x % WARP_SIZE != 0 || config.dynamicSmemBytes > SHARED_BYTES)
        return cudaErrorInvalidValue;
    body = &thread;
    counts.launches++;
    counts.fewest_threads = std::min(counts.fewest_threads, size_t{gridDim.x} * blockDim.x);
    for (const unsigned block : turn_order(gridDim.x)) {
        blockIdx.x = block;
        if (!run_block(config.dynamicSmemBytes))
            return cudaErrorLaunchFailure;
    }
    return cudaSuccess;
}

} // namespace emulator
