#include "jobs/outputs.h"

#include "io/input.h"
#include "io/output.h"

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

Status check_outputs(Context *context, const FileId *sources, size_t source_count,
                     const char *const *paths, size_t path_count) {
    for (size_t i = 0; i < path_count; i++) {
        const char *path = paths[i];
        if (!path || is_stream(path))
            continue;
        for (size_t s = 0; s < source_count; s++)
            if (is_same_file(sources[s], file_id(path)))
                return fail(context, CCLP_ERROR_INPUT, "cannot write %s: it is also an input",
                            path);
        for (size_t j = 0; j < i; j++)
            if (paths[j] && !is_stream(paths[j]) && is_same_output(paths[j], path))
                return fail(context, CCLP_ERROR_INPUT, "cannot write %s: two outputs name it",
                            path);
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

Status check_ending(Context *context, const char *path, const char *formats) {
    if (!path || has_extension(path, formats) ||
        !has_extension(path, "csv tsv tex svg html pdf png jpg jpeg eps ps gif xlsx xls parquet"))
        return CCLP_OK;
    return fail(context, CCLP_ERROR_INPUT, "cannot write %s: a plot is SVG, and a table CSV%s",
                path, span_is_among(span_of("tex"), formats) ? " or .tex" : "");
}
