/* The methods that `compare` runs, and its state. */
#pragma once

#include "jobs/baseline.h"
#include "model/rule.h"
#include "report/comparison.h"

enum { MAX_METHODS = 64, METHOD_NAME_SIZE = 200 };

typedef enum {
    KIND_BASELINE,
    KIND_RULE,
    KIND_DERANDOMIZED,
    KIND_SUBCLUSTER,
    KIND_SOLVE,
    KIND_LABELS
} MethodKind;

typedef struct {
    MethodKind kind;
    char name[METHOD_NAME_SIZE];
    Baseline baseline;
    Rule *rule;
    const char *pattern; /* of the label files */
} Method;

typedef struct {
    Context *context;
    double time_limit; /* of each run */
    const char *const *paths;
    int path_count, method_count;
    Method methods[MAX_METHODS];
    Outcome *cells; /* by graph, then by method */
} Comparison;

/* Reads the option "methods", then the label files. The caller frees each rule. */
Status list_methods(Comparison *comparison, const char *const *label_files, int label_count);
