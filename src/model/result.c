#include "model/result.h"

#include <math.h>
#include <string.h>

Status result_new(Context *context, json_t *figures, const int32_t *labels, int32_t n,
                  Result **result) {
    Result *made = *result = figures ? calloc(1, sizeof *made) : NULL;
    if (!made) {
        json_decref(figures);
        return out_of_memory(context);
    }
    made->figures = figures;
    made->json = json_dumps(figures, JSON_REAL_PRECISION(15));
    if (labels)
        made->labels = calloc((size_t)n + 1, sizeof *labels);
    if (!made->json || (labels && !made->labels)) {
        cclp_result_free(made);
        *result = NULL;
        return out_of_memory(context);
    }
    if (labels)
        memcpy(made->labels, labels, (size_t)n * sizeof *labels);
    return CCLP_OK;
}

const char *cclp_result_json(const cclp_result *result) {
    return result->json;
}

double cclp_result_number(const cclp_result *result, const char *key) {
    const json_t *value = json_object_get(result->figures, key);
    if (json_is_boolean(value))
        return json_is_true(value);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *cclp_result_text(const cclp_result *result, const char *key) {
    return json_string_value(json_object_get(result->figures, key));
}

const int32_t *cclp_result_labels(const cclp_result *result) {
    return result->labels;
}

const cclp_solution *cclp_result_solution(const cclp_result *result) {
    return result->solution;
}

void cclp_result_free(cclp_result *result) {
    if (!result)
        return;
    json_decref(result->figures);
    free(result->json);
    free(result->labels);
    cclp_solution_free(result->solution);
    free(result);
}
