/* The public result handle. */
#pragma once

#include "base/json.h"
#include "model/cost.h"
#include "model/reading.h"
#include "model/sets.h"
#include "model/trial_record.h"

typedef struct {
    int count;
    TrialRecord *records;
    FractionalPairs pairs;
    Arena arena;
} Trials;

/* Accepts NULL. */
void trials_free(Trials *trials);

typedef struct cclp_result {
    json_t *figures;
    char *json;
    int32_t *labels;
    json_t *ids; /* an array with the name of each cluster, or NULL */
    cclp_solution *solution;
    Trials *trials; /* or NULL; the names of its rules are not kept */
} Result;

/* Takes over `figures`, where NULL stands for a failed allocation, and copies the labels of `n`
 * vertices unless they are NULL. */
Status result_new(Context *context, json_t *figures, const int32_t *labels, int32_t n,
                  Result **result);

/* The first failure is the one to report, and none keeps the later files from being tried. */
typedef struct {
    Status status;
    char error[sizeof((Context *)0)->error];
} FirstFailure;

void remember_failure(const Context *context, Status status, FirstFailure *first);
/* Makes it the context's error again, and returns its status. */
Status first_failure(Context *context, const FirstFailure *first);

/* Passes on the status of work that followed a result, and frees the result if it failed. */
Status keep_result_if(Status status, Result **result);

/* An estimate in the user's weights: a JSON integer if those are whole. */
json_t *cost_figure(const Instance *instance, double cost);
/* The same for an exact cost or bound. It is rounded down, so that no bound is lifted and an
 * optimal cost prints as its bound does. */
json_t *exact_figure(const Instance *instance, mpq_srcptr cost);
/* The cost of a clustering; `scratch` holds n numbers. */
json_t *labels_figure(const Instance *instance, const int32_t *labels, int32_t *scratch);
/* A proved bound in the graph's units. */
json_t *bound_figure(const Instance *instance, int64_t bound);
/* For a cost that is 1 less the modularity, and a bound on it or NULL. */
json_t *modularity_figures(mpq_srcptr cost, mpq_srcptr bound);
/* Marks the figures of a weighted graph, for which no ratio is guaranteed. Passes on NULL. */
json_t *mark_weighted(const Instance *instance, json_t *figures);
json_t *add_weighted_mark(json_t *figures);

/* Adds the seconds of each phase so far. Passes on NULL. */
json_t *add_phase_seconds(Context *context, json_t *figures);
