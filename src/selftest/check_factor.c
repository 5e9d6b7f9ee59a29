#include "selftest/selftest.h"

#include "base/random.h"

#include <math.h>

enum { ORDER = 45, RANK = 37, STEPS = 2 }; /* no multiples of a batch or a warp */
static const double TOLERANCE = 1e-4;

FactorStep sample_factor(uint64_t seed, int32_t order, int32_t rank, Arena *arena) {
    const FactorStep step = {.order = order,
                             .rank = rank,
                             .targets = ARENA_NEW(arena, float, (size_t)order *order),
                             .factor = ARENA_NEW(arena, float, (size_t)order *rank)};
    Random random = random_stream(seed, 0, 0);
    for (int32_t i = 0; !arena->failed && i < order; i++) {
        for (int32_t j = 0; j <= i; j++)
            step.targets[i * order + j] = step.targets[j * order + i] =
                i == j || random_below(&random, 4) == 0 ? NO_PAIR_TARGET
                                                        : (float)(2 * random_unit(&random) - 0.8);
        for (int32_t j = 0; j < rank; j++)
            step.factor[i * rank + j] = (float)((random_unit(&random) - 0.5) / sqrt(rank));
    }
    return step;
}

/* It keeps the targets without L L', and so shares none of the operation's bookkeeping. */
typedef struct {
    double bare[ORDER][ORDER], factor[ORDER][RANK];
    bool is_ambiguous; /* a target was so near 0 that rounding may decide whether it counts */
} Reference;

static double dot(const double *a, const double *b) {
    double sum = 0;
    for (int j = 0; j < RANK; j++)
        sum += a[j] * b[j];
    return sum;
}

static void search_line(Reference *reference, int i, double *row) {
    double y[ORDER], gradient[RANK], slopes = 0;
    memcpy(gradient, row, sizeof gradient);
    for (int other = 0; other < ORDER; other++) {
        y[other] = reference->bare[i][other] + dot(row, reference->factor[other]);
        reference->is_ambiguous |= fabs(y[other]) < TOLERANCE / 10;
        for (int j = 0; j < RANK; j++)
            gradient[j] += MIN(MAX(y[other], 0), 1) * reference->factor[other][j];
    }
    for (int other = 0; other < ORDER; other++)
        slopes += y[other] > 0 ? pow(dot(gradient, reference->factor[other]), 2) : 0;
    const double length = length_of_descent((float)dot(gradient, gradient), (float)slopes);
    for (int j = 0; j < RANK; j++)
        row[j] -= length * gradient[j];
}

/* Starts from `step`, and takes all its steps. */
static void run_reference(const FactorStep *step, Reference *reference) {
    double stepped[ORDER][RANK];
    reference->is_ambiguous = false;
    for (int at = 0; at < ORDER * RANK; at++)
        stepped[at / RANK][at % RANK] = reference->factor[at / RANK][at % RANK] = step->factor[at];
    for (int i = 0; i < ORDER; i++)
        for (int j = 0; j < ORDER; j++)
            reference->bare[i][j] = step->targets[i * ORDER + j] - dot(stepped[i], stepped[j]);
    for (int batch = 0; batch < STEPS * FACTOR_BATCHES; batch++) {
        for (int i = batch % FACTOR_BATCHES; i < ORDER; i += FACTOR_BATCHES)
            for (int search = 0; search < LINE_SEARCHES; search++)
                search_line(reference, i, stepped[i]);
        memcpy(reference->factor, stepped, sizeof stepped);
    }
}

static bool agrees(const FactorStep *step, const Reference *reference) {
    bool same = true;
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < RANK; j++)
            same &= fabs(step->factor[i * RANK + j] - reference->factor[i][j]) < TOLERANCE;
        for (int j = 0; j < ORDER; j++)
            same &= fabs(step->targets[i * ORDER + j] - reference->bare[i][j] -
                         dot(reference->factor[i], reference->factor[j])) < TOLERANCE ||
                    (step->targets[i * ORDER + j] == NO_PAIR_TARGET &&
                     reference->bare[i][j] == NO_PAIR_TARGET);
    }
    return same;
}

Status compare_factor_steps(Context *context, Backend *backend, const char **mismatch) {
    SCOPED(arena_free) Arena arena = {0};
    Reference *reference = ARENA_NEW(&arena, Reference, 1);
    FactorStep step;
    uint64_t seed = (uint64_t)context->options.seed;
    do {
        step = sample_factor(seed++, ORDER, RANK, &arena);
        if (!arena.failed)
            run_reference(&step, reference);
    } while (!arena.failed && reference->is_ambiguous);
    Status status = check_memory(context, !arena.failed);
    step.upload = new_upload(backend);
    for (int i = 0; status == CCLP_OK && i < STEPS; i++)
        status = RUN_ON(context, backend, step_on_factor, &step);
    if (status == CCLP_OK && !agrees(&step, reference))
        *mismatch = "steps on a factor";
    return status;
}
