#include "verify/ratio/ratio_claim.h"

#include "base/json.h"
#include "verify/ratio/kernel_claim.h"

#include <string.h>

static Status read_rule(Checker *checker, const json_t *lines, Rule **rule) {
    VECTOR(char) source = {0};
    Status status =
        json_array_size(lines) ? CCLP_OK : malformed(checker, "rule", "the lines of a rule file");
    for (size_t i = 0; status == CCLP_OK && i < json_array_size(lines); i++) {
        const char *line = json_string_value(json_array_get(lines, i));
        status = line ? check_memory(checker->context,
                                     VECTOR_RESERVE(source, source.size + strlen(line) + 1))
                      : malformed(checker, "rule", "an array of strings");
        if (status == CCLP_OK) {
            source.size = (size_t)(stpcpy(source.data + source.size, line) - source.data);
            source.data[source.size++] = '\n';
        }
    }
    if (status == CCLP_OK) {
        status = rule_parse(&(Text){checker->context, "rule", {source.data, source.size}, 0}, NULL,
                            0, rule);
        if (status == CCLP_ERROR_INPUT) {
            reject(checker, "%.300s", checker->context->error);
            status = CCLP_OK;
        }
    }
    VECTOR_FREE(source);
    return status;
}

static bool read_constant(const Expression *formula, Polynomial *scratch, mpq_t value) {
    const bool exact = polynomial_from_formula(scratch, formula, 0);
    mpq_set(value, scratch->coefficient[0]);
    return exact;
}

static Status read_curve(Checker *checker, const Curve *curve, ExactPiece **pieces) {
    *pieces = calloc(curve->size, sizeof **pieces);
    TRY(check_memory(checker->context, *pieces));
    for (size_t i = 0; i < curve->size; i++) {
        ExactPiece *piece = *pieces + i;
        mpq_inits(piece->from, piece->to, NULL);
        polynomial_init(&piece->chance);
        piece->includes_to = curve->data[i].includes_to;
        if (!read_constant(&curve->data[i].low, &piece->chance, piece->from) ||
            !read_constant(&curve->data[i].high, &piece->chance, piece->to) ||
            !polynomial_from_formula(&piece->chance, &curve->data[i].chance, MAX_RULE_DEGREE))
            reject(checker, "the rule is not made of rational polynomials of degree up to %d",
                   MAX_RULE_DEGREE);
        else if ((i ? !mpq_equal(piece->from, piece[-1].to) : mpq_sgn(piece->from) != 0) ||
                 mpq_cmp(piece->from, piece->to) > 0 ||
                 (i + 1 == curve->size && mpq_cmp_ui(piece->to, 1, 1) != 0))
            reject(checker, "the rule's pieces do not meet exactly");
    }
    return CCLP_OK;
}

Status ratio_claim_read(Checker *checker, const json_t *certificate, RatioClaim *claim) {
    *claim = (RatioClaim){0};
    mpq_init(claim->alpha);
    if (!parse_rational(json_object_get(certificate, "alpha"), claim->alpha))
        return malformed(checker, "alpha", "an exact number in a string");
    if (mpq_cmp_ui(claim->alpha, 1, 1) < 0 || mpq_cmp_ui(claim->alpha, 2, 1) >= 0)
        reject(checker, "alpha is not in [1, 2)");
    TRY(read_kernels(checker, certificate, claim));
    char hash[HASH_TEXT_SIZE];
    const char *claimed = json_string_value(json_object_get(certificate, "rule_hash"));
    if (!claimed || strcmp(claimed, hash_lines(json_object_get(certificate, "rule"), hash)) != 0)
        reject(checker, "the rule is not the one that the certificate was made for");
    TRY(read_rule(checker, json_object_get(certificate, "rule"), &claim->rule));
    for (int kind = 0; claim->rule && kind < CURVES; kind++)
        TRY(read_curve(checker, &claim->rule->curves[kind], &claim->pieces[kind]));
    return CCLP_OK;
}

void ratio_claim_free(RatioClaim *claim) {
    for (int kind = 0; kind < CURVES; kind++) {
        for (size_t i = 0; claim->pieces[kind] && i < claim->rule->curves[kind].size; i++) {
            mpq_clears(claim->pieces[kind][i].from, claim->pieces[kind][i].to, NULL);
            polynomial_clear(&claim->pieces[kind][i].chance);
        }
        free(claim->pieces[kind]);
    }
    rule_free(claim->rule);
    free_kernels(claim);
    mpq_clear(claim->alpha);
}
