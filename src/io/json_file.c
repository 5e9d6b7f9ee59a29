#include "io/json_file.h"

#include "io/input.h"
#include "io/output.h"

#include <errno.h>
#include <string.h>

/* Jansson takes some failed allocations for bad syntax, and after others drops a character. */
Status parse_json(Text text, json_t **document) {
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
