/* `profile`: the best clustering at each of several thresholds or resolutions.
 *
 * A clustering's gain is linear in the value, so the best gain is convex, and lies under the chord
 * of its limits at two neighbouring values. That bounds the gap between them with no further solve.
 */
#include "api/inner_solve.h"
#include "api/known_clusters.h"
#include "api/outputs.h"
#include "api/posed.h"
#include "api/result.h"
#include "base/partition.h"
#include "io/stored/sweep_axis.h"
#include "report/pages.h"

#include <math.h>
#include <string.h>

enum { MAX_VALUES = 10000 };

typedef struct {
    double value;
    Posed posed;
    InnerSolve solve;
} ProfileStep;

typedef struct {
    Context *context;
    const char *parameter;
    bool is_threshold;
    Ranked *values; /* ascending */
    int32_t count;
    Posed graph;
    KnownClusters known;
    json_t *rows, *ranges;
    Arena arena;
} Profile;

static Status check_options(Context *context, const Instance *graph) {
    const Options *options = &context->options;
    const bool has_resolution = options->objective != OBJECTIVE_DISAGREEMENTS;
    const char *fault =
        !options->thresholds == !options->resolutions
            ? "profile needs either thresholds or resolutions"
        : has_resolution != (options->resolutions != NULL)
            ? "resolutions go with the objectives modularity and cpm, and thresholds with neither"
        : options->thresholds &&
                (!graph->input->values.size || !isnan(graph->input->asked.threshold))
            ? "thresholds need a graph with values, read with no threshold"
        : options->thresholds && graph->input->asked.weighted == SAID_NO
            ? "thresholds need weights, since --signs gives no bound between the values"
        : !isnan(options->resolution) ? "--resolution has no effect here; give --resolutions"
                                      : NULL;
    if (fault)
        return fail(context, CCLP_ERROR_INPUT, "%s", fault);
    return has_resolution ? check_objective(context, graph, (Objective)options->objective)
                          : CCLP_OK;
}

static Status take_values(Profile *profile, const Names *texts) {
    Context *context = profile->context;
    if (texts->end.size > MAX_VALUES)
        return fail(context, CCLP_ERROR_INPUT, "a profile has at most %d values", MAX_VALUES);
    profile->count = (int32_t)texts->end.size;
    TRY(check_memory(context,
                     (profile->values = ARENA_NEW(&profile->arena, Ranked, profile->count))));
    for (int32_t i = 0; i < profile->count; i++) {
        double *value = &profile->values[i].key;
        if (!parse_real(names_get(texts, i), value) ||
            (!profile->is_threshold && (*value < 0 || *value > 1000)))
            return fail(context, CCLP_ERROR_INPUT, "a resolution is from 0 to 1000, not %g",
                        *value);
    }
    sort_ranked(profile->values, (size_t)profile->count);
    return CCLP_OK;
}

static Status parse_values(Profile *profile) {
    const Options *options = &profile->context->options;
    const char *list = profile->is_threshold ? options->thresholds : options->resolutions;
    const size_t size = strlen(profile->parameter) + strlen(list) + 2;
    char *range = ARENA_NEW(&profile->arena, char, size);
    TRY(check_memory(profile->context, range));
    (void)snprintf(range, size, "%s=%s", profile->parameter, list);
    Axis axis = {0};
    Status status = axis_parse(profile->context, range, &axis);
    if (status == CCLP_OK)
        status = take_values(profile, &axis.values);
    names_free(&axis.values);
    return status;
}

/* How far the clustering of `owner` is above the bound at the value of `at`. */
static Status excess_at(Context *context, const ProfileStep *at, const ProfileStep *owner,
                        double *excess) {
    mpq_t cost;
    mpq_init(cost);
    const Status status = problem_cost(context, &at->solve.problem, owner->solve.labels, cost);
    mpq_sub(cost, cost, at->solve.bound);
    *excess = nearest_double(cost);
    mpq_clear(cost);
    return status;
}

/* Completes the earlier step's row. Between the values, each clustering's excess is at most the
 * line through its excesses at both, and the better of the two lines is highest at an end or a
 * crossing. */
static Status bound_between(Profile *profile, const ProfileStep steps[2], int later) {
    const ProfileStep *ends[2] = {&steps[!later], &steps[later]};
    double excess[2][2]; /* of each clustering, at each value */
    for (int i = 0; i < 4; i++)
        TRY(excess_at(profile->context, ends[i % 2], ends[i / 2], &excess[i / 2][i % 2]));
    const double lead[2] = {excess[1][0] - excess[0][0], excess[0][1] - excess[1][1]};
    const bool do_cross = lead[0] >= 0 && lead[1] > 0;
    const double share = do_cross ? lead[0] / (lead[0] + lead[1]) : 0;
    const double gap = MAX(MAX(MIN(excess[0][0], excess[1][0]), MIN(excess[0][1], excess[1][1])),
                           do_cross ? (1 - share) * excess[0][0] + share * excess[0][1] : 0);
    /* The factor covers the rounding of these doubles. */
    json_t *more =
        json_pack("{so sf}", "changes_at",
                  do_cross ? json_real(ends[0]->value + share * (ends[1]->value - ends[0]->value))
                           : json_null(),
                  "gap_to_next", gap * (1 + 1e-12));
    json_t *row = json_array_get(profile->rows, json_array_size(profile->rows) - 1);
    return check_memory(profile->context, json_object_update_new(row, more) == 0);
}

