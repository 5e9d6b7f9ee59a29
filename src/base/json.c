#include "base/json.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

json_t *append_or_drop(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *json_text(Span text) {
    json_t *string = json_stringn(text.text, text.length);
    char *copy = string ? NULL : strndup(text.text, text.length);
    for (char *c = copy; c && *c; c++)
        *c = (char)(*c & 0x80 ? '?' : *c);
    if (copy)
        string = json_string(copy);
    free(copy);
    return string;
}

json_t *json_lines(const char *source) {
    Text text = {.rest = span_of(source)};
    json_t *lines = json_array();
    for (Span line; next_line(&text, &line);) {
        const char *comment = json_array_size(lines) ? memchr(line.text, '#', line.length) : NULL;
        if (comment)
            line = span_trim((Span){line.text, (size_t)(comment - line.text)});
        if (line.length)
            lines = append_or_drop(lines, json_stringn(line.text, line.length));
    }
    return lines;
}

const char *hash_lines(const json_t *lines, char text[HASH_TEXT_SIZE]) {
    uint64_t hash = EMPTY_HASH;
    for (size_t i = 0; json_is_string(json_array_get(lines, i)); i++)
        hash = hash_byte(hash_text(hash, json_string_value(json_array_get(lines, i))), '\n');
    return format_hash(hash, text);
}

json_t *merge_figures(json_t *figures, json_t *more) {
    if (json_object_update_new(figures, more) == 0)
        return figures;
    json_decref(figures);
    return NULL;
}

json_t *json_number_or_null(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}
