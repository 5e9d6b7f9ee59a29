/* The files of `round`, at the paths of their options. */
#pragma once

#include "base/json.h"
#include "model/instance.h"
#include "report/trials_plot.h"

Status write_trials_table(Context *context, const TrialsView *view);
Status write_pairs_table(Context *context, const Instance *instance, const FractionalPairs *pairs,
                         const TrialsView *view);
Status write_trials_plot(Context *context, const TrialsView *view);
Status write_round_page(Context *context, json_t *figures, const TrialsView *view);
