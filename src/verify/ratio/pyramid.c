#include "verify/ratio/pyramid.h"

/* The coefficient of s^k is (n choose k) times the k-th difference of the Bernstein ones. */
static void line_to_powers(mpz_t *line, int degree, size_t stride, mpz_t factor) {
    for (int k = 1; k <= degree; k++)
        for (int i = degree; i >= k; i--)
            mpz_sub(line[i * stride], line[i * stride], line[(i - 1) * stride]);
    for (int k = 0; k <= degree; k++) {
        mpz_bin_uiui(factor, degree, k);
        mpz_mul(line[k * stride], line[k * stride], factor);
    }
}

/* The inverse, times n! to stay in integers. */
static void line_to_bernstein(mpz_t *line, int degree, size_t stride, mpz_t factor) {
    for (int k = 0; k <= degree; k++) {
        mpz_fac_ui(factor, k);
        mpz_mul(line[k * stride], line[k * stride], factor);
        mpz_fac_ui(factor, degree - k);
        mpz_mul(line[k * stride], line[k * stride], factor);
    }
    for (int k = degree; k >= 1; k--)
        for (int i = k; i <= degree; i++)
            mpz_add(line[i * stride], line[i * stride], line[(i - 1) * stride]);
}

static void change_basis(Box *box, void (*change_line)(mpz_t *, int, size_t, mpz_t)) {
    mpz_t factor;
    mpz_init(factor);
    for (int axis = 0; axis < AXES; axis++)
        for (size_t start = 0; start < box->count; start++)
            if (index_on(box, start, axis) == 0)
                change_line(box->coefficients + start, box->degree[axis], axis_stride(box, axis),
                            factor);
    mpz_clear(factor);
}

static int total_degree(const Box *box, size_t index) {
    return index_on(box, index, 0) + index_on(box, index, 1) + index_on(box, index, 2);
}

/* A term's power of r is its total degree, less the least that any term has. */
static void substitute(const Box *powers, int tall, Box *pyramid) {
    int least = pyramid->degree[tall];
    for (size_t i = 0; i < powers->count; i++)
        if (mpz_sgn(powers->coefficients[i]) != 0)
            least = MIN(least, total_degree(powers, i));
    for (size_t i = 0; i < powers->count; i++) {
        if (total_degree(powers, i) < least)
            continue;
        size_t place = 0;
        for (int axis = 0; axis < AXES; axis++)
            place += axis_stride(pyramid, axis) *
                     (axis == tall ? total_degree(powers, i) - least : index_on(powers, i, axis));
        mpz_set(pyramid->coefficients[place], powers->coefficients[i]);
    }
}

bool open_pyramid(const Box *box, int tall, Box *pyramid) {
    Box powers = *box;
    *pyramid = *box;
    pyramid->degree[tall] = box->degree[0] + box->degree[1] + box->degree[2];
    bool allocated = box_allocate(&powers);
    allocated &= box_allocate(pyramid);
    if (allocated) {
        for (size_t i = 0; i < box->count; i++)
            mpz_set(powers.coefficients[i], box->coefficients[i]);
        change_basis(&powers, line_to_powers);
        substitute(&powers, tall, pyramid);
        change_basis(pyramid, line_to_bernstein);
    }
    box_free(&powers);
    return allocated;
}
