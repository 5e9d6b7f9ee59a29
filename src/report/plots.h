/* The plots that pages and SVG files hold. */
#pragma once

#include "io/file.h"
#include "io/stored/sweep_file.h"
#include "model/instance.h"
#include "model/timeline.h"
#include "model/trial_record.h"
#include "report/svg.h"

/* Images inside a drawing.
 * Fills the frame with a square image, whose first row is at the top. */
void svg_raster(OutputFile *file, const Frame *frame, int side, PixelColour *colour,
                const void *data);

/* A clustering's sizes and its adjacency matrix, in a space that does not grow with the graph. */
void show_clusters(OutputFile *page, const Instance *instance, const int32_t *labels,
                   int32_t clusters);

/* A value and its bound over time.
 * `value_name` and `bound_name` are the two lines' in the key. */
void draw_timeline(OutputFile *page, const Timeline *timeline, double seconds,
                   const char *value_name, const char *bound_name);

/* The costs of each rule's trials. */
typedef struct {
    const TrialRecord *records;
    int rules;
    double lp_value;
    bool are_costs_whole;
} TrialsView;

/* A row for each rule: a histogram on a scale of its own, and its quantiles on a common one. */
void draw_trials(OutputFile *svg, const TrialsView *view);

/* The plot of a sweep.
 * Plots the headline figure against the first axis, with a line for each setting of the others. */
void draw_sweep(OutputFile *svg, const SweepFile *file, const Axis *axes, int count,
                const char *figure, size_t max_points);
