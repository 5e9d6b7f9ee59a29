/* Small random graphs, and answers by brute force that share no code with the product. */
#pragma once

#include "api/result.h"
#include "base/random.h"
#include "model/instance.h"
#include "verify/bound/numbers.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#undef fail
#include <cmocka.h>

enum { SMALL = 64 };

typedef struct {
    int n;
    bool plus[SMALL][SMALL];
} Small;

#define OK(call) assert_int_equal(call, CCLP_OK)
#define assert_near(a, b, tolerance) assert_true(fabs((double)(a) - (double)(b)) <= (tolerance))
/* Defines a test, and registers it with the main() of support.c, so that none can be forgotten. */
#define TEST(name)                                                                                 \
    static void name(void **state);                                                                \
    __attribute__((constructor)) static void register_##name(void) {                               \
        register_test((struct CMUnitTest)cmocka_unit_test(name));                                  \
    }                                                                                              \
    static void name(void **state __attribute__((unused)))
void register_test(struct CMUnitTest test);

Context *new_context(void);
void set_number(Context *context, const char *option, double value);
/* Makes the context's jobs stop at their `*checks`-th look at the clock. */
void stop_after(Context *context, atomic_long *checks);

static inline void push(Numbers *numbers, int64_t value) {
    assert_true(VECTOR_PUSH(*numbers, value));
}

/* By turns G(n, p), noisy clusters, a graph with twins, and a line graph. */
Small random_small(uint32_t seed, int n);
Small small_of(const Graph *graph);
cclp_graph *to_graph(Context *context, const Small *small);
/* A feasible z of random overlapping sets. */
cclp_solution *random_solution(uint32_t seed, int n, int sets);

int plus_edges(const Small *small);
int mask_gain(const Small *small, uint32_t mask);
int labels_cost(const Small *small, const int32_t *labels);
/* best[mask] is the largest gain of a clustering of those vertices. The caller frees it. */
int *best_gains(const Small *small);
int brute_force_optimum(const Small *small);
/* The total weight of the sets that hold u, v and w, which need not differ. */
double weight_together(const SetList *z, int u, int v, int w);
/* The cluster LP over the sets whose masks are `allowed`, or over all if that is NULL. */
double value_by_enumeration(const Small *small, const bool *allowed);
/* Asserts that z is feasible too. */
void assert_solution_has_value(const Small *small, const SetList *z, double value);
