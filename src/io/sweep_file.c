#include "io/sweep_file.h"

#include "io/input.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static Status file_error(const SweepFile *file, Status status) {
    return fail(file->context, status, "cannot write %s: %s", file->path, strerror(errno));
}

static Status remember(SweepFile *file, Span key, double headline) {
    const int32_t row = names_add(&file->keys, key);
    return check_memory(file->context, row >= 0 && ((size_t)row < file->headline.size ||
                                                    VECTOR_PUSH(file->headline, headline)));
}

static Status parse_rows(SweepFile *file, Text *text, const char *header, int axes,
                         const char *fingerprint) {
    Span line, field = {0};
    if (next_line(text, &line) && !spans_equal(line, span_of(header)))
        return bad_line(text, "this is not the header of this sweep; name another file");
    while (next_line(text, &line)) {
        const char *start = line.text;
        for (int i = 0; i < axes; i++)
            (void)next_field(&line, ',', &field);
        const Span key = {start, (size_t)(line.text - start) - 1};
        if (!next_field(&line, ',', &field) || !spans_equal(field, span_of(fingerprint)))
            return bad_line(
                text,
                "this row is from a sweep with another rule or other options; name another file");
        double headline = NAN;
        if (!next_field(&line, ',', &field) || (field.length && !parse_real(field, &headline)))
            return bad_line(text, "the row is damaged");
        TRY(remember(file, key, headline));
    }
    return CCLP_OK;
}

static Status write_line(const SweepFile *file, const char *first, const char *second) {
    /* One call, so that a kill leaves at worst a last line without its end. */
    return dprintf(file->descriptor, "%s%s\n", first, second) < 0
               ? file_error(file, CCLP_ERROR_RESOURCE)
               : CCLP_OK;
}

Status sweep_file_open(Context *context, const char *path, const char *header, int axes,
                       const char *fingerprint, SweepFile *file) {
    *file = (SweepFile){context, path, open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)};
    if (file->descriptor < 0)
        return file_error(file, CCLP_ERROR_INPUT);
    if (flock(file->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail(context, CCLP_ERROR_INPUT, "another sweep is writing %s", path);
    const off_t size = lseek(file->descriptor, 0, SEEK_END);
    if (size <= 0)
        return write_line(file, header, "");
    InputFile input;
    Status status = input_open(context, path, &input);
    Span *rest = &input.text.rest;
    size_t cut = 0;
    while (cut < rest->length && rest->text[rest->length - cut - 1] != '\n')
        cut++;
    const bool is_bare = cut == rest->length;
    if (status == CCLP_OK &&
        ((off_t)input.bytes.size != size || (is_bare && strncmp(header, rest->text, cut) != 0)))
        status = bad_line(&input.text, "this is not a file that this sweep wrote; name another");
    rest->length -= cut;
    if (status == CCLP_OK)
        status = parse_rows(file, &input.text, header, axes, fingerprint);
    input_close(&input);
    TRY(status);
    if (cut && ftruncate(file->descriptor, size - (off_t)cut) != 0)
        return file_error(file, CCLP_ERROR_RESOURCE);
    return is_bare ? write_line(file, header, "") : CCLP_OK;
}

Status sweep_file_append(SweepFile *file, const char *key, const char *rest, double headline) {
    TRY(write_line(file, key, rest));
    return remember(file, span_of(key), headline);
}

void sweep_file_close(SweepFile *file) {
    if (file->context && file->descriptor >= 0)
        close(file->descriptor);
    names_free(&file->keys);
    VECTOR_FREE(file->headline);
}
