/* What the files of `compare` share. */
#pragma once

#include "api/baseline.h"
#include "base/context.h"
#include "io/stored/runs_file.h"
#include "model/rule.h"

/* The methods that `compare` runs, and its state. */
enum { MAX_METHODS = 64, METHOD_NAME_SIZE = 200 };

typedef enum {
    KIND_BASELINE,
    KIND_RULE,
    KIND_DERANDOMIZED,
    KIND_SUBCLUSTER,
    KIND_SOLVE,
    KIND_RIVAL
} MethodKind;

typedef struct {
    MethodKind kind;
    char name[METHOD_NAME_SIZE];
    Baseline baseline;
    Rule *rule;
    const cclp_rival *rival;
} Method;

typedef struct {
    Context *context;
    const char *const *paths;
    int path_count;
    const cclp_rival *rivals;
    int rival_count;
    double time_limit; /* of each run */
    int method_count;
    Method methods[MAX_METHODS];
    Runs saved;    /* by an earlier job */
    RunsFile file; /* open only on rank 0, and under the option "output" */
    GraphRuns *graphs;
} Comparison;

static inline bool rounds_cluster_lp(const Method *method) {
    return method->kind == KIND_RULE || method->kind == KIND_DERANDOMIZED;
}

/* Reads the option "methods", then the rivals. The caller frees each rule. */
Status list_methods(Comparison *comparison);
/* Puts the graph's bare name in the place of any {}. */
const char *path_for_graph(const char *graph, const char *pattern, char path[PATH_MAX]);

/* The runs of `compare` on one graph.
 * Makes the runs that are not saved yet. One that goes wrong is marked, and is no error here. */
Status compare_on_graph(Comparison *comparison, int graph);
/* Adds the graph's finished runs to the comparison's file, if that is open and lacks them. */
Status save_runs(Comparison *comparison, int graph);

/* The clusterings of other tools: from their files, their commands or a function.
 * One run, with the context's seed. `*seconds` is NaN for a file, and leaves out the reading. */
Status run_rival(Context *context, const cclp_rival *rival, const char *path,
                 const Instance *instance, int32_t *labels, double *seconds);

/* The result of `compare`, with its table and its plot. */
Status report_comparison(const Comparison *comparison, Result **result);

/* A worker's side of `compare`.
 * Adds to `*graphs`. */
Status serve_comparison(Context *context, int64_t *graphs);
