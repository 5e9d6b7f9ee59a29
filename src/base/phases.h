/* Where a job's time goes. At any moment it counts toward one phase alone. */
#pragma once

typedef enum {
    PHASE_READING, /* the time before the job began, where the clock was started earlier */
    PHASE_REDUCTION,
    PHASE_SEARCH,
    PHASE_ANNEALING, /* the part of the search that is in the back end's operations */
    PHASE_PACKING,
    PHASE_CYCLES,
    PHASE_STARS,
    PHASE_MASTER,
    PHASE_PRICING,
    PHASE_ROUNDING,
    PHASE_BRANCHING,
    PHASE_OTHER,
    PHASES
} Phase;

#define PHASE_NAME_LIST                                                                            \
    "reading", "reduction", "search", "annealing", "packing", "cycles", "stars", "master",         \
        "pricing", "rounding", "branching", "other"

typedef struct {
    double seconds[PHASES];
    Phase current;
    double entered_at;
} PhaseClock;
