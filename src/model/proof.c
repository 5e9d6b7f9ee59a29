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

Proof *proof_copy_leaf(const Proof *leaf, int32_t n) {
    Proof *copy = proof_new(n);
    if (!copy || !sets_append(&copy->stars, &leaf->stars, NULL)) {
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
    free(proof->dual);
    free(proof);
}
