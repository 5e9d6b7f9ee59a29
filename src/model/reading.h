/* What an input says, and the ways to read that as weights. A graph keeps both, so that an
 * objective, another threshold or a certificate can be applied to it afterwards. */
#pragma once

#include "model/pairs.h"

/* Where nobody has said, a part is UNSAID, NaN or REPEATS_AUTO. */
typedef struct {
    Toggle weighted, distances;
    double missing, threshold;
    Repeats repeats;
} Reading;

typedef struct Input {
    int32_t vertices;
    /* The rows as they are listed, less the loops. They are dropped if they have no values and no
     * option joins their repeats, since the graph then says as much. */
    IntVector ends;
    VECTOR(double) values; /* empty if the input has none */
    int64_t loops;
    bool drops_loops;        /* the user has said that modularity may */
    bool has_exact_names;    /* the user has said that each spelling is a name of its own */
    bool is_matrix;          /* a dense one, which lists every pair */
    bool names_scores;       /* a title or a comment says that the values are no weights */
    bool has_chosen_missing; /* the user has, and not the file */
    Reading asked;           /* by the options, and then by the file */

    /* Set when the graph is built. */
    Reading used;
    PairCounts counts;
    bool has_negative, has_sizes; /* the latter is any value but 1 and -1 */
    bool needs_threshold;         /* they are scores, all of which would attract */
} Input;

extern const char *const REPEATS_NAMES[];

static inline void input_free(Input *input) {
    VECTOR_FREE(input->ends);
    VECTOR_FREE(input->values);
}

Reading reading_of(const Options *options);
/* Fills what the first leaves unsaid from the second. */
Reading fill_reading(Reading reading, Reading otherwise);
double weight_of_value(const Reading *reading, double value);

/* Builds the graph of an instance that has its input and its names. */
Status build_instance(Context *context, Instance *instance);
/* The same vertices under another reading, with no names; NULL if that gives the same graph.
 * `*used` receives all parts of the reading. Free the result also after a failure. */
Status read_again(Context *context, const Instance *graph, Reading reading, Reading *used,
                  Instance **result);

/* Refuses an input that leaves this objective open, or has something that it would drop. */
Status check_objective(Context *context, const Instance *graph, Objective objective);
/* `what` names a method that is defined for weights of +-1 alone. */
Status require_unweighted(Context *context, const Instance *graph, const char *what);
/* The options that turn off what the input alone has chosen: weights, and 0 for unlisted pairs. */
const char *plain_options(const Instance *graph, Objective objective);
