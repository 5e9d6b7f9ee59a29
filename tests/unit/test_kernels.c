/* The search for kernels: its basis, and its witnesses. */
#include "analysis/pointwise/witnesses.h"
#include "model/named_rules.h"
#include "support.h"

enum { SAMPLES = 37 };

typedef struct {
    Prover prover;
    Rule *rule;
} Fixture;

/* The kernels are arbitrary symmetric matrices. */
static Fixture start(void) {
    Fixture fixture = {{new_context(), .knot_choice = REFINED_KNOTS}};
    Prover *prover = &fixture.prover;
    OK(rule_named(prover->context, "pivot-1.34", &fixture.rule));
    OK(prover_set_rule(prover, fixture.rule, 0.05));
    OK(start_basis(prover, 2));
    for (int dual = 0; dual < DUALS; dual++)
        for (int32_t order = prover->order[dual], i = 0; i < order * order; i++)
            prover->matrix[dual][i] =
                (double)(scramble((uint64_t)(i / order + 1) * (i % order + 1)) % 100) / 1000;
    return fixture;
}

static void finish(Fixture *fixture) {
    cclp_context_free(fixture->prover.context);
    prover_free(&fixture->prover);
    rule_free(fixture->rule);
}

static Witness triangle(const Prover *prover, double a, double b, double c) {
    return (Witness){{point_of_pair(prover, true, a), point_of_pair(prover, true, b),
                      point_of_pair(prover, false, c)},
                     3,
                     .weight = 1};
}

TEST(knots_go_where_triangles_bind_and_leave_the_kernels_alone) {
    Fixture fixture = start();
    Prover *prover = &fixture.prover;
    const Witness binding = triangle(prover, 0.465, 0.535, 0.91);
    assert_true(VECTOR_PUSH(prover->witnesses, binding));
    double before[DUALS][SAMPLES * SAMPLES], after[SAMPLES * SAMPLES];
    for (int dual = 0; dual < DUALS; dual++)
        sample_kernel(prover, dual, true, false, SAMPLES, before[dual]);
    const int32_t order = prover->order[0],
                  piece = prover->piece_of_band.data[binding.point[0].band];
    bool is_refined = false;
    OK(refine_basis(prover, &is_refined));
    assert_true(is_refined && prover->order[0] > order);
    assert_int_equal(prover->piece_of_band.data[point_of_pair(prover, true, 0.41).band], piece);
    assert_true(prover->piece_of_band.data[binding.point[1].band] > piece);
    for (int dual = 0; dual < DUALS; dual++) {
        sample_kernel(prover, dual, true, false, SAMPLES, after);
        for (int i = 0; i < SAMPLES * SAMPLES; i++)
            assert_near(after[i], before[dual][i], 1e-12);
    }
    finish(&fixture);
}

TEST(a_triangle_that_is_fed_back_climbs_and_stays_feasible) {
    Fixture fixture = start();
    Prover *prover = &fixture.prover;
    const Witness given = triangle(prover, 0.41, 0.56, 0.91);
    OK(add_witness_near(prover, given));
    assert_int_equal(prover->witnesses.size, 1);
    const Witness *kept = prover->witnesses.data;
    assert_true(needed_scale(prover, kept) > needed_scale(prover, &given));
    assert_true(kept->point[2].x <= kept->point[0].x + kept->point[1].x + 1e-9);
    finish(&fixture);
}
