#include "api/outputs.h"

#include "io/input.h"

static bool is_stream(const char *path) {
    return strcmp(path, "-") == 0;
}

/* Opening a pipe would wait for its reader, and closing it would end that. */
static Status check_writable(Context *context, const char *path) {
    struct stat facts;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode))
        return CCLP_OK;
    OutputFile trial;
    TRY(output_open(context, path, &trial));
    output_discard(&trial);
    return CCLP_OK;
}

static Status check_ending(Context *context, Output output) {
    const char *dot = strrchr(file_name(output.path), '.');
    if (!dot || !output.formats)
        return CCLP_OK;
    const Span ending = span_of(dot + 1);
    if (span_is_among(ending, "gz bz2 xz zst zip"))
        return fail(context, CCLP_ERROR_INPUT,
                    "cannot write %s: output is not compressed; pipe it through gzip", output.path);
    if (!span_is_among(ending, "csv tsv tex svg html htm json pdf png jpg jpeg eps ps gif xls ods "
                               "npy " BINARY_TABLES) ||
        span_is_among(ending, output.formats))
        return CCLP_OK;
    const int length = (int)strcspn(output.formats, " ");
    return fail(context, CCLP_ERROR_INPUT,
                "cannot write %s: its name says another format; end it in .%.*s", output.path,
                length ? length : 3, length ? output.formats : "txt");
}

Status check_outputs(Context *context, const FileId *sources, size_t source_count,
                     const Output *outputs, size_t output_count) {
    for (size_t i = 0; i < output_count; i++) {
        const char *path = outputs[i].path;
        if (!path || is_stream(path))
            continue;
        for (size_t s = 0; s < source_count; s++)
            if (is_same_file(sources[s], file_id(path)))
                return fail(context, CCLP_ERROR_INPUT, "cannot write %s: it is also an input",
                            path);
        for (size_t j = 0; j < i; j++)
            if (outputs[j].path && !is_stream(outputs[j].path) &&
                is_same_output(outputs[j].path, path))
                return fail(context, CCLP_ERROR_INPUT, "cannot write %s: two outputs name it",
                            path);
        TRY(check_ending(context, outputs[i]));
        TRY(check_writable(context, path));
    }
    return CCLP_OK;
}

Status check_resumable(Context *context, const char *path) {
    struct stat facts;
    if (path && (is_stream(path) || (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode))))
        return fail(context, CCLP_ERROR_INPUT,
                    "%s is read back to resume from, so it must be a regular file", path);
    return CCLP_OK;
}
