/* Reads the grids and the kernels of a ratio's certificate, and checks that the kernels are PSD. */
#include "verify/ratio/kernel_claim.h"

static const char *const SIGN_KEYS[2] = {"minus", "plus"};

static bool read_row(const json_t *row, mpq_t *numbers, size_t count) {
    bool parsed = json_array_size(row) == count;
    for (size_t i = 0; parsed && i < count; i++)
        parsed = parse_rational(json_array_get(row, i), numbers[i]);
    return parsed;
}

static Status read_matrix(Checker *checker, const json_t *rows, const char *key,
                          ExactKernel *kernel) {
    const size_t order = (size_t)kernel->order;
    kernel->matrix = rationals_new(order * order);
    TRY(check_memory(checker->context, kernel->matrix));
    bool parsed = json_array_size(rows) == order;
    for (size_t i = 0; parsed && i < order; i++)
        parsed = read_row(json_array_get(rows, i), kernel->matrix + i * order, order);
    if (!parsed)
        return malformed(
            checker, key,
            "a square matrix of exact numbers, with a row for each interval or function");
    mpq_t *copy = rationals_new(order * order);
    TRY(check_memory(checker->context, copy));
    for (size_t i = 0; i < order * order; i++)
        mpq_set(copy[i], kernel->matrix[i]);
    if (!is_positive_semidefinite(checker->context, copy, kernel->order) && !is_over(checker))
        reject(checker, "%s is not symmetric and positive semidefinite", key);
    rationals_free(copy, order * order);
    return CCLP_OK;
}

static Status read_grid(Checker *checker, const json_t *points, ExactGrid *grid) {
    const size_t count = json_array_size(points);
    if (count < 2 || count > MAX_CLAIM_INTERVALS + 1)
        return malformed(checker, "grid", "2 to 101 breakpoints");
    grid->intervals = (int)count - 1;
    grid->x = rationals_new(count);
    TRY(check_memory(checker->context, grid->x));
    if (!read_row(points, grid->x, count))
        return malformed(checker, "grid", "exact numbers in strings");
    bool ascends = mpq_sgn(grid->x[0]) == 0 && mpq_cmp_ui(grid->x[count - 1], 1, 1) == 0;
    for (size_t i = 1; i < count; i++)
        ascends &= mpq_cmp(grid->x[i - 1], grid->x[i]) < 0;
    if (!ascends)
        reject(checker, "the grid does not ascend from 0 to 1");
    return CCLP_OK;
}

static Status read_functions(Checker *checker, const json_t *functions, int plus,
                             const ExactGrid *grid, ExactKernel *kernel) {
    const int count = grid->intervals * kernel->order;
    Polynomial *pieces = kernel->functions[plus] = calloc((size_t)count + 1, sizeof *pieces);
    TRY(check_memory(checker->context, pieces));
    for (int i = 0; i < count; i++)
        polynomial_init(&pieces[i]);
    mpq_t *numbers = rationals_new(MAX_KERNEL_DEGREE + 1);
    TRY(check_memory(checker->context, numbers));
    bool parsed = true;
    for (int i = 0; parsed && i < count; i++) {
        const int interval = i / kernel->order;
        const json_t *rows = json_object_get(json_array_get(functions, i % kernel->order),
                                             SIGN_KEYS[plus]),
                     *row = json_array_get(rows, interval);
        const size_t size = json_array_size(row);
        parsed = (int)json_array_size(rows) == grid->intervals && size >= 1 &&
                 size <= MAX_KERNEL_DEGREE + 1 && read_row(row, numbers, size);
        if (parsed && !is_over(checker))
            polynomial_from_bernstein(&pieces[i], numbers, (int)size - 1, grid->x[interval],
                                      grid->x[interval + 1]);
    }
    rationals_free(numbers, MAX_KERNEL_DEGREE + 1);
    return parsed ? CCLP_OK
                  : malformed(checker, "functions",
                              "for each sign and interval, 1 to 13 exact Bernstein coefficients");
}

static Status read_pointwise(Checker *checker, const json_t *certificate, const char *key,
                             const ExactGrid grid[2], ExactKernel *kernel) {
    const json_t *object = json_object_get(certificate, key),
                 *functions = json_object_get(object, "functions");
    if (object && (!json_is_array(functions) || json_array_size(functions) > MAX_KERNEL_ORDER))
        return malformed(checker, key, "an object with a matrix and up to 100 functions");
    kernel->order = (int)json_array_size(functions);
    TRY(read_matrix(checker, json_object_get(object, "matrix"), key, kernel));
    for (int plus = 0; plus < 2; plus++)
        TRY(read_functions(checker, functions, plus, &grid[plus], kernel));
    return CCLP_OK;
}

Status read_kernels(Checker *checker, const json_t *certificate, RatioClaim *claim) {
    const json_t *grid = json_object_get(certificate, "grid");
    const bool is_pointwise = has_format(certificate, POINTWISE_FORMAT, 1);
    if (!is_pointwise && !json_is_array(claim->cells = json_object_get(certificate, "cells")))
        return malformed(checker, "cells", "an array");
    for (int plus = 0; plus < 2; plus++)
        TRY(read_grid(checker, is_pointwise ? json_object_get(grid, SIGN_KEYS[plus]) : grid,
                      &claim->grid[plus]));
    for (int dual = 0; dual < DUALS; dual++) {
        const char *key = dual == COVARIANCE_DUAL ? "covariance_dual" : "frequency_dual";
        claim->dual[dual].order = is_pointwise ? 0 : claim->grid[0].intervals;
        TRY(is_pointwise
                ? read_pointwise(checker, certificate, key, claim->grid, &claim->dual[dual])
                : read_matrix(checker, json_object_get(certificate, key), key, &claim->dual[dual]));
    }
    return CCLP_OK;
}

void free_kernels(RatioClaim *claim) {
    for (ExactKernel *kernel = claim->dual; kernel < claim->dual + DUALS; kernel++) {
        rationals_free(kernel->matrix, (size_t)kernel->order * kernel->order);
        for (int plus = 0; plus < 2; plus++) {
            for (int i = 0;
                 kernel->functions[plus] && i < claim->grid[plus].intervals * kernel->order; i++)
                polynomial_clear(&kernel->functions[plus][i]);
            free(kernel->functions[plus]);
        }
    }
    for (int plus = 0; plus < 2; plus++)
        rationals_free(claim->grid[plus].x, (size_t)claim->grid[plus].intervals + 1);
}
