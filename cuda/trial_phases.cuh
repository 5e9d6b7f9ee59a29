// The phases of one trial on one tile. All threads of a team take part in each, and a barrier or
// the end of a launch comes between two.
//
// Pivots are elected in rounds, among the open vertices whose keys lie below a limit that grows.
// One that no other of those could take becomes a pivot, so the result is that of visiting the
// vertices in key order. The limit keeps those few, and most of them pivots, so that few other arcs
// are visited.
#pragma once

#include "runtime.cuh"

enum Stage : int32_t { OPEN, ELECTED, SETTLED };
enum Phase : int { DRAW, FOLLOW_CLOCKS, BLOCK_RIVALS, ELECT, TAKE, SETTLE, CLEAR, MEASURE, REPORT };

// Between BLOCK_RIVALS and ELECT, an open vertex that a rival could take has the owner BLOCKED. No
// thread reads an owner in that time, while many read the stages.
constexpr Word UNOWNED = ~Word{0}, BLOCKED = UNOWNED - 1;

// A row is a vertex or a set of the tile. There are at most half as many components.
inline __host__ __device__ size_t state_words(size_t rows) {
    return 2 * rows + rows / 2 + 1;
}

// Where the trials of a launch go. With `labels`, they are only rounded: vertex v of the trial at
// `index` is at v * stride + index.
struct TrialOutput {
    TrialBatch batch;
    int32_t *labels;
    size_t stride;
};

class TileTrial {
  public:
    // The team has `size` threads, a whole number of warps.
    __device__ TileTrial(const TrialPlan &plan, const TrialOutput &output, Tile tile,
                         uint32_t index, Word *state, int32_t rows, int32_t rank, int32_t size)
        : plan(plan), output(output), tile(tile), index(index),
          first(plan.component_start[tile.first]), count(plan.component_start[tile.end] - first),
          rows(rows), rank(rank), size(size), owner(state) {}

    // The limit on keys in the first round, below which a vertex has about one rival.
    __device__ int32_t first_limit() const { return CERTAIN / (mean_arcs() + 1); }
    static __host__ __device__ int32_t next_limit(int32_t limit) {
        return limit < CERTAIN ? limit + limit / 2 + 1 : limit;
    }

    // Returns, after SETTLE, whether this thread has seen a vertex that is still open.
    __device__ bool run(Phase phase, int32_t limit) const {
        switch (phase) {
        case DRAW:
            draw();
            break;
        case FOLLOW_CLOCKS:
            follow_clocks();
            break;
        case BLOCK_RIVALS:
        case TAKE:
            visit_arcs(phase == TAKE, limit);
            break;
        case ELECT:
            elect(limit);
            break;
        case SETTLE:
            return settle();
        case CLEAR:
            clear();
            break;
        case MEASURE:
            measure();
            break;
        case REPORT:
            report();
        }
        return false;
    }

  private:
    const TrialPlan &plan;
    const TrialOutput &output;
    Tile tile;
    uint32_t index;
    int32_t first, count, rows, rank, size;
    Word *owner; // the earliest pivot to take a vertex, as (key, row); its low half is the label

    __device__ int32_t *key() const { return reinterpret_cast<int32_t *>(owner + rows); }
    __device__ int32_t *tally() const { return key(); } // once the keys have served
    __device__ int32_t *stage() const { return key() + rows; }
    __device__ Word *gain() const { return owner + 2 * static_cast<size_t>(rows); }
    __device__ Word claim(int32_t pivot) const {
        return static_cast<Word>(key()[pivot]) << 32 | static_cast<Word>(pivot);
    }
    __device__ Lot lot(int32_t item) const {
        return draw_lot(output.batch.seed, output.batch.first + index, item);
    }
    __device__ int32_t first_set() const { return plan.component_first_set[tile.first]; }
    __device__ int32_t mean_arcs() const {
        return static_cast<int32_t>(
            static_cast<float>(plan.arc_start[first + count] - plan.arc_start[first]) /
            static_cast<float>(count));
    }

    __device__ void draw() const {
        const int32_t offset = plan.is_cluster_rounding ? first_set() : first,
                      items = plan.is_cluster_rounding ? plan.component_first_set[tile.end] - offset
                                                       : count;
        for (int32_t row = rank; row < items; row += size) {
            const int32_t drawn = lot(offset + row).key;
            key()[row] =
                plan.is_cluster_rounding ? set_clock(drawn, plan.set_scale[offset + row]) : drawn;
            stage()[row] = OPEN;
            owner[row] = UNOWNED;
        }
    }

    __device__ void follow_clocks() const {
        for (int32_t v = rank; v < count; v += size) {
            Word earliest = UNOWNED; // sets ascend, so a tie goes to the first
            for (int64_t i = plan.entry_start[first + v]; i < plan.entry_start[first + v + 1];
                 i++) {
                const Word own = claim(plan.entry_set[i] - first_set());
                earliest = own < earliest ? own : earliest;
            }
            owner[v] = earliest;
        }
    }

