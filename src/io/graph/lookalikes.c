#include "io/graph/lookalikes.h"

#include "io/graph/listing.h"

#include <utf8proc.h>

/* The name with its accents composed, or itself if it is ASCII or very long. */
static Span composed_form(Span name, utf8proc_option_t more, char buffer[MAX_NAME_SIZE]) {
    utf8proc_int32_t points[MAX_NAME_SIZE / sizeof(utf8proc_int32_t)];
    const utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | more;
    char bits = 0;
    for (size_t at = 0; at < name.length; at++)
        bits |= name.text[at];
    utf8proc_ssize_t length =
        bits & 0x80
            ? utf8proc_decompose((const utf8proc_uint8_t *)name.text, (utf8proc_ssize_t)name.length,
                                 points, COUNT_OF(points) - 1, options)
            : -1;
    if (length < 0 || length >= (utf8proc_ssize_t)COUNT_OF(points) ||
        (length = utf8proc_reencode(points, length, options)) < 0)
        return name;
    return (Span){memcpy(buffer, points, (size_t)length), (size_t)length};
}

/* The name in lower case and in ordinary characters, with no full stop at its end; or its number in
 * the shortest form. */
static Span plain_form(Span name, char buffer[MAX_NAME_SIZE]) {
    double number = 0;
    int64_t integer = 0;
    if (name.length > MAX_NAME_SIZE ||
        (is_digit(name.text[0]) && name.text[0] != '0' && parse_integer(name, &integer)))
        return name;
    if (parse_real(name, &number) && fabs(number) < 1e15)
        return span_of(format_real(number, buffer));
    name = composed_form(name, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE, buffer);
    for (size_t at = 0; at < name.length; at++)
        buffer[at] = (char)(name.text[at] >= 'A' && name.text[at] <= 'Z' ? name.text[at] | 0x20
                                                                         : name.text[at]);
    name.length -= name.length > 1 && buffer[name.length - 1] == '.';
    return span_trim((Span){buffer, name.length});
}

bool find_lookalikes(const Names *names, Span twins[2]) {
    Names forms = {0}; /* of the names that are not in plain form */
    IntVector owners = {0};
    bool allocated = true;
    for (int32_t u = 0, twin = -1; allocated && twin < 0 && u < (int32_t)names->end.size; u++) {
        char buffer[MAX_NAME_SIZE];
        const Span name = names_get(names, u), form = plain_form(name, buffer);
        if (spans_equal(name, form))
            continue;
        const int32_t index = names_add(&forms, form);
        allocated = index >= 0 && VECTOR_PUSH(owners, u);
        twin = allocated && owners.data[index] != u ? owners.data[index] : names_find(names, form);
        if (twin < 0)
            continue;
        twins[0] = names_get(names, twin);
        twins[1] = name;
    }
    names_free(&forms);
    VECTOR_FREE(owners);
    return allocated;
}

Status remark_on_lookalikes(Reader *reader) {
    Span twins[2] = {0};
    char buffers[2][MAX_NAME_SIZE];
    TRY(check_memory(reader->text.context, find_lookalikes(&reader->listing.names, twins)));
    if (twins[0].length)
        remark(reader, "names such as '%.*s' and '%.*s' are different vertices%s",
               SPAN_FORMAT(twins[0]), SPAN_FORMAT(twins[1]),
               spans_equal(composed_form(twins[0], 0, buffers[0]),
                           composed_form(twins[1], 0, buffers[1]))
                   ? ", being two Unicode forms (NFC and NFD) of one name"
                   : "");
    return CCLP_OK;
}
