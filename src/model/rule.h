/* A rounding rule: cluster rounding, or a vertex's chance to join the pivot as a function of x. */
#pragma once

#include "base/file_id.h"
#include "model/expression.h"

/* The pair is a +edge with the vertex in or out of the pivot's set, or a -edge. */
typedef enum { CURVE_PLUS_IN, CURVE_PLUS_OUT, CURVE_MINUS, CURVES } CurveKind;
extern const char *const CURVE_NAMES[CURVES];

typedef struct {
    Expression low, high, chance;
    double from, to;
    bool includes_from, includes_to;
} Piece;

/* Ascending pieces that cover [0, 1] once. */
typedef VECTOR(Piece) Curve;

typedef struct cclp_rule {
    bool is_cluster;
    /* One uniform t serves all of a pivot's +edges, in place of a coin each. A vertex outside the
     * set joins if t < plus-out, and one inside it if t >= 1 - plus-in. */
    bool shares_draw;
    Curve curves[CURVES];
    char *name, *source;
    bool is_changed; /* by the option "set" */
    FileId file;
} Rule;

enum { MAX_PARAMETERS = 32, NAMED_RULES = 8 };
extern const char *const RULE_NAMES[NAMED_RULES];
/* Of the better of the rule and cluster rounding. */
extern const double RULE_RATIOS[NAMED_RULES];
#define NAMED_RULE_LIST                                                                            \
    "cluster, pivot-1.56, pivot-1.485, pivot-1.485-linear, pivot-1.3865, pivot-1.3703, "           \
    "pivot-shared, pivot-1.34"

/* `overrides` replace the values of the text's parameters. */
Status rule_parse(Text *text, const Parameter *overrides, int count, Rule **rule);
/* Accepts NULL. */
void rule_free(Rule *rule);
bool rule_has_parameter(const Rule *rule, Span name);

const Piece *find_piece(const Curve *curve, double x);
double piece_chance(const Piece *piece, double x);
/* Rounds x to nine decimals, so that noise in z does not carry it across a threshold. */
double snap_distance(double x);

static inline double join_chance(const Rule *rule, CurveKind kind, double x) {
    return piece_chance(find_piece(&rule->curves[kind], x), x);
}
