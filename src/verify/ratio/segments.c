#include "verify/ratio/segments.h"

#include "verify/ratio/bernstein.h"

static size_t coefficient_count(const Segment *segment) {
    return (size_t)2 * segment->features * (segment->degree + 1);
}

/* The piece that holds x itself, or the one just to its right. */
static const ExactPiece *piece_at(const RatioClaim *claim, CurveKind kind, mpq_srcptr x,
                                  bool to_the_right) {
    const ExactPiece *piece = claim->pieces[kind],
                     *last = piece + claim->rule->curves[kind].size - 1;
    while (piece < last && mpq_cmp(x, piece->to) >= 0 &&
           (to_the_right || !piece->includes_to || !mpq_equal(x, piece->to)))
        piece++;
    return piece;
}

static Segment segment_at(const RatioClaim *claim, bool plus, int interval, mpq_srcptr x,
                          bool to_the_right) {
    const ExactPiece *inside = piece_at(claim, plus ? CURVE_PLUS_IN : CURVE_MINUS, x, to_the_right);
    const ExactPiece *outside =
        piece_at(claim, plus ? CURVE_PLUS_OUT : CURVE_MINUS, x, to_the_right);
    mpq_srcptr to = to_the_right ? claim->grid[plus].x[interval + 1] : x;
    if (mpq_cmp(inside->to, to) < 0)
        to = inside->to;
    to = mpq_cmp(outside->to, to) < 0 ? outside->to : to;
    int degree = MAX(MAX(inside->chance.degree, outside->chance.degree) + 3, 3);
    for (const ExactKernel *kernel = claim->dual; !claim->cells && kernel < claim->dual + DUALS;
         kernel++)
        for (int i = 0; i < kernel->order; i++)
            degree = MAX(degree, kernel->functions[plus][interval * kernel->order + i].degree + 2);
    const int features = claim->cells ? FEATURES
                                      : kernel_feature(claim, FREQUENCY_DUAL,
                                                       claim->dual[FREQUENCY_DUAL].order, false);
    return (Segment){plus, interval, degree, features, x, to, &inside->chance, &outside->chance};
}

static bool same_formulas(const Segment *a, const Segment *b) {
    return a->inside == b->inside && a->outside == b->outside;
}

static bool cut_pairs(const RatioClaim *claim, Segments *segments) {
    Segment last[2] = {0};
    for (int plus = 0; plus < 2; plus++)
        for (int interval = 0; interval < claim->grid[plus].intervals; interval++)
            for (mpq_srcptr x = claim->grid[plus].x[interval];; x = last[plus].to) {
                const Segment point = segment_at(claim, plus, interval, x, false),
                              next = segment_at(claim, plus, interval, x, true);
                const bool is_end = mpq_equal(x, claim->grid[plus].x[interval + 1]),
                           is_one = mpq_cmp_ui(x, 1, 1) == 0;
                if (!same_formulas(&point, &last[plus]) &&
                    (is_one || !same_formulas(&point, &next)) && !VECTOR_PUSH(*segments, point))
                    return false;
                if (is_end)
                    break;
                if (!VECTOR_PUSH(*segments, last[plus] = next))
                    return false;
            }
    return true;
}

typedef struct {
    Polynomial y, weight, budget, slack, term; /* weight is 1 + x, and budget is times that */
    Polynomial feature[FEATURES];
    Polynomial diagonal[DUALS]; /* each kernel at the pair and itself */
} Scratch;

static void for_scratch(Scratch *scratch, void (*apply)(Polynomial *)) {
    Polynomial *const named[] = {&scratch->y,          &scratch->weight, &scratch->budget,
                                 &scratch->slack,      &scratch->term,   &scratch->diagonal[0],
                                 &scratch->diagonal[1]};
    for (size_t i = 0; i < COUNT_OF(named); i++)
        apply(named[i]);
    for (int i = 0; i < FEATURES; i++)
        apply(&scratch->feature[i]);
}

_Static_assert(2 * MAX_KERNEL_DEGREE + 3 <= MAX_POLYNOMIAL_DEGREE &&
                   MAX_RULE_DEGREE + 3 <= MAX_POLYNOMIAL_DEGREE,
               "no product below can fail");

