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
    if ((copy->size = numbers->size))
        memcpy(copy->data, numbers->data, numbers->size * sizeof *numbers->data);
    return true;
}

Proof *proof_copy_leaf(const Proof *leaf, int32_t n) {
    Proof *copy = proof_new(n);
    if (!copy || !sets_append(&copy->stars, &leaf->stars, NULL) ||
        !sets_append(&copy->cuts, &leaf->cuts, NULL) ||
        !copy_numbers(&copy->factor.vertices, &leaf->factor.vertices) ||
        !copy_numbers(&copy->factor.entries, &leaf->factor.entries) ||
        !copy_numbers(&copy->ellipsoid, &leaf->ellipsoid) ||
        !copy_numbers(&copy->hubs, &leaf->hubs)) {
        proof_free(copy);
        return NULL;
    }
    memcpy(copy->dual, leaf->dual, (size_t)n * sizeof *copy->dual);
    copy->core = leaf->core;
    return copy;
}

static Proof *copy_regions(const Proof *proof) {
    Proof *copy = calloc(1, sizeof *copy);
    bool allocated = copy && copy_numbers(&copy->region_of, &proof->region_of) &&
                     VECTOR_RESERVE(copy->regions, proof->regions.size);
    for (size_t i = 0; allocated && i < proof->regions.size; i++) {
        RegionProof region = proof->regions.data[i];
        allocated = (region.proof = proof_copy(region.proof, region.size));
        copy->regions.data[copy->regions.size++] = region;
    }
    if (allocated)
        return copy;
    proof_free(copy);
    return NULL;
}

Proof *proof_copy(const Proof *proof, int32_t n) {
    if (proof->region_of.size)
        return copy_regions(proof);
    if (proof->dual)
        return proof_copy_leaf(proof, n);
    Proof *copy = malloc(sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *proof;
    copy->text = proof->text ? strdup(proof->text) : NULL;
    copy->together = proof->together ? proof_copy(proof->together, n - 1) : NULL;
    copy->apart = proof->apart ? proof_copy(proof->apart, n) : NULL;
    if (copy->text || (copy->together && copy->apart))
        return copy;
    proof_free(copy);
    return NULL;
}

void proof_free(Proof *proof) {
    if (!proof)
        return;
    proof_free(proof->together);
    proof_free(proof->apart);
    for (size_t i = 0; i < proof->regions.size; i++)
        proof_free(proof->regions.data[i].proof);
    VECTOR_FREE(proof->regions);
    VECTOR_FREE(proof->region_of);
    sets_free(&proof->stars);
    sets_free(&proof->cuts);
    VECTOR_FREE(proof->factor.vertices);
    VECTOR_FREE(proof->factor.entries);
    VECTOR_FREE(proof->ellipsoid);
    VECTOR_FREE(proof->hubs);
    free(proof->text);
    free(proof->dual);
    free(proof);
}