    // The arcs `lane`, `lane + width` and so on of u, to the later vertices that it would take.
    __device__ void visit_row(int32_t u, int32_t lane, int32_t width, bool takes,
                              int32_t limit) const {
        const Lot own = lot(first + u);
        const int32_t entry = drawn_entry(&plan, first + u, own.draw);
        const int64_t start = plan.arc_start[first + u];
        const auto arcs = static_cast<int32_t>(plan.arc_start[first + u + 1] - start);
        KEEP_ROLLED
        for (int32_t j = lane; j < arcs; j += width) {
            COUNT_ARC_VISIT();
            const int32_t v = plan.arc_to[start + j] - first;
            const bool matters = takes || (key()[v] < limit && stage()[v] == OPEN);
            if (!matters || own.key >= key_to_beat(u, v, key()[v]) ||
                !arc_joins(&plan, first + u, entry, own.salt, j))
                continue;
            if (takes)
                atomicMin(&owner[v], claim(u));
            else
                atomicMin(reinterpret_cast<uint32_t *>(&owner[v]), static_cast<uint32_t>(BLOCKED));
        }
    }

    // Long rows are shared by the lanes of a warp, so that their loads coalesce.
    __device__ void visit_arcs(bool takes, int32_t limit) const {
        const int32_t lane = rank % WARP;
        const bool shares_rows = mean_arcs() >= WARP / 4;
        for (int32_t base = rank - lane; base < count; base += size) {
            const int32_t u = base + lane;
            const bool is_due =
                u < count && key()[u] < limit && stage()[u] == (takes ? ELECTED : OPEN);
            unsigned due = shares_rows ? __ballot_sync(WHOLE_WARP, is_due)
                                       : static_cast<unsigned>(is_due) << lane;
            for (; due; due &= due - 1)
                visit_row(base + __ffs(static_cast<int>(due)) - 1, shares_rows ? lane : 0,
                          shares_rows ? WARP : 1, takes, limit);
        }
    }

    __device__ void elect(int32_t limit) const {
        for (int32_t v = rank; v < count; v += size)
            if (owner[v] == BLOCKED) {
                owner[v] = UNOWNED;
            } else if (stage()[v] == OPEN && key()[v] < limit) {
                stage()[v] = ELECTED;
                owner[v] = claim(v);
            }
    }

    __device__ bool settle() const {
        bool is_open = false;
        for (int32_t v = rank; v < count; v += size) {
            is_open |= owner[v] == UNOWNED;
            stage()[v] = owner[v] == UNOWNED ? OPEN : SETTLED;
        }
        return is_open;
    }

    __device__ void clear() const {
        const int32_t offset = plan.is_cluster_rounding ? first_set() : first;
        for (int32_t row = rank; row < rows; row += size) {
            tally()[row] = 0;
            if (row % 2 == 0)
                gain()[row / 2] = 0;
            if (output.labels && row < count)
                output.labels[(first + row) * output.stride + index] =
                    offset + static_cast<int32_t>(owner[row] & UINT32_MAX);
        }
    }

    // By halves, since a 64-bit atomic on shared memory is a spin loop. Sums wrap modulo 2^64,
    // which is exact for signed gains.
    __device__ void add_gain(int32_t component, int64_t sum) const {
        auto *halves = reinterpret_cast<uint32_t *>(&gain()[component - tile.first]);
        const auto low = static_cast<uint32_t>(sum);
        const uint32_t carry = atomicAdd(&halves[0], low) > UINT32_MAX - low,
                       high = static_cast<uint32_t>(static_cast<Word>(sum) >> 32) + carry;
        if (high != 0)
            atomicAdd(&halves[1], high);
    }

    // A vertex's edges go to `width` threads.
    __device__ void measure() const {
        const int32_t width =
            mean_arcs() >= WARP || plan.edges > int64_t{WARP} / 2 * plan.n ? WARP / 4 : 1;
        int32_t component = tile.first;
        int64_t sum = 0;
        for (int32_t u = rank / width; u < count; u += size / width) {
            if (plan.component[first + u] != component && sum != 0)
                add_gain(component, sum);
            sum = plan.component[first + u] == component ? sum : 0;
            component = plan.component[first + u];
            const Word own = owner[u];
            if (rank % width == 0)
                sum -= plan.repulsion * plan.size[first + u] *
                       atomicAdd(&tally()[own & UINT32_MAX], plan.size[first + u]);
            KEEP_ROLLED
            for (int64_t i = plan.edge_start[first + u] + rank % width;
                 i < plan.edge_start[first + u + 1]; i += width)
                sum += owner[plan.edge_to[i] - first] == own ? plan.edge_lift[i] : 0;
        }
        // Most often the whole warp has ended in one component.
        const int32_t leading = __shfl_sync(WHOLE_WARP, component, 0);
        const int64_t together = warp_sum(component == leading ? sum : 0);
        sum = rank % WARP == 0 ? together : component == leading ? 0 : sum;
        if (sum != 0)
            add_gain(component, sum);
    }

    __device__ void report() const {
        for (int32_t c = rank; c < tile.end - tile.first; c += size) {
            atomicAdd(reinterpret_cast<Word *>(output.batch.gain + index), gain()[c]);
            atomicMax(
                reinterpret_cast<Word *>(output.batch.best + tile.first + c),
                Word{trial_score(static_cast<int64_t>(gain()[c]), output.batch.first + index)});
        }
    }
};

// Uploads the plan unless the device has it, and launches the output's trials.
cclp_status launch_trials(Device *device, const TrialPlan *plan, const TrialOutput &output);