/* A clustering that is optimal at two values is optimal between them. */
static Status add_row(Profile *profile, const ProfileStep *step, bool is_same) {
    const InnerSolve *solve = &step->solve;
    const Instance *instance = &step->posed.instance;
    const bool is_optimal = mpq_equal(solve->cost, solve->bound);
    json_t *row =
        json_pack("{sf si sf sf sb sn sn}", profile->parameter, step->value, "clusters",
                  solve->clusters, "cost", round_down(solve->cost), "lower_bound",
                  round_down(solve->bound), "optimal", is_optimal, "changes_at", "gap_to_next");
    row = is_modularity(&solve->problem)
              ? merge_figures(row, modularity_figures(solve->cost, solve->bound))
              : add_potts_figures(profile->context, instance, solve->cost, solve->bound, row);
    profile->rows = append_or_drop(profile->rows, add_scores(&profile->known, solve->labels, row));
    if (!is_same)
        profile->ranges =
            append_or_drop(profile->ranges, json_pack("{sf sn si sb}", "from", step->value, "to",
                                                      "clusters", solve->clusters, "proved", true));
    TRY(check_memory(profile->context, profile->rows && profile->ranges));
    json_t *range = json_array_get(profile->ranges, json_array_size(profile->ranges) - 1);
    const bool is_proved = is_optimal && json_is_true(json_object_get(range, "proved"));
    return check_memory(profile->context,
                        json_object_update_new(range, json_pack("{sf sb}", "to", step->value,
                                                                "proved", is_proved)) == 0);
}

/* The earlier clustering stays unless it is beaten, so that ties break no range. */
static Status keep_if_as_good(Context *context, const ProfileStep *before, ProfileStep *step,
                              bool *is_kept) {
    double earlier = 0, own = 0;
    TRY(excess_at(context, step, before, &earlier));
    TRY(excess_at(context, step, step, &own));
    if (!(*is_kept = earlier <= own))
        return CCLP_OK;
    memcpy(step->solve.labels, before->solve.labels,
           (size_t)step->posed.instance.graph.n * sizeof(int32_t));
    step->solve.clusters = before->solve.clusters;
    return problem_cost(context, &step->solve.problem, step->solve.labels, step->solve.cost);
}

static Status take_step(Profile *profile, ProfileStep steps[2], int32_t index) {
    Context *context = profile->context;
    ProfileStep *step = &steps[index % 2];
    const ProfileStep *before = index ? &steps[!(index % 2)] : NULL;
    inner_free(&step->solve);
    posed_free(&step->posed);
    step->value = profile->values[index].key;
    if (!profile->is_threshold)
        context->options.resolution = step->value;
    set_progress_heading(context, "%s %g", profile->parameter, step->value);
    inner_start(context, &step->solve);
    Reading reading = profile->graph.instance.input->asked;
    if (profile->is_threshold)
        reading.threshold = step->value;
    TRY(pose_again(context, &profile->graph, reading, &step->posed));
    TRY(inner_solve(context, &step->solve, &step->posed.instance,
                    before ? before->solve.labels : NULL, 1.0 / (profile->count - index)));
    bool is_same = false;
    if (before) {
        TRY(keep_if_as_good(context, before, step, &is_same));
        TRY(bound_between(profile, steps, index % 2));
    }
    return add_row(profile, step, is_same);
}

/* At the time limit the remaining values still get a first answer; a signal drops them. */
static Status take_steps(Profile *profile) {
    Context *context = profile->context;
    const double resolution = context->options.resolution;
    ProfileStep steps[2] = {0};
    for (int i = 0; i < 2; i++)
        inner_start(context, &steps[i].solve);
    Status status = CCLP_OK;
    int stop = STOP_NONE;
    for (int32_t i = 0; status == CCLP_OK && i < profile->count && stop != STOP_CANCELLED; i++) {
        status = take_step(profile, steps, i);
        if (steps[i % 2].solve.context.stop)
            stop = steps[i % 2].solve.context.stop;
    }
    for (int i = 0; i < 2; i++) {
        inner_free(&steps[i].solve);
        posed_free(&steps[i].posed);
    }
    context->options.resolution = resolution;
    context->stop = stop;
    return status;
}

static Status run(Profile *profile, const Instance *graph, Result **result) {
    Context *context = profile->context;
    const Options *options = &context->options;
    TRY(check_options(context, graph));
    TRY(CHECK_OUTPUTS(context,
                      SOURCES(graph->source, file_id(options->truth), file_id(options->sources)),
                      AS_TABLE(options->table), AS_PLOT(options->plot), AS_PAGE(options->report)));
    TRY(parse_values(profile));
    TRY(pose_quotas(context, graph, &profile->graph));
    TRY(read_truth(context, graph, &profile->known));
    TRY(take_steps(profile));
    TRY(result_new(context,
                   json_pack("{sO sO si ss sf}", "rows", profile->rows, "ranges", profile->ranges,
                             "vertices", graph->graph.n, "stop_reason",
                             stop_reason(context, "done"), "seconds", elapsed_seconds(context)),
                   NULL, 0, result));
    return keep_result_if(show_profile(context, (*result)->figures, profile->parameter), result);
}

cclp_status cclp_profile(cclp_context *context, const cclp_graph *graph, cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    const bool is_threshold = context->options.thresholds;
    Profile profile = {.context = context,
                       .parameter = is_threshold ? "threshold" : "resolution",
                       .is_threshold = is_threshold,
                       .rows = json_array(),
                       .ranges = json_array()};
    const Status status = run(&profile, graph, result);
    json_decref(profile.rows);
    json_decref(profile.ranges);
    known_free(&profile.known);
    posed_free(&profile.graph);
    arena_free(&profile.arena);
    return status;
}
