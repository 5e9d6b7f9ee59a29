#include "io/stored/proof_text.h"

#include "base/text.h"

#include <inttypes.h>

static int64_t scaled(double value) {
    return (int64_t)(value * (1 << DUAL_BITS));
}

void write_indices(OutputFile *file, const char *key, const int32_t *indices, int32_t count) {
    output_print(file, "\"%s\": \"", key);
    for (int32_t i = 0; i < count; i++)
        output_integer(file, indices ? indices[i] : i, i + 1 < count);
    output_print(file, "\",\n");
}

/* Ends the string before it, and leaves its own open. Writes nothing for an empty list. */
static void write_signed(OutputFile *file, const char *key, const IntVector *numbers) {
    if (numbers->size)
        output_print(file, "\", \"%s\": \"", key);
    for (size_t i = 0; i < numbers->size; i++) {
        output_span(file, (Span){"-", numbers->data[i] < 0});
        output_integer(file, llabs(numbers->data[i]), true);
    }
}

static void write_members(OutputFile *file, const SetList *list, const Set *set, int32_t first) {
    const int32_t *members = set_members(list, set);
    for (int centres = 1; centres >= 0; centres--)
        for (int32_t i = 0; i < set->count; i++)
            if (is_centre(members[i]) == centres)
                output_integer(file, first + (members[i] >> 1), true);
}

/* As write_signed(). */
static void write_cuts(OutputFile *file, const SetList *cuts) {
    if (cuts->sets.size)
        output_print(file, "\", \"cuts\": \"");
    FOR_SETS (cut, cuts) {
        output_integer(file, scaled(cut->weight), true);
        output_integer(file, cut->count, true);
        for (int32_t i = 0; i < cut->count; i++)
            output_integer(file, set_members(cuts, cut)[i], true);
    }
}

void write_proof(OutputFile *file, const Proof *proof, int32_t n) {
    if (proof->text) {
        output_span(file, span_of(proof->text));
        return;
    }
    if (proof->region_of.size) {
        output_print(file, "{");
        write_indices(file, "regions", proof->region_of.data, n);
        output_print(file, "\"proofs\": [");
        for (size_t i = 0; i < proof->regions.size; i++) {
            output_print(file, i ? ",\n" : "\n");
            write_proof(file, proof->regions.data[i].proof, proof->regions.data[i].size);
        }
        output_print(file, "]}");
        return;
    }
    if (!proof->dual) {
        output_print(file, "{\"pair\": \"%d %d\", \"penalty\": \"%d\",\n\"together\": ", proof->u,
                     proof->v, proof->penalty);
        write_proof(file, proof->together, n - 1);
        output_print(file, ",\n\"apart\": ");
        write_proof(file, proof->apart, n);
        output_print(file, "}");
        return;
    }
    output_print(file, "{\"core\": \"%d\", \"duals\": \"", proof->core);
    for (int32_t u = 0; u < n; u++)
        output_integer(file, scaled(proof->dual[u]), u + 1 < n);
    output_print(file, "\", \"stars\": \"");
    FOR_SETS (star, &proof->stars) {
        output_integer(file, scaled(star->weight), true);
        output_integer(file, star->count - 1, true);
        write_members(file, &proof->stars, star, proof->core);
    }
    write_cuts(file, &proof->cuts);
    write_signed(file, "factor_nodes", &proof->factor.vertices);
    write_signed(file, "factor", &proof->factor.entries);
    write_signed(file, "ellipsoid", &proof->ellipsoid);
    write_signed(file, "hubs", &proof->hubs);
    output_print(file, "\"}");
}

/* 0 if it is not there. */
static int32_t number_at(const json_t *object, const char *key, int index) {
    const char *text = json_string_value(json_object_get(object, key));
    Span rest = span_of(text ? text : ""), word = rest;
    int64_t value = 0;
    for (int i = 0; i <= index; i++)
        if (!next_word(&rest, &word))
            return 0;
    return parse_integer(word, &value) && value >= 0 && value <= INT32_MAX ? (int32_t)value : 0;
}

Proof *outline_proof(const json_t *object) {
    const json_t *together = json_object_get(object, "together"),
                 *apart = json_object_get(object, "apart");
    Proof *proof = calloc(1, sizeof *proof);
    if (proof && together && apart)
        *proof = (Proof){.u = number_at(object, "pair", 0),
                         .v = number_at(object, "pair", 1),
                         .penalty = number_at(object, "penalty", 0),
                         .together = outline_proof(together),
                         .apart = outline_proof(apart)};
    else if (proof)
        proof->text = json_dumps(object, JSON_ENCODE_ANY);
    if (proof && (proof->text || (proof->together && proof->apart)))
        return proof;
    proof_free(proof);
    return NULL;
}
