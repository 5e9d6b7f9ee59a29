#include "model/reading.h"

#include <inttypes.h>

/* With fewer vertices, a graph is often complete by chance. */
enum { TELLING_CLIQUE = 4 };

const char *const REPEATS_NAMES[] = {"auto", "sum", "mean", "max", "min"};

Reading reading_of(const Options *options) {
    return (Reading){(Toggle)options->weighted, (Toggle)options->distances, options->missing,
                     options->threshold, (Repeats)options->repeats};
}

Reading fill_reading(Reading reading, Reading otherwise) {
    return (Reading){reading.weighted ? reading.weighted : otherwise.weighted,
                     reading.distances ? reading.distances : otherwise.distances,
                     isnan(reading.missing) ? otherwise.missing : reading.missing,
                     isnan(reading.threshold) ? otherwise.threshold : reading.threshold,
                     reading.repeats ? reading.repeats : otherwise.repeats};
}

double weight_of_value(const Reading *reading, double value) {
    if (isnan(reading->threshold))
        return value;
    const double above = add_decimals(value, -reading->threshold);
    return reading->distances == SAID_YES ? -above : above;
}

typedef struct {
    double least, most; /* of the finite values */
    bool has_negative, has_sizes;
    bool is_adjacency; /* they are all 0 or 1 */
} Values;

static Values describe_values(const Input *input) {
    Values values = {INFINITY, -INFINITY, .is_adjacency = true};
    for (size_t i = 0; i < input->values.size; i++) {
        const double value = input->values.data[i];
        values.has_negative |= value < 0;
        values.has_sizes |= fabs(value) != 1;
        values.is_adjacency &= value == 0 || value == 1;
        if (!isinf(value)) {
            values.least = MIN(values.least, value);
            values.most = MAX(values.most, value);
        }
    }
    return values;
}

/* Weights count, unless the values only say which pairs are edges. An unlisted pair repels, unless
 * the input lists the pairs that do. */
static Reading settle(const Input *input, const Values *values, Reading reading) {
    const bool has_threshold = !isnan(reading.threshold);
    const bool marks_edges = values->is_adjacency && !has_threshold &&
                             reading.repeats != REPEATS_SUM &&
                             (input->is_matrix || !input->values.size || isnan(reading.missing));
    return fill_reading(reading, (Reading){marks_edges ? SAID_NO : SAID_YES, SAID_NO,
                                           values->has_negative && !has_threshold ? 0 : -1, NAN});
}

static bool needs_threshold(const Input *input, const Values *values) {
    if (values->least < 0 || values->least > values->most || !isnan(input->asked.threshold))
        return false;
    bool is_adjacency = values->most <= 1;
    for (size_t i = 0; is_adjacency && i < input->values.size; i++)
        is_adjacency = input->values.data[i] == floor(input->values.data[i]);
    if (is_adjacency || input->asked.weighted)
        return !is_adjacency && input->is_matrix && input->asked.weighted != SAID_NO;
    const int64_t n = input->vertices;
    const bool is_complete = n >= TELLING_CLIQUE && input->counts.pairs == n * (n - 1) / 2;
    return input->is_matrix || input->names_scores || values->most <= 1 ||
           (is_complete && !values->has_negative);
}

static Status refuse_pair(Context *context, const Instance *named, const int32_t ends[2],
                          const char *fault) {
    char buffers[2][NUMBER_NAME_SIZE];
    const Span u = vertex_name(named, ends[0], buffers[0]),
               v = vertex_name(named, ends[1], buffers[1]);
    return fail(context, CCLP_ERROR_INPUT, "the pair '%.*s', '%.*s' %s", SPAN_FORMAT(u),
                SPAN_FORMAT(v), fault);
}

static Status build_rows(Context *context, const Instance *named, const Reading *reading,
                         double *weights, PairCounts *counts, Instance *instance) {
    const Input *input = named->input;
    const PairList pairs = {input->vertices,
                            input->ends.data,
                            weights || !input->values.size ? weights : input->values.data,
                            (int64_t)input->ends.size / 2,
                            reading->weighted == SAID_YES,
                            reading->missing,
                            reading->repeats,
                            reading->threshold};
    for (size_t i = 0; weights && i < input->values.size; i++)
        weights[i] = weight_of_value(reading, input->values.data[i]);
    for (size_t i = 0; pairs.weighted && i < input->values.size; i++)
        if (!is_usable_value(pairs.values[i]))
            return refuse_pair(context, named, pairs.ends + 2 * i,
                               "has a weight that is " WEIGHT_RANGE);
    const Status status = build_from_pairs(context, &pairs, counts, instance);
    if (counts->torn[0] == counts->torn[1])
        return status;
    return refuse_pair(
        context, named, counts->torn,
        counts->is_contradiction
            ? "is listed as both inf and -inf"
            : "is listed with different values; join them with --repeats sum, mean, max or min");
}

static Status build_as(Context *context, const Instance *named, const Reading *reading,
                       PairCounts *counts, Instance *instance) {
    SCOPED(arena_free) Arena arena = {0};
    const size_t count = isnan(reading->threshold) ? 0 : named->input->values.size;
    double *weights = count ? ARENA_NEW(&arena, double, count) : NULL;
    return arena.failed ? out_of_memory(context)
                        : build_rows(context, named, reading, weights, counts, instance);
}