static void find_features(const RatioClaim *claim, const Segment *segment, Scratch *s) {
    mpq_t scale;
    mpq_init(scale);
    mpq_set_ui(scale, 2, 1);
    mpq_sub(scale, scale, claim->alpha);
    mpq_div(scale, claim->alpha, scale);
    mpq_mul_2exp(scale, scale, 1);
    polynomial_set(&s->y, 1, -1, 0, 1);
    polynomial_set(&s->weight, 1, 1, 0, 1);
    polynomial_set(&s->term, !segment->plus, !segment->plus, segment->plus ? 2 : -2, 2);
    polynomial_set(&s->budget, 0, 0, 0, 1);
    polynomial_add_scaled(&s->budget, scale, &s->term);
    mpq_clear(scale);

    Polynomial *feature = s->feature;
    polynomial_copy(&feature[FEATURE_ONE], &s->weight);
    polynomial_copy(&feature[FEATURE_LEAN], segment->inside);
    polynomial_add(&feature[FEATURE_LEAN], -1, segment->outside);
    polynomial_copy(&feature[FEATURE_JOIN], &feature[FEATURE_LEAN]);
    polynomial_multiply(&feature[FEATURE_JOIN], &s->y);
    polynomial_add(&feature[FEATURE_JOIN], 1, segment->outside);
    polynomial_multiply(&feature[FEATURE_JOIN], &s->weight);
    polynomial_multiply(&feature[FEATURE_LEAN], &s->weight);
    polynomial_copy(&feature[FEATURE_EITHER], &s->budget);
    polynomial_add(&feature[FEATURE_EITHER], segment->plus ? -1 : 0, &s->weight);
    polynomial_copy(&feature[FEATURE_BOTH], &s->budget);
    polynomial_add(&feature[FEATURE_BOTH], segment->plus ? -2 : 1, &s->weight);
}

static Status require_non_negative(Checker *checker, const Segment *segment, const Polynomial *p,
                                   const char *flaw) {
    double x = 0;
    const BoxVerdict verdict =
        prove_polynomial(checker->context, p, segment->from, segment->to, &x);
    if ((verdict == BOX_NEGATIVE || verdict == BOX_UNDECIDED) && !is_over(checker))
        reject(checker, "%s at a %cedge with x near %.7g", flaw, segment->plus ? '+' : '-', x);
    return check_memory(checker->context, verdict != BOX_NO_MEMORY);
}

static Status check_pairs(Checker *checker, const Segment *segment, Scratch *s) {
    for (int i = 0; i < 4; i++) {
        polynomial_set(&s->term, i % 2, 0, 0, 1);
        polynomial_add(&s->term, i % 2 ? -1 : 1, i < 2 ? segment->inside : segment->outside);
        TRY(require_non_negative(checker, segment, &s->term, "the probability leaves [0, 1]"));
    }
    /* Half the pair's charge, A x y + B, and then half its slack less that, all times 1 + x. */
    polynomial_set(&s->slack, 0, -1, 1, 1);
    polynomial_multiply(&s->slack, &s->diagonal[COVARIANCE_DUAL]);
    polynomial_add(&s->slack, -1, &s->diagonal[FREQUENCY_DUAL]);
    polynomial_multiply(&s->slack, &s->weight);
    polynomial_add(&s->slack, 1, &s->feature[FEATURE_EITHER]);
    polynomial_add(&s->slack, segment->plus ? 1 : -1, &s->feature[FEATURE_JOIN]);
    return require_non_negative(checker, segment, &s->slack,
                                "the inequality for degenerate triangles fails");
}

/* Overwrites `p`. */
static void store_feature(const Segment *segment, int feature, Polynomial *p, const Scratch *s) {
    polynomial_to_bernstein(p, segment->from, segment->to, segment->degree,
                            feature_of(segment, feature, false));
    polynomial_multiply(p, &s->y);
    polynomial_to_bernstein(p, segment->from, segment->to, segment->degree,
                            feature_of(segment, feature, true));
}

