/* The costs of each rule's trials. */
#pragma once

#include "io/file.h"

enum { MAX_SHOWN_TRIALS = 1024 };

typedef struct {
    const char *rule;
    double guarantee; /* 0 if there is none */
    int count;
    double cost[MAX_SHOWN_TRIALS], mean, least, most;
} TrialCosts;

typedef struct {
    const TrialCosts *costs;
    int rules;
    double lp_value;
    bool has_lp, is_fractional, is_weighted;
} TrialsView;

void show_trials(OutputFile *page, const TrialsView *view);
