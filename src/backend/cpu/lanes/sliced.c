/* The sliced kernel on a vector of words. */
#include "backend/cpu/lanes/vector.h"
#include "base/memory.h"
#include "kernel/sliced_trials.h"

enum { SLICE_TRIALS = SLICE_WORDS * WORD_TRIALS };

/* The trials of the batch among those of the slice. */
static Slice wanted_trials(const Slicer slicer, const TrialBatch *batch) {
    Slice wanted = {0};
    for (uint32_t i = 0; i < SLICE_TRIALS; i++) {
        const uint64_t index = (uint64_t)slicer.first_word * WORD_TRIALS + i - batch->first;
        wanted[i / WORD_TRIALS] |= (uint32_t)(index < batch->count) << i % WORD_TRIALS;
    }
    return wanted;
}

/* Where v is with a vertex whose claims have their rows in `row_of`, by owner. */
static Slice shares_owner(const Slicer slicer, const TileRows tile, int32_t v,
                          const int32_t *row_of) {
    const int64_t *start = claim_starts(slicer.plan);
    const int32_t *owners = claim_owners(slicer.plan);
    Slice together = {0};
    for (int64_t claim = start[v]; claim < start[v + 1]; claim++)
        together |= ROW(tile.claim_offset + claim) & ROW(row_of[owners[claim]]);
    if (!slicer.plan->is_cluster_rounding)
        together |= ROW(row_of[v]); /* where v is that vertex's pivot */
    return together;
}

static void count_joined(const Slicer slicer, const TileRows tile, Slice wanted,
                         const SlicedScratch *scratch) {
    const TrialPlan *plan = slicer.plan;
    const int64_t *start = claim_starts(plan);
    const int32_t *owners = claim_owners(plan);
    for (int32_t u = tile.first; u < tile.end; u++) {
        for (int64_t claim = start[u]; claim < start[u + 1]; claim++)
            scratch->row_of[owners[claim]] = (int32_t)(tile.claim_offset + claim);
        if (!plan->is_cluster_rounding)
            scratch->row_of[u] = tile.pivot_offset + u;
        for (int64_t arc = plan->arc_start[u]; arc < plan->arc_start[u + 1]; arc++) {
            if (plan->arc_to[arc] < u)
                continue;
            const Slice together =
                wanted & shares_owner(slicer, tile, plan->arc_to[arc], scratch->row_of);
            for (int i = 0; i < SLICE_WORDS; i++)
                scratch->joined[arc] += (uint32_t)__builtin_popcount(together[i]);
        }
        for (int64_t claim = start[u]; claim < start[u + 1]; claim++)
            scratch->row_of[owners[claim]] = ZERO_ROW;
        scratch->row_of[u] = ZERO_ROW;
    }
}

static void add_gains(const Slicer slicer, const TrialBatch *batch) {
    unslice_gain(slicer);
    for (uint32_t word = 0; word < SLICE_WORDS; word++) {
        const int64_t offset = (int64_t)(slicer.first_word + word) * WORD_TRIALS - batch->first;
        const int64_t end = MIN(WORD_TRIALS, batch->count - offset);
        for (int64_t trial = MAX(-offset, 0); trial < end; trial++)
            batch->gain[offset + trial] += (int32_t)ROW(GAIN_ROW + trial)[word];
    }
}

void LEVEL_NAME(lane_sliced)(const TrialPlan *plan, const TrialBatch *batch,
                             const SlicedScratch *scratch) {
    const uint64_t end = (uint64_t)batch->first + batch->count;
    for (uint32_t word = batch->first / WORD_TRIALS; (uint64_t)word * WORD_TRIALS < end;
         word += SLICE_WORDS) {
        const Slicer slicer = {plan, scratch->rows, batch->seed, word};
        const Slice wanted = scratch->joined ? wanted_trials(slicer, batch) : (Slice){0};
        clear_gain(slicer);
        for (const SlicedTile *tile = plan->sliced.tile;
             tile < plan->sliced.tile + plan->sliced.tiles; tile++) {
            slice_tile(slicer, tile);
            if (scratch->joined)
                count_joined(slicer, tile_rows(plan, tile->first, tile->end), wanted, scratch);
        }
        add_gains(slicer, batch);
    }
}
