/* Checks that every feasible triangle has
 *     budget - cost >= 2 * sum over its three pivots of (A(a, b) * covariance + B(a, b)),
 * where a and b are the pivot's two pairs. In a certificate of cells, only their intervals count.
 */
#include "verify/ratio/ratio.h"

#include "verify/ratio/slack.h"

#include <omp.h>

enum { FACES = 7 };

static Face make_face(int number) {
    Face face = {0};
    if (number == FACES - 1) {
        for (; face.constraint_count < AXES; face.constraint_count++) {
            face.constraints[face.constraint_count] = (Constraint){-1, {1, 1, 1}};
            face.constraints[face.constraint_count].slope[face.constraint_count] = 0;
        }
        return face;
    }
    const int longest = number % AXES;
    const bool is_upper = number < AXES;
    Constraint triangle = {0, {1, 1, 1}}, overlap = {1, {-1, -1, -1}, true};
    triangle.slope[longest] = -1;
    overlap.slope[longest] = 0;
    face.constraints[face.constraint_count++] = triangle;
    for (int other = 0; other < AXES; other++) {
        face.slope[other] = (other == longest) == is_upper;
        if (other == longest)
            continue;
        Constraint *order = &face.constraints[face.constraint_count++];
        *order = (Constraint){.strict = other > longest};
        order->slope[longest] = 1;
        order->slope[other] = -1;
    }
    if (!is_upper) {
        face.constant = -1;
        face.constraints[face.constraint_count++] = overlap;
    }
    return face;
}

enum { MAX_SET_CASES = 4 * AXES };

static const Threshold *threshold_of(const Builder *builder, const SetCase *set_case, int pair) {
    return &builder->segment[set_case->axis[pair]]->thresholds[set_case->in_set[pair]];
}

/* Adds the cases in which one threshold is the lesser on the whole box, and lists the others. */
static int add_ordered_cases(Builder *builder, const Face *face, SetCase open[MAX_SET_CASES]) {
    int count = 0;
    for (int number = 0; number < MAX_SET_CASES; number++) {
        const int opposite = number / 4;
        const SetCase set_case = {
            opposite, {(opposite + 1) % AXES, (opposite + 2) % AXES}, {number % 2, number / 2 % 2}};
        if (!builder->segment[set_case.axis[0]]->thresholds ||
            !builder->segment[set_case.axis[1]]->thresholds)
            continue;
        const Threshold *first = threshold_of(builder, &set_case, 0),
                        *second = threshold_of(builder, &set_case, 1);
        if (first->curve.degree < 0 || second->curve.degree < 0)
            continue; /* a threshold of 0 is the lesser, and adds nothing */
        if (mpq_cmp(first->most, second->least) <= 0)
            add_sharing(builder, face, &set_case, 0);
        else if (mpq_cmp(second->most, first->least) <= 0)
            add_sharing(builder, face, &set_case, 1);
        else
            open[count++] = set_case;
    }
    return count;
}

/* Proves the box in both orders of each open case's thresholds, each where that order holds. */
static BoxVerdict prove_orders(Context *context, Builder *builder, Face *face, const SetCase *open,
                               int count, double x[AXES]) {
    Box *box = &builder->box;
    box->constraint_count = face->constraint_count;
    if (count == 0)
        return prove_box(context, box, x);
    const Box before = *box;
    Constraint *order = &face->constraints[face->constraint_count++];
    BoxVerdict verdict = BOX_PROVED;
    for (int lower = 0; lower < 2 && verdict == BOX_PROVED; lower++) {
        *order = (Constraint){.strict = lower};
        for (int pair = 0; pair < 2; pair++) {
            order->slope[open->axis[pair]] = pair == lower ? -1 : 1;
            order->curve[open->axis[pair]] = &threshold_of(builder, open, pair)->curve;
        }
        verdict = box_allocate(box) ? BOX_UNDECIDED : BOX_NO_MEMORY;
        if (box->coefficients && !should_stop(context)) {
            for (size_t i = 0; i < box->count; i++)
                mpz_set(box->coefficients[i], before.coefficients[i]);
            add_sharing(builder, face, open, lower);
            verdict = prove_orders(context, builder, face, open + 1, count - 1, x);
        }
        box_free(box);
    }
    face->constraint_count--;
    *box = before;
    return verdict;
}

static BoxVerdict check_face(Checker *checker, Builder *builder, Face *face) {
    const Segment *const *segment = builder->segment;
    Box *box = &builder->box;
    *box = (Box){.constraints = face->constraints, .constraint_count = face->constraint_count};
    for (int axis = 0; axis < AXES; axis++) {
        box->degree[axis] = segment[axis]->degree;
        box->from[axis] = segment[axis]->from;
        box->to[axis] = segment[axis]->to;
    }
    if (box_is_excluded(box))
        return BOX_PROVED;
    if (!box_allocate(box))
        return BOX_NO_MEMORY;
    add_independent_slack(builder, face);
    SetCase open[MAX_SET_CASES];
    const int count = add_ordered_cases(builder, face, open);
    double x[AXES] = {0};
    const BoxVerdict verdict = prove_orders(checker->context, builder, face, open, count, x);
    box_free(box);
#pragma omp critical(cclp_ratio_fault)
    if ((verdict == BOX_NEGATIVE || verdict == BOX_UNDECIDED) && !is_over(checker)) {
        checker->fault.sides = AXES;
        for (int axis = 0; axis < AXES; axis++) {
            checker->fault.plus[axis] = segment[axis]->plus;
            checker->fault.x[axis] = x[axis];
        }
        reject(checker, "the inequality %s at the %c%c%c triangle x = (%.7g, %.7g, %.7g)",
               verdict == BOX_NEGATIVE ? "fails" : "could not be established",
               "-+"[segment[0]->plus], "-+"[segment[1]->plus], "-+"[segment[2]->plus], x[0], x[1],
               x[2]);
    }
    return verdict;
}