static void store_kernel(Checker *checker, const RatioClaim *claim, int dual,
                         const Segment *segment, Scratch *s) {
    const ExactKernel *kernel = &claim->dual[dual];
    const size_t order = (size_t)kernel->order;
    polynomial_set(&s->diagonal[dual], 0, 0, 0, 1);
    if (claim->cells) {
        polynomial_set(&s->term, 1, 0, 0, 1);
        polynomial_add_scaled(&s->diagonal[dual], kernel->matrix[segment->interval * (order + 1)],
                              &s->term);
        return;
    }
    const Polynomial *first = kernel->functions[segment->plus] + segment->interval * order;
    Polynomial *second = &s->slack;
    for (size_t i = 0; i < order && !is_over(checker); i++) {
        polynomial_set(second, 0, 0, 0, 1);
        for (size_t j = 0; j < order; j++)
            polynomial_add_scaled(second, kernel->matrix[i * order + j], &first[j]);
        polynomial_copy(&s->term, second);
        polynomial_multiply(&s->term, &first[i]);
        polynomial_add(&s->diagonal[dual], 1, &s->term);
        for (int is_second = 0; is_second < 2; is_second++) {
            polynomial_copy(&s->term, is_second ? second : &first[i]);
            polynomial_multiply(&s->term, &s->weight);
            store_feature(segment, kernel_feature(claim, dual, (int)i, is_second), &s->term, s);
        }
    }
}

static Status find_thresholds(Context *context, Segment *segment, Scratch *s) {
    segment->thresholds = calloc(2, sizeof *segment->thresholds);
    TRY(check_memory(context, segment->thresholds));
    for (int in_set = 0; in_set < 2; in_set++) {
        Threshold *threshold = &segment->thresholds[in_set];
        polynomial_init(&threshold->curve);
        mpq_inits(threshold->least, threshold->most, NULL);
        polynomial_set(&threshold->curve, in_set, 0, 0, 1);
        polynomial_add(&threshold->curve, in_set ? -1 : 1,
                       in_set ? segment->inside : segment->outside);

        Polynomial *overrule = &s->feature[FEATURE_OVERRULE + in_set],
                   *obey = &s->feature[FEATURE_OBEY + in_set];
        polynomial_copy(overrule, &threshold->curve);
        polynomial_multiply(overrule, &s->weight);
        polynomial_copy(obey, &s->weight);
        polynomial_add(obey, -1, overrule);

        /* The values lie among the Bernstein coefficients. The feature's own room holds them. */
        mpq_t *values = feature_of(segment, FEATURE_OVERRULE + in_set, false);
        polynomial_to_bernstein(&threshold->curve, segment->from, segment->to, segment->degree,
                                values);
        for (int i = 0; i <= segment->degree; i++) {
            if (i == 0 || mpq_cmp(values[i], threshold->least) < 0)
                mpq_set(threshold->least, values[i]);
            if (i == 0 || mpq_cmp(values[i], threshold->most) > 0)
                mpq_set(threshold->most, values[i]);
        }
    }
    return CCLP_OK;
}

static Status prepare(Checker *checker, const RatioClaim *claim, Segment *segment, Scratch *s) {
    segment->coefficients = rationals_new(coefficient_count(segment));
    TRY(check_memory(checker->context, segment->coefficients));
    find_features(claim, segment, s);
    for (int dual = 0; dual < DUALS; dual++)
        store_kernel(checker, claim, dual, segment, s);
    TRY(check_pairs(checker, segment, s));
    const bool shares_draw = segment->plus && claim->rule->shares_draw;
    if (shares_draw)
        TRY(find_thresholds(checker->context, segment, s));
    for (int feature = 0; feature < (shares_draw ? FEATURES : FEATURE_OVERRULE); feature++)
        store_feature(segment, feature, &s->feature[feature], s);
    clear_denominators(checker->context, segment->coefficients, coefficient_count(segment));
    return CCLP_OK;
}

Status make_segments(Checker *checker, const RatioClaim *claim, Segments *segments) {
    TRY(check_memory(checker->context, cut_pairs(claim, segments)));
    atomic_bool has_memory = true;
#pragma omp parallel for num_threads(thread_count(checker->context)) schedule(dynamic)
    for (size_t i = 0; i < segments->size; i++) {
        Scratch scratch;
        for_scratch(&scratch, polynomial_init);
        if (has_memory && !is_over(checker) &&
            prepare(checker, claim, &segments->data[i], &scratch) != CCLP_OK)
            has_memory = false;
        for_scratch(&scratch, polynomial_clear);
    }
    return check_memory(checker->context, has_memory);
}

void free_segments(Segments *segments) {
    for (size_t at = 0; at < segments->size; at++) {
        Segment *segment = &segments->data[at];
        rationals_free(segment->coefficients, coefficient_count(segment));
        for (int i = 0; segment->thresholds && i < 2; i++) {
            polynomial_clear(&segment->thresholds[i].curve);
            mpq_clears(segment->thresholds[i].least, segment->thresholds[i].most, NULL);
        }
        free(segment->thresholds);
    }
    VECTOR_FREE(*segments);
}
