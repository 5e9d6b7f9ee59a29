/* The report of the main job. */
#pragma once

#include "base/json.h"
#include "model/instance.h"
#include "model/timeline.h"
#include "report/trials_plot.h"

typedef struct {
    const Instance *instance;
    const int32_t *labels;
    const char *const *ids; /* of the clusters, or NULL */
    int32_t clusters;
    const Timeline *timeline;
    Moment end;
    TrialsView trials; /* its value is NaN if no LP was rounded */
    bool has_trials;
} SolveView;

Status write_solve_page(Context *context, json_t *figures, const SolveView *view);
