#include "io/table/lookalikes.h"

#include "io/table/rows.h"

#include <string.h>
#include <utf8proc.h>

/* The digits of a whole number, without leading zeros or a fraction of zeros. */
static Span plain_number(Span name) {
    Span digits = {name.text, 0};
    while (digits.length < name.length && is_digit(name.text[digits.length]))
        digits.length++;
    for (size_t at = digits.length; at < name.length; at++)
        if (name.text[at] != (at == digits.length ? '.' : '0'))
            return name;
    while (digits.length > 1 && digits.text[0] == '0')
        digits = span_after(digits, 1);
    return digits.length ? digits : name;
}

static Span plain_form(Span name, Folding folding, utf8proc_int32_t buffer[MAX_NAME_SIZE]) {
    enum { SHORTEST_WORD = 2 };
    bool is_ascii = true, has_capital = false, has_digit = false;
    for (const char *c = name.text; c < name.text + name.length; c++) {
        is_ascii &= !(*c & 0x80);
        has_capital |= *c >= 'A' && *c <= 'Z';
        has_digit |= is_digit(*c);
    }
    const bool folds = folding == FOLD_ALL ||
                       (folding == FOLD_WORDS && !has_digit && name.length >= SHORTEST_WORD);
    const utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT |
                                      UTF8PROC_IGNORE | (folds ? UTF8PROC_CASEFOLD : 0);
    utf8proc_ssize_t length = -1;
    if (!is_ascii || (folds && has_capital))
        length =
            utf8proc_decompose((const utf8proc_uint8_t *)name.text, (utf8proc_ssize_t)name.length,
                               buffer, MAX_NAME_SIZE - 1, options);
    if (length >= 0 && length < MAX_NAME_SIZE &&
        (length = utf8proc_reencode(buffer, length, options)) >= 0)
        name = (Span){(const char *)buffer, (size_t)length};
    name = span_trim(name);
    name.length -= name.length > 1 && name.text[name.length - 1] == '.';
    return plain_number(name);
}

bool find_lookalikes(const Names *names, int32_t split, Folding folding, Span twins[2]) {
    Names forms = {0}; /* of the names that are not in plain form */
    IntVector owners = {0};
    bool allocated = true;
    for (int32_t u = 0; allocated && u < (int32_t)names->end.size; u++) {
        utf8proc_int32_t buffer[MAX_NAME_SIZE];
        const Span name = names_get(names, u), form = plain_form(name, folding, buffer);
        if (spans_equal(name, form))
            continue;
        const int32_t index = names_add(&forms, form);
        allocated = index >= 0 && ((size_t)index < owners.size || VECTOR_PUSH(owners, u));
        const int32_t twin =
            allocated && owners.data[index] != u ? owners.data[index] : names_find(names, form);
        if (twin >= 0 && (split <= 0 || (twin < split) != (u < split))) {
            twins[0] = names_get(names, MIN(twin, u));
            twins[1] = names_get(names, MAX(twin, u));
            break;
        }
    }
    names_free(&forms);
    VECTOR_FREE(owners);
    return allocated;
}

Status refuse_lookalikes(const Text *file, const Instance *graph, const Names *names, int32_t split,
                         Folding folding) {
    Span twins[2] = {0};
    if (file->context->has_witness || graph->input->has_exact_names)
        return CCLP_OK;
    TRY(check_memory(file->context, find_lookalikes(names, split, folding, twins)));
    if (!twins[0].length)
        return CCLP_OK;
    return fail(file->context, CCLP_ERROR_INPUT,
                "%s: '%.*s' and '%.*s' look like two spellings of one name; write them alike, or "
                "give --exact-names if they differ",
                file->name, SPAN_FORMAT(twins[0]), SPAN_FORMAT(twins[1]));
}
