/* The CPU's SIMD kernels. The files in lanes/ are compiled once for each instruction set. */
#pragma once

#include "backend/interface.h"

/* A row takes 650 bytes in each thread, which is what limits a component. */
enum { LANES = 32, MAX_SHORT_LABEL = 65535, MAX_LANE_LABELS = 1 << 18 };

typedef int32_t Lanes[LANES];
typedef uint16_t LabelLanes[LANES];

typedef struct {
    int32_t tail;
    uint32_t lanes;
} Take;

/* Rows are indexed from the component's first vertex or set. */
typedef struct {
    Lanes *key, *entry, *salt, *tally;
    LabelLanes *label, *high_label; /* the latter only where labels are not short */
    Take *takes;                    /* one for each arc */
    int64_t *next_take;             /* for each vertex */
    uint32_t *is_pivot;             /* for each vertex, a bit a lane */
    uint64_t *seen; /* for each lane, a bitset of vertices that are known to be taken */
} LaneScratch;

/* Rounds one component in LANES consecutive trials. */
typedef void LaneTrials(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                        const LaneScratch *scratch, int64_t gain[LANES]);

/* The same by bitsets, for the first `count` lanes. `labels` may be NULL. */
typedef void LaneBitsets(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                         uint32_t count, LabelLanes *labels, int64_t gain[LANES]);

/* The widest slice. Every narrower one divides it. */
enum { SLICE_BYTES = 64, MOST_SLICE_TRIALS = 8 * SLICE_BYTES };

typedef struct {
    void *rows;
    uint32_t *joined; /* for each arc, or NULL */
    int32_t *row_of;  /* with that, zeros for each vertex and each set */
} SlicedScratch;

/* Adds the gains of the sliced components to those of the batch. */
typedef void LaneSliced(const TrialPlan *plan, const TrialBatch *batch,
                        const SlicedScratch *scratch);

typedef struct {
    int32_t vertex, from, to;
} Move;

/* Lists the moves that the vertices from `first` to `end` want, and returns how many. */
typedef int32_t LaneChoices(const AnnealGraph *graph, AnnealState state, int32_t first, int32_t end,
                            Heat heat, Move *moves);
typedef void LaneDenseSweep(const DenseGraph *graph, DenseRun run, int32_t draw,
                            int32_t temperature);

/* The table's entries for one first point. */
typedef void LaneLattice(const Lattice *lattice, int32_t first);
typedef double LaneCell(const CellBatch *batch, int32_t cell);
/* Adds the wedges whose first arc is this one to `tally`. */
typedef void LaneCensus(const Census *census, int64_t first, Tally *tally);

#define AT_EACH_LEVEL(name) name##_portable, name##_avx2, name##_avx512
LaneTrials AT_EACH_LEVEL(lane_trials);
LaneBitsets AT_EACH_LEVEL(lane_bitsets);
LaneSliced AT_EACH_LEVEL(lane_sliced);
LaneChoices AT_EACH_LEVEL(lane_choices);
LaneDenseSweep AT_EACH_LEVEL(lane_dense_sweep);
LaneLattice AT_EACH_LEVEL(lane_lattice);
LaneCell AT_EACH_LEVEL(lane_cell);
LaneCensus AT_EACH_LEVEL(lane_census);