static Status check_triangles(Checker *checker, const RatioClaim *claim, const Segments *segments,
                              mpq_t *whole_duals) {
    const int64_t count = (int64_t)segments->size;
    const double triples = (double)(count * (count + 1) * (count + 2)) / 6;
    atomic_int outcome = BOX_PROVED;
    atomic_long done = 0;
#pragma omp parallel for num_threads(thread_count(checker->context)) schedule(dynamic) collapse(2)
    for (int64_t first = 0; first < count; first++)
        for (int64_t second = 0; second < count; second++) {
            Builder builder = {
                claim, whole_duals, {segments->data + first, segments->data + second}};
            mpz_inits(builder.weight, builder.outer, builder.inner, NULL);
            for (int64_t third = second; first <= second && third < count && outcome == BOX_PROVED;
                 third++) {
                builder.segment[2] = segments->data + third;
                const long started = done++;
                if (omp_get_thread_num() == 0)
                    report_progress(
                        checker->context, "checking the ratio %.5f exactly: %d%% of the triangles",
                        mpq_get_d(claim->alpha), (int)(100 * (double)started / triples));
                for (int number = 0; number < FACES && !is_over(checker); number++) {
                    Face face = make_face(number);
                    const BoxVerdict verdict = check_face(checker, &builder, &face);
                    if (verdict != BOX_PROVED)
                        outcome = (int)verdict;
                }
            }
            mpz_clears(builder.weight, builder.outer, builder.inner, NULL);
            if (is_over(checker))
                outcome = BOX_UNDECIDED;
        }
    return check_memory(checker->context, outcome != BOX_NO_MEMORY || checker->flaw[0]);
}

/* Every ascending triple of intervals that holds a feasible triangle must be listed. */
static Status check_cover(Checker *checker, const RatioClaim *claim) {
    const int order = claim->grid[0].intervals;
    mpq_t *x = claim->grid[0].x;
    bool *listed = calloc((size_t)order * order * order, sizeof *listed);
    TRY(check_memory(checker->context, listed));
    Status status = CCLP_OK;
    for (size_t c = 0; status == CCLP_OK && c < json_array_size(claim->cells); c++) {
        json_int_t i = 0, j = 0, k = 0;
        if (json_unpack(json_array_get(claim->cells, c), "[III!]", &i, &j, &k) != 0 || i < 0 ||
            i > j || j > k || k >= order)
            status = malformed(checker, "cells", "ascending triples of interval numbers");
        else
            listed[(i * order + j) * order + k] = true;
    }
    mpq_t reach;
    mpq_init(reach);
    for (int i = 0; i < order; i++)
        for (int j = i; j < order; j++) {
            mpq_add(reach, x[i + 1], x[j + 1]);
            for (int k = j; k < order && mpq_cmp(x[k], reach) <= 0; k++)
                if (!listed[(i * order + j) * order + k])
                    reject(checker,
                           "no cell covers the feasible triangles of intervals (%d, %d, %d)", i, j,
                           k);
        }
    mpq_clear(reach);
    free(listed);
    return status;
}

static Status check_claim(Checker *checker, const RatioClaim *claim, Segments *segments) {
    if (claim->cells)
        TRY(check_cover(checker, claim));
    if (!checker->flaw[0])
        TRY(make_segments(checker, claim, segments));
    if (checker->flaw[0])
        return CCLP_OK;
    const size_t area = claim->cells ? (size_t)claim->dual[0].order * claim->dual[0].order : 0,
                 count = DUALS * area + 1;
    mpq_t *whole_duals = rationals_new(count);
    TRY(check_memory(checker->context, whole_duals));
    for (size_t i = 0; i < DUALS * area; i++)
        mpq_set(whole_duals[1 + i], claim->dual[i / area].matrix[i % area]);
    mpq_set_ui(whole_duals[0], 1, 1);
    clear_denominators(checker->context, whole_duals, count);
    const Status status = check_triangles(checker, claim, segments, whole_duals);
    rationals_free(whole_duals, count);
    return status;
}

Status check_ratio(Checker *checker, const json_t *certificate) {
    RatioClaim claim;
    Segments segments = {0};
    Status status = ratio_claim_read(checker, certificate, &claim);
    if (status == CCLP_OK)
        status = check_claim(checker, &claim, &segments);
    (void)is_over(checker); /* a step that was stopped has proved nothing */
    free_segments(&segments);
    ratio_claim_free(&claim);
    return status;
}
