/* The costs of each rule's trials. */
#pragma once

#include "io/file.h"
#include "model/trial_record.h"

typedef struct {
    const TrialRecord *records;
    int rules;
    double lp_value;
    bool are_costs_whole;
} TrialsView;

/* A row for each rule: a histogram on a scale of its own, and its quantiles on a common one. */
void draw_trials(OutputFile *svg, const TrialsView *view);
