#include "api/result.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static json_t *add_warnings(Context *context, json_t *figures) {
    if (!is_outer_job(context))
        return figures;
    json_t *warnings = json_array();
    Text text = {context, "", span_of(context->warnings)};
    for (Span line; next_line(&text, &line);)
        warnings = append_or_drop(warnings, json_text(line));
    context->warnings[0] = '\0';
    return merge_figures(figures, json_pack("{so}", "warnings", warnings));
}

Status result_new(Context *context, json_t *figures, const int32_t *labels, int32_t n,
                  Result **result) {
    figures = add_warnings(context, figures);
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

void remember_failure(const Context *context, Status status, FirstFailure *first) {
    if (status != CCLP_OK && first->status == CCLP_OK) {
        first->status = status;
        memcpy(first->error, context->error, sizeof first->error);
    }
}

Status first_failure(Context *context, const FirstFailure *first) {
    return first->status == CCLP_OK ? CCLP_OK : fail(context, first->status, "%s", first->error);
}

Status keep_result_if(Status status, Result **result) {
    if (status != CCLP_OK) {
        cclp_result_free(*result);
        *result = NULL;
    }
    return status;
}

static bool has_whole_weights(const Instance *instance) {
    return instance->weights.scale == 1 && !instance->weights.are_rounded;
}

json_t *cost_figure(const Instance *instance, double cost) {
    const bool is_whole = has_whole_weights(instance) && cost == floor(cost) && fabs(cost) < 0x1p53;
    return is_whole ? json_integer((json_int_t)cost) : json_real(cost);
}

json_t *exact_figure(const Instance *instance, mpq_srcptr cost) {
    const bool is_whole = has_whole_weights(instance) && mpz_cmp_ui(mpq_denref(cost), 1) == 0 &&
                          mpz_fits_slong_p(mpq_numref(cost));
    return is_whole ? json_integer(mpz_get_si(mpq_numref(cost))) : json_real(round_down(cost));
}

json_t *bound_figure(const Instance *instance, int64_t bound) {
    mpq_t exact;
    mpq_init(exact);
    unscale(&instance->weights, MAX(bound, 0), exact);
    json_t *figure = exact_figure(instance, exact);
    mpq_clear(exact);
    return figure;
}

json_t *labels_figure(const Instance *instance, const int32_t *labels, int32_t *scratch) {
    mpq_t exact;
    mpq_init(exact);
    find_total_cost(&instance->graph, &instance->weights, labels, scratch, exact);
    json_t *figure = exact_figure(instance, exact);
    mpq_clear(exact);
    return figure;
}

/* 1 less the cost, rounded up in the 14th decimal. */
static double modularity_of(mpq_srcptr cost) {
    mpq_t shifted;
    mpq_init(shifted);
    mpq_set_ui(shifted, 1, 1);
    mpq_add(shifted, shifted, cost);
    set_decimal(shifted, round_down(shifted));
    mpz_submul_ui(mpq_numref(shifted), mpq_denref(shifted), 2);
    mpq_neg(shifted, shifted);
    const double modularity = nearest_double(shifted);
    mpq_clear(shifted);
    return modularity;
}

json_t *modularity_figures(mpq_srcptr cost, mpq_srcptr bound) {
    return json_pack("{sf so*}", "modularity", modularity_of(cost), "modularity_bound",
                     bound ? json_real(modularity_of(bound)) : NULL);
}

json_t *add_weighted_mark(json_t *figures) {
    return merge_figures(figures, json_pack("{sb}", "weighted", true));
}

json_t *mark_weighted(const Instance *instance, json_t *figures) {
    return instance->graph.is_weighted ? add_weighted_mark(figures) : figures;
}

json_t *add_phase_seconds(Context *context, json_t *figures) {
    static const char *const NAMES[PHASES] = {PHASE_NAME_LIST};
    (void)enter_phase(context, PHASE_OTHER);
    json_t *seconds = json_object();
    for (int phase = 0; phase < PHASES; phase++)
        seconds =
            merge_figures(seconds, json_pack("{sf}", NAMES[phase],
                                             round(context->phases.seconds[phase] * 1e4) / 1e4));
    return merge_figures(figures, json_pack("{so}", "phase_seconds", seconds));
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

cclp_status cclp_result_get(cclp_context *context, const cclp_result *result, const char *key,
                            double *number) {
    *number = cclp_result_number(result, key);
    if (!isnan(*number))
        return CCLP_OK;
    char keys[768] = "";
    for (void *item = json_object_iter(result->figures); item;
         item = json_object_iter_next(result->figures, item)) {
        const char *name = json_object_iter_key(item);
        if (!isnan(cclp_result_number(result, name)))
            (void)snprintf(keys + strlen(keys), sizeof keys - strlen(keys), " %s", name);
    }
    return fail(context, CCLP_ERROR_INPUT, "the result has no number '%s'; it has%s", key, keys);
}

const char *cclp_result_text(const cclp_result *result, const char *key) {
    return json_string_value(json_object_get(result->figures, key));
}

const int32_t *cclp_result_labels(const cclp_result *result) {
    return result->labels;
}

const char *cclp_result_cluster_id(const cclp_result *result, int32_t cluster) {
    return json_string_value(json_array_get(result->ids, (size_t)cluster));
}

const cclp_solution *cclp_result_solution(const cclp_result *result) {
    return result->solution;
}

static const TrialRecord *record_of(const cclp_result *result, int rule) {
    const Trials *trials = result->trials;
    return trials && rule >= 0 && rule < trials->count ? &trials->records[rule] : NULL;
}

const double *cclp_result_costs(const cclp_result *result, int rule, int64_t *count) {
    const TrialRecord *record = record_of(result, rule);
    *count = record ? record->kept : 0;
    return record ? record->costs : NULL;
}

const int32_t *cclp_result_pairs(const cclp_result *result, int64_t *count, const double **y) {
    const FractionalPairs pairs = result->trials ? result->trials->pairs : (FractionalPairs){0};
    *count = pairs.count;
    *y = pairs.y;
    return pairs.ends;
}

const double *cclp_result_joined(const cclp_result *result, int rule) {
    const TrialRecord *record = record_of(result, rule);
    return record ? record->joined : NULL;
}

void trials_free(Trials *trials) {
    if (trials)
        arena_free(&trials->arena);
    free(trials);
}

void cclp_result_free(cclp_result *result) {
    if (!result)
        return;
    json_decref(result->figures);
    json_decref(result->ids);
    free(result->json);
    free(result->labels);
    cclp_solution_free(result->solution);
    trials_free(result->trials);
    free(result);
}
