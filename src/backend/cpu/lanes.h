/* The CPU's SIMD kernels. The files in lanes/ are compiled once for each instruction set. */
#pragma once

#include "backend/seam.h"

enum { LANES = 32, MAX_LANE_LABELS = 65535 };

typedef int32_t Lanes[LANES];
typedef uint16_t LabelLanes[LANES];

typedef struct {
    int32_t tail;
    uint32_t lanes;
} Take;

/* Rows are indexed from the component's first vertex or set. */
typedef struct {
    Lanes *key, *entry, *salt, *tally;
    LabelLanes *label;
    Take *takes;        /* one for each arc */
    int64_t *next_take; /* for each vertex */
    uint32_t *is_pivot; /* for each vertex, a bit a lane */
    uint64_t *seen;     /* for each lane, a bitset of vertices that are known to be taken */
} LaneScratch;

/* Rounds one component in LANES consecutive trials. */
typedef void LaneTrials(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                        const LaneScratch *scratch, int64_t gain[LANES]);

/* The table's entries for one first point. */
typedef void LaneLattice(const Lattice *lattice, int32_t first);
typedef double LaneCell(const CellBatch *batch, int32_t cell);
/* Adds the wedges at one centre to `tally`. */
typedef void LaneCensus(const Census *census, int32_t centre, Tally *tally);

#define AT_EACH_LEVEL(name) name##_portable, name##_avx2, name##_avx512
LaneTrials AT_EACH_LEVEL(lane_trials);
LaneLattice AT_EACH_LEVEL(lane_lattice);
LaneCell AT_EACH_LEVEL(lane_cell);
LaneCensus AT_EACH_LEVEL(lane_census);
