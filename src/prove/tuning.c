/* Tunes a rule of linear pieces. Each step solves the SDP with the slack linearised in the rule's
 * chances, within a trust region that shrinks when a step gains little. */
#include "prove/prover.h"

#include <math.h>

enum { LINE_SIZE = 96, DECIMALS = 100000, SAMPLES = 200 };
static const double FIRST_RADIUS = 0.05, LAST_RADIUS = 0.0005, SHRINKAGE = 0.75, LEAST_SLOPE = 0.01,
                    SNAP = 2e-4, DRIFT_PRICE = 2e-4, TUNING_SHARE = 0.5;

static int64_t whole_chance(double chance) {
    return chance < SNAP ? 0 : chance > 1 - SNAP ? DECIMALS : llround(chance * DECIMALS);
}

static const char *knot_text(int knot, int pieces, char text[REAL_TEXT_SIZE]) {
    if (DECIMALS * knot % pieces == 0)
        return format_real((double)knot / pieces, text);
    (void)snprintf(text, REAL_TEXT_SIZE, "%d/%d", knot, pieces);
    return text;
}

static const char *decimal_text(int64_t whole, char text[REAL_TEXT_SIZE]) {
    (void)snprintf(text, REAL_TEXT_SIZE, "%d.%05d", (int)(whole / DECIMALS),
                   (int)(whole % DECIMALS));
    char *end = text + strlen(text);
    while (end[-1] == '0')
        end--;
    end[-(end[-1] == '.')] = '\0';
    return text;
}

static char *write_curve(char *end, const Knots *knots, CurveKind kind, bool merge) {
    const double *chance = knots->chance + (size_t)kind * (knots->pieces + 1);
    for (int from = 0, to = 1; from < knots->pieces; from = to++) {
        const int64_t start = whole_chance(chance[from]), rise = whole_chance(chance[to]) - start;
        while (merge && to < knots->pieces &&
               whole_chance(chance[to + 1]) - whole_chance(chance[to]) == rise)
            to++;
        char texts[4][REAL_TEXT_SIZE];
        end += snprintf(end, LINE_SIZE, "%s %c%s, %s] ", CURVE_NAMES[kind], from ? '(' : '[',
                        knot_text(from, knots->pieces, texts[0]),
                        knot_text(to, knots->pieces, texts[1]));
        if (start || !rise)
            end = stpcpy(end, decimal_text(start, texts[2]));
        if (start && rise)
            end = stpcpy(end, rise < 0 ? " - " : " + ");
        if (rise)
            end += snprintf(end, LINE_SIZE, from ? "%s * (x - %s)" : "%s * x",
                            decimal_text(llabs(rise) * knots->pieces, texts[3]), texts[0]);
        *end++ = '\n';
    }
    return end;
}

/* Unless `merge` joins pieces on one line, all such rules have the same bands. */
static Status make_rule(Context *context, const Knots *knots, bool merge, Rule **rule) {
    cclp_rule_free(*rule);
    *rule = NULL;
    char *source = calloc((size_t)CURVES * knots->pieces + 1, (size_t)2 * LINE_SIZE);
    TRY(check_memory(context, source));
    char *end = stpcpy(source, "# cclp-rule 1\n");
    for (int kind = 0; kind < CURVES; kind++)
        end = write_curve(end, knots, (CurveKind)kind, merge);
    const Status status = rule_parse(
        &(Text){context, "the tuned rule", {source, (size_t)(end - source)}, 0}, NULL, 0, rule);
    free(source);
    return status;
}

Status sample_knots(Prover *prover, Knots *knots) {
    const int samples = (SAMPLES + knots->pieces - 1) / knots->pieces * knots->pieces;
    TRY(make_rule(prover->context, knots, false, &knots->rule));
    return prover_set_rule(prover, knots->rule, 1.0 / samples);
}

static Status search(Prover *prover, Knots *knots) {
    Context *context = prover->context;

    const Options *options = &context->options;
    Descent descent;
    TRY(sample_knots(prover, knots));
    TRY(start_basis(prover, false,
                    options->basis == BASIS_POLYNOMIAL ? (int)options->kernel_degree : 0));
    TRY(start_descent(prover, knots, &descent));
    knots->radius = FIRST_RADIUS;
    for (int round = 0; round < options->rounds && knots->radius > LAST_RADIUS &&
                        may_search(context, TUNING_SHARE);
         round++) {
        const double before = descent.least;
        TRY(descend(&descent));
        if (before - descent.least < LEAST_SLOPE * knots->radius)
            knots->radius *= SHRINKAGE;
        report_progress(context, "tuning: step %d, alpha near %.5f", round + 1,
                        alpha_of_scale(descent.least));
    }
    return CCLP_OK;
}

Status tune_rule(Context *context, Backend *backend, const Rule *start, Rule **tuned) {
    const int pieces = (int)context->options.pieces, count = CURVES * (pieces + 1);
    Prover prover = {context, backend, .scale = budget_scale(4.0 / 3)};
    Knots knots = {pieces, ARENA_NEW(&prover.arena, double, count),
                   ARENA_NEW(&prover.arena, double, count)};

    Status status = check_memory(context, !prover.arena.failed);
    for (int i = 0; status == CCLP_OK && i < count; i++) {
        const int kind = i / (pieces + 1), knot = i % (pieces + 1);
        knots.chance[i] = is_forced(&knots, i)
                              ? knot < pieces
                              : join_chance(start, (CurveKind)kind, (double)knot / pieces);
        knots.price[i] = is_forced(&knots, i)
                             ? 0
                             : DRIFT_PRICE * ((knots.chance[i] == 0) - (knots.chance[i] == 1));
    }
    if (status == CCLP_OK)
        status = search(&prover, &knots);
    if (status == CCLP_OK)
        status = make_rule(context, &knots, true, tuned);
    prover_free(&prover);
    cclp_rule_free(knots.rule);
    return status;
}
