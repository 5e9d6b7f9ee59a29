#include "model/proof.h"

#include <string.h>

Proof *proof_new(int32_t n) {
    Proof *proof = calloc(1, sizeof *proof);
    if (proof && !(proof->dual = calloc((size_t)n + 1, sizeof *proof->dual))) {
        free(proof);
        return NULL;
    }
    return proof;
}

bool copy_numbers(IntVector *copy, const IntVector *numbers) {
    if (!VECTOR_RESERVE(*copy, numbers->size))
        return false;
    for (copy->size = 0; copy->size < numbers->size; copy->size++)
        copy->data[copy->size] = numbers->data[copy->size];
    return true;
}

Proof *proof_copy_leaf(const Proof *leaf, int32_t n) {
    Proof *copy = proof_new(n);
    if (!copy || !sets_append(&copy->stars, &leaf->stars, NULL) ||
        !copy_numbers(&copy->factor, &leaf->factor) ||
        !copy_numbers(&copy->ellipsoid, &leaf->ellipsoid)) {
        proof_free(copy);
        return NULL;
    }
    memcpy(copy->dual, leaf->dual, (size_t)n * sizeof *copy->dual);
    copy->core = leaf->core;
    return copy;
}

Proof *proof_copy(const Proof *proof, int32_t n) {
    if (proof->dual)
        return proof_copy_leaf(proof, n);
    Proof *copy = malloc(sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *proof;
    copy->together = proof_copy(proof->together, n - 1);
    copy->apart = proof_copy(proof->apart, n);
    if (copy->together && copy->apart)
        return copy;
    proof_free(copy);
    return NULL;
}

void proof_free(Proof *proof) {
    if (!proof)
        return;
    proof_free(proof->together);
    proof_free(proof->apart);
    sets_free(&proof->stars);
    VECTOR_FREE(proof->factor);
    VECTOR_FREE(proof->ellipsoid);
    free(proof->dual);
    free(proof);
}
