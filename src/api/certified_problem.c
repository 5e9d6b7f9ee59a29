#include "api/certified_problem.h"

#include "verify/bound/bound.h"

#include <string.h>

static bool has_text(const json_t *certificate, const char *key, const char *text) {
    const char *own = json_string_value(json_object_get(certificate, key));
    return own && strcmp(own, text) == 0;
}

/* NaN if the key is absent. */
static Status read_decimal(Checker *checker, const json_t *certificate, const char *key,
                           double *value) {
    const json_t *item = json_object_get(certificate, key);
    *value = NAN;
    if (item && !(json_is_string(item) && parse_real(span_of(json_string_value(item)), value) &&
                  fabs(*value) <= 1e15))
        return malformed(checker, key, "a decimal in quotes");
    return CCLP_OK;
}

static Status read_objective(Checker *checker, const json_t *certificate) {
    Options *options = &checker->context->options;
    const bool is_potts = has_text(certificate, "objective", "cpm");
    if (json_object_get(certificate, "objective") && !is_potts && !claims_modularity(certificate) &&
        !has_text(certificate, "objective", "disagreements"))
        return malformed(checker, "objective", "disagreements, modularity or cpm");
    /* The checker makes the weights of modularity itself. */
    options->objective = is_potts ? OBJECTIVE_CPM : OBJECTIVE_DISAGREEMENTS;
    if (is_potts)
        TRY(read_decimal(checker, certificate, "resolution", &options->resolution));
    if (is_potts && !(options->resolution >= 0 && options->resolution <= 1000))
        return malformed(checker, "resolution", "a decimal from 0 to 1000");
    return CCLP_OK;
}

static Status read_reading(Checker *checker, const json_t *certificate, Reading *reading) {
    const bool is_weighted = has_text(certificate, "values", "weights");
    if (!is_weighted && !has_text(certificate, "values", "signs"))
        return malformed(checker, "values", "weights or signs");
    *reading =
        (Reading){is_weighted ? SAID_YES : SAID_NO,
                  json_is_true(json_object_get(certificate, "distances")) ? SAID_YES : SAID_NO};
    for (Repeats repeats = REPEATS_SUM; repeats <= REPEATS_MIN; repeats++)
        if (has_text(certificate, "repeats", REPEATS_NAMES[repeats]))
            reading->repeats = repeats;
    TRY(read_decimal(checker, certificate, "missing", &reading->missing));
    return read_decimal(checker, certificate, "threshold", &reading->threshold);
}

static bool is_of_graph(const json_t *certificate, const Instance *graph) {
    return has_text(certificate, "graph_hash", instance_hash(graph, (char[HASH_TEXT_SIZE]){0}));
}

/* Up to release 0.3 a certificate named no reading. Unlisted pairs weighed -1, a pair with both
 * signs attracted, and signs alone counted unless the user asked for weights. By signs, modularity
 * and cpm lost the negative pairs. Where 1 and -1 are all the values, that was a false proof. */
static Status pose_unnamed(Checker *checker, const json_t *certificate, const Posed *with_quotas,
                           Posed *posed) {
    const Input *input = with_quotas->instance.input;
    const bool has_signs_as_weights = input->has_negative && !input->has_sizes &&
                                      isnan(input->asked.threshold) &&
                                      json_object_get(certificate, "objective");
    Reading old = {has_signs_as_weights ? SAID_YES : SAID_NO, SAID_NO, -1, NAN, REPEATS_MAX};
    TRY(pose_again(checker->context, with_quotas, fill_reading(input->asked, old), posed));
    if (posed->reading.weighted == SAID_YES || is_of_graph(certificate, &posed->instance))
        return CCLP_OK;
    posed_free(posed);
    old.weighted = SAID_YES;
    return pose_again(checker->context, with_quotas, fill_reading(input->asked, old), posed);
}

Status pose_certified(Checker *checker, const json_t *certificate, const Posed *with_quotas,
                      Posed *posed) {
    *posed = (Posed){0};
    TRY(read_objective(checker, certificate));
    if (!json_object_get(certificate, "values"))
        return pose_unnamed(checker, certificate, with_quotas, posed);
    Reading named;
    TRY(read_reading(checker, certificate, &named));
    return pose_again(checker->context, with_quotas,
                      fill_reading(with_quotas->instance.input->asked, named), posed);
}

json_t *describe_problem(const json_t *certificate, const Posed *posed) {
    const Reading *reading = &posed->reading;
    const char *objective = json_string_value(json_object_get(certificate, "objective"));
    const bool counts_edges = objective && strcmp(objective, "disagreements") != 0,
               has_threshold = !isnan(reading->threshold),
               joins_repeats =
                   posed->instance.input->asked.repeats || json_object_get(certificate, "repeats");
    return json_pack("{ss sO* ss sf so* so* ss*}", "objective",
                     objective ? objective : "disagreements", "resolution",
                     counts_edges ? json_object_get(certificate, "resolution") : NULL, "values",
                     reading->weighted == SAID_YES ? "weights" : "signs", "missing",
                     counts_edges ? MAX(reading->missing, 0) : reading->missing, "threshold",
                     has_threshold ? json_real(reading->threshold) : NULL, "distances",
                     has_threshold ? json_boolean(reading->distances == SAID_YES) : NULL, "repeats",
                     joins_repeats ? REPEATS_NAMES[reading->repeats] : NULL);
}
