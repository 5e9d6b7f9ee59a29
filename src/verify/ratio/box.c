#include "verify/ratio/box.h"

mpz_t *integers_new(size_t count) {
    mpz_t *numbers = calloc(count + 1, sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++)
        mpz_init(numbers[i]);
    return numbers;
}

void integers_free(mpz_t *numbers, size_t count) {
    for (size_t i = 0; numbers && i < count; i++)
        mpz_clear(numbers[i]);
    free(numbers);
}

bool box_allocate(Box *box) {
    box->count = (size_t)(box->degree[0] + 1) * (box->degree[1] + 1) * (box->degree[2] + 1);
    box->coefficients = integers_new(box->count);
    return box->coefficients;
}

void box_free(Box *box) {
    integers_free(box->coefficients, box->count);
    box->coefficients = NULL;
}
