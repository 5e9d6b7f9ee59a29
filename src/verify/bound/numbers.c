#include "verify/bound/numbers.h"

#include "base/text.h"

#include <inttypes.h>

Status read_numbers(Checker *checker, const json_t *object, const char *key, int64_t count,
                    int64_t least, int64_t most, Numbers *numbers) {
    const char *text = json_string_value(json_object_get(object, key));
    bool parsed = text;
    numbers->size = 0;
    for (Span rest = span_of(text ? text : ""), word; parsed && next_word(&rest, &word);) {
        int64_t value = 0;
        parsed = parse_integer(word, &value) && value >= least && value <= most;
        TRY(check_memory(checker->context, VECTOR_PUSH(*numbers, value)));
    }
    if (parsed && (count < 0 || (size_t)count == numbers->size))
        return CCLP_OK;
    numbers->size = 0;
    reject(checker,
           "\"%s\" is missing, has the wrong length, or has a number outside %" PRId64
           " to %" PRId64,
           key, least, most);
    return CCLP_OK;
}

Status read_indices(Checker *checker, const json_t *object, const char *key, int32_t count,
                    int32_t most, int32_t *indices) {
    Numbers numbers = {0};
    const Status status = read_numbers(checker, object, key, count, 0, most, &numbers);
    for (size_t i = 0; status == CCLP_OK && i < numbers.size; i++)
        indices[i] = (int32_t)numbers.data[i];
    VECTOR_FREE(numbers);
    return status;
}

Status read_exact(Checker *checker, const json_t *object, const char *key, mpq_t value) {
    const json_t *field = json_object_get(object, key);
    if (json_is_number(field))
        set_decimal(value, json_number_value(field));
    else if (!json_is_string(field) || !parse_exact(json_string_value(field), value))
        return malformed(checker, key, "a number in a string");
    return CCLP_OK;
}