Status build_instance(Context *context, Instance *instance) {
    Input *input = instance->input;
    if (input->asked.distances == SAID_YES && isnan(input->asked.threshold) &&
        !context->options.thresholds && !context->has_witness)
        return fail(context, CCLP_ERROR_INPUT,
                    "--distances needs --threshold T, below which a pair is a +edge");
    const Values values = describe_values(input);
    input->has_negative = values.has_negative;
    input->has_sizes = values.has_sizes;
    if (context->has_witness) { /* the certificate will say how the rows are read */
        instance->graph.n = input->vertices;
        return CCLP_OK;
    }
    input->used = settle(input, &values, input->asked);
    TRY(build_as(context, instance, &input->used, &input->counts, instance));
    input->needs_threshold = needs_threshold(input, &values);
    if (!input->values.size && !input->asked.repeats)
        input_free(input);
    return CCLP_OK;
}

static bool are_equal(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static bool give_one_graph(const Input *input, const Reading *a, const Reading *b) {
    const bool has_repeats = input->counts.repeats || input->counts.both_ways;
    return a->weighted == b->weighted && a->distances == b->distances && a->missing == b->missing &&
           are_equal(a->threshold, b->threshold) && (a->repeats == b->repeats || !has_repeats);
}

Status read_again(Context *context, const Instance *graph, Reading reading, Reading *used,
                  Instance **result) {
    const Input *input = graph->input;
    const Values values = describe_values(input);
    const bool has_rows = input->ends.size || !input->used.weighted;
    *used = has_rows ? settle(input, &values, reading) : input->used;
    *result = NULL;
    if (give_one_graph(input, used, &input->used))
        return CCLP_OK;
    TRY(check_memory(context, (*result = calloc(1, sizeof **result))));
    return build_as(context, graph, used, &(PairCounts){0}, *result);
}

static bool has_weight_above(const Instance *graph, double level) {
    for (int64_t i = 0; i < arc_count(&graph->graph); i++)
        if (true_weight(&graph->graph, &graph->weights, graph->graph.arcs + i) > level)
            return true;
    return false;
}

/* Modularity and CPM are defined on a graph's edges, so they count every row and no unlisted pair.
 */
static Status check_edge_objective(Context *context, const Instance *graph, Objective objective) {
    const Input *input = graph->input;
    const PairCounts *counts = &input->counts;
    const Options *options = &context->options;
    const char *name = objective == OBJECTIVE_CPM ? "cpm" : "modularity";
    if (input->has_chosen_missing && input->asked.missing < 0)
        return fail(context, CCLP_ERROR_INPUT,
                    "--missing has no effect under %s, where an unlisted pair is no edge", name);
    if (input->loops && !input->drops_loops && objective == OBJECTIVE_MODULARITY)
        return fail(context, CCLP_ERROR_INPUT,
                    "the graph has %" PRId64 " loops, which modularity does not count here; give "
                    "--drop-loops to leave them out",
                    input->loops);
    if (!input->asked.repeats && counts->repeats)
        return fail(context, CCLP_ERROR_INPUT,
                    "the graph has %" PRId64 " parallel edges; for %s, --repeats sum adds them up, "
                    "and --repeats max counts each pair once",
                    counts->repeats, name);
    if (!input->asked.repeats && counts->both_ways && counts->both_ways < counts->pairs)
        return fail(context, CCLP_ERROR_INPUT,
                    "the graph is directed: only %" PRId64 " of its %" PRId64 " pairs have both "
                    "directions. For %s, --repeats sum adds those up, and --repeats max counts "
                    "each pair once",
                    counts->both_ways, counts->pairs, name);
    if (objective == OBJECTIVE_CPM && isnan(options->resolution) && !options->resolutions &&
        graph->plus_edges && !has_weight_above(graph, 1))
        return fail(
            context, CCLP_ERROR_INPUT,
            "cpm needs a --resolution below the weights of the edges, since none gains at 1");
    return CCLP_OK;
}

Status check_objective(Context *context, const Instance *graph, Objective objective) {
    const Input *input = graph->input;
    if (!input)
        return CCLP_OK;
    if (objective != OBJECTIVE_DISAGREEMENTS)
        return check_edge_objective(context, graph, objective);
    if (!input->needs_threshold)
        return CCLP_OK;
    return fail(context, CCLP_ERROR_INPUT,
                "the values look like scores or probabilities, and even the lowest would attract; "
                "give --threshold T, "
                "above which a pair is a +edge%s",
                input->is_matrix ? "" : ". Or give --weighted if they are weights, or --signs");
}

const char *plain_options(const Instance *graph, Objective objective) {
    const Input *input = graph->input;
    if (!input)
        return "";
    const bool has_weights =
        !input->asked.weighted && input->used.weighted == SAID_YES &&
        (input->has_sizes || !isnan(input->used.threshold) || input->used.repeats);
    if (!isnan(input->asked.missing) || input->used.missing != 0)
        return has_weights ? "--signs" : "";
    if (objective != OBJECTIVE_DISAGREEMENTS)
        return input->asked.weighted == SAID_YES ? "" : "--signs --threshold 0";
    return has_weights ? "--signs --missing -1" : "--missing -1";
}

Status require_unweighted(Context *context, const Instance *graph, const char *what) {
    if (!graph->graph.is_weighted)
        return CCLP_OK;
    const int64_t n = graph->graph.n;
    const bool do_unlisted_fit =
        graph->weights.missing == -1 || arc_count(&graph->graph) == n * (n - 1);
    return fail(
        context, CCLP_ERROR_INPUT,
        "%s is defined for weights of +1 and -1 only, and this graph has others; give --signs%s",
        what, do_unlisted_fit ? "" : " --missing -1");
}
