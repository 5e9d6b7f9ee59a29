#include "io/output.h"

#include "io/file_name.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void release(OutputFile *file) {
    free(file->target);
    free(file->temporary);
    file->target = file->temporary = NULL;
    file->stream = NULL;
}

static Status write_error(OutputFile *file, int code) {
    const bool bad_path = code == ENOENT || code == EACCES || code == EISDIR || code == ENOTDIR ||
                          code == EROFS || code == ENAMETOOLONG;
    release(file);
    return fail(file->context, bad_path ? CCLP_ERROR_INPUT : CCLP_ERROR_RESOURCE,
                "cannot write %s: %s", file->path, strerror(code));
}

static FILE *open_temporary(OutputFile *file, const struct stat *existing) {
    /* Resolving the path keeps a symbolic link a link. */
    file->target = existing ? realpath(file->path, NULL) : strdup(file->path);
    const size_t size = file->target ? strlen(file->target) + 48 : 0;
    if (!file->target || !(file->temporary = malloc(size)))
        return NULL;
    FILE *stream = NULL;
    for (int attempt = 0; !stream && (attempt == 0 || errno == EEXIST); attempt++) {
        (void)snprintf(file->temporary, size, "%s.%d-%d.part", file->target, getpid(), attempt);
        stream = fopen(file->temporary, "wxe");
    }
    if (stream && existing)
        (void)fchmod(fileno(stream), existing->st_mode & 0777);
    return stream;
}

Status output_open(Context *context, const char *path, OutputFile *file) {
    *file = (OutputFile){.context = context,
                         .path = path,
                         .is_csv = has_extension(path, "csv " BINARY_TABLES),
                         .is_tsv = has_extension(path, "tsv"),
                         .is_binary = has_extension(path, BINARY_TABLES)};
    struct stat existing;
    const bool exists = stat(path, &existing) == 0;
    if (file->is_binary && (!context->convert || (exists && !S_ISREG(existing.st_mode))))
        return fail(context, CCLP_ERROR_INPUT,
                    "cannot write %s: this format needs a regular file, and the command that pip "
                    "install 'cclp[tables]' gives",
                    path);
    if (strcmp(path, "-") == 0)
        file->stream = stdout;
    else if (exists && !S_ISREG(existing.st_mode))
        file->stream = fopen(path, "we"); /* a pipe or a device cannot be replaced */
    else
        file->stream = open_temporary(file, exists ? &existing : NULL);
    return file->stream ? CCLP_OK : write_error(file, errno);
}

void output_print(OutputFile *file, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(file->stream, format, arguments);
    va_end(arguments);
}

void output_span(OutputFile *file, Span span) {
    (void)fwrite_unlocked(span.text, 1, span.length, file->stream);
}

void output_integer(OutputFile *file, int64_t value, bool then_space) {
    char text[24];
    size_t at = sizeof text - 1;
    text[at] = ' ';
    do
        text[--at] = (char)('0' + value % 10);
    while (value /= 10);
    output_span(file, (Span){text + at, sizeof text - at - !then_space});
}

void output_fixed(OutputFile *file, double value) {
    const int64_t millionths = llround(value * 1e6);
    output_integer(file, millionths / 1000000, false);
    if (millionths % 1000000)
        output_print(file, ".%06d", (int)(millionths % 1000000));
}

void output_exact_cell(OutputFile *file, double value) {
    char text[REAL_TEXT_SIZE];
    output_print(file, ",%s", isnan(value) ? "" : format_real(value, text));
}

void output_cell(OutputFile *file, double value) {
    output_exact_cell(file, round(value * 1e10) / 1e10 + 0.0);
}

bool could_be_formula(Span text) {
    while (text.length && text.text[0] == '\'')
        text = (Span){text.text + 1, text.length - 1};
    text = span_trim(text);
    double number = 0;
    return text.length && strchr("=+-@", text.text[0]) && !parse_real(text, &number);
}

void output_quoted(OutputFile *file, Span text, bool guard) {
    output_span(file, (Span){"\"'", 1 + (guard && !file->is_binary)});
    for (const char *c = text.text; c < text.text + text.length; c++)
        output_span(file, *c == '"' ? (Span){"\"\"", 2} : (Span){c, 1});
    output_span(file, (Span){"\"", 1});
}

void output_csv_text(OutputFile *file, Span text) {
    if (text.length)
        output_quoted(file, text, could_be_formula(text));
}

Status output_close(OutputFile *file) {
    if (file->lacks_memory) {
        output_discard(file);
        return out_of_memory(file->context);
    }
    bool written = fflush(file->stream) == 0 && !ferror(file->stream) &&
                   (!file->temporary || fsync(fileno(file->stream)) == 0);
    int code = errno;
    if (file->stream != stdout && fclose(file->stream) != 0 && written) {
        code = errno;
        written = false;
    }
    file->stream = NULL;
    Context *context = file->context;
    const char *fault = written && file->is_binary
                            ? context->convert(context->convert_user, file->temporary, file->path)
                            : NULL;
    if (fault) {
        output_discard(file);
        return fail(context, CCLP_ERROR_INPUT, "cannot write %s: %s", file->path, fault);
    }
    if (written && file->temporary && rename(file->temporary, file->target) != 0) {
        code = errno;
        written = false;
    }
    if (!written) {
        output_discard(file);
        return write_error(file, code);
    }
    release(file);
    return CCLP_OK;
}

void output_discard(OutputFile *file) {
    if (file->stream && file->stream != stdout)
        (void)fclose(file->stream);
    if (file->temporary)
        (void)unlink(file->temporary);
    release(file);
}
