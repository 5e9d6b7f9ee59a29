#include "io/json_file.h"

#include "io/file.h"

#include <errno.h>
#include <string.h>

/* Jansson takes some failed allocations for bad syntax, and after others drops a character. */
static Status parse_json(Text text, json_t **document) {
    json_error_t error;
    errno = 0;
    *document = json_loadb(text.rest.text, text.rest.length, JSON_REJECT_DUPLICATES, &error);
    if (errno == ENOMEM) {
        json_decref(*document);
        *document = NULL;
        return out_of_memory(text.context);
    }
    text.line = error.line;
    return *document ? CCLP_OK : bad_line(&text, "not valid JSON: %s", error.text);
}

Status read_json(Context *context, const char *path, json_t **document) {
    *document = NULL;
    InputFile file;
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = parse_json(file.text, document);
    input_close(&file);
    return status;
}

Status write_json(Context *context, json_t *document, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    const char *key = NULL, *separator = "{";
    json_t *value = NULL;
    bool dumped = true;
    json_object_foreach(document, key, value) {
        output_print(&file, "%s\n\"%s\": ", separator, key);
        dumped &= json_dumpf(value, file.stream, JSON_COMPACT | JSON_ENCODE_ANY) == 0;
        separator = ",";
    }
    output_print(&file, "\n}\n");
    if (dumped || ferror(file.stream))
        return output_close(&file);
    output_discard(&file);
    return out_of_memory(context);
}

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
    string = copy ? json_string(copy) : string;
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
