#include "analysis/pointwise/knots.h"

#include <math.h>

enum { LINE_SIZE = 96, DECIMALS = 100000, SAMPLES = 200 };
/* A chance this close to 0 or 1 is written as that. */
static const double SNAP = 2e-4;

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

Status rule_of_knots(Context *context, const Knots *knots, bool merge, Rule **rule) {
    rule_free(*rule);
    *rule = NULL;
    char *source = calloc((size_t)CURVES * knots->pieces + 1, (size_t)2 * LINE_SIZE);
    TRY(check_memory(context, source));
    char *end =
        stpcpy(source, knots->shares_draw ? "# cclp-rule 1\ndraw shared\n" : "# cclp-rule 1\n");
    for (int kind = 0; kind < CURVES; kind++)
        end = write_curve(end, knots, (CurveKind)kind, merge);
    const Status status = rule_parse(
        &(Text){context, "the tuned rule", {source, (size_t)(end - source)}, 0}, NULL, 0, rule);
    free(source);
    return status;
}

Status sample_knots(Prover *prover, Knots *knots) {
    const int samples = (SAMPLES + knots->pieces - 1) / knots->pieces * knots->pieces;
    TRY(rule_of_knots(prover->context, knots, false, &knots->rule));
    return prover_set_rule(prover, knots->rule, 1.0 / samples);
}
