/* The public result handle. */
#pragma once

#include "model/sets.h"

#include <jansson.h>

typedef struct cclp_result {
    json_t *figures;
    char *json;
    int32_t *labels;
    cclp_solution *solution;
} Result;

/* Takes over `figures`, where NULL stands for a failed allocation, and copies the labels of `n`
 * vertices unless they are NULL. */
Status result_new(Context *context, json_t *figures, const int32_t *labels, int32_t n,
                  Result **result);
