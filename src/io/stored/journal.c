#include "io/stored/journal.h"

#include "io/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static Status file_error(const Journal *journal, Status status) {
    return fail(journal->context, status, "cannot write %s: %s", journal->path, strerror(errno));
}

Status journal_append(const Journal *journal, const char *first, const char *second) {
    /* One call, so that a kill leaves at worst a last line without its end. */
    if (dprintf(journal->descriptor, "%s%s\n", first, second) < 0)
        return file_error(journal, CCLP_ERROR_RESOURCE);
    return CCLP_OK;
}

static Status read_rows(const Journal *journal, Text *text, const char *header,
                        JournalRow *read_row, void *user) {
    Span line;
    if (next_line(text, &line) && !spans_equal(line, span_of(header)))
        return bad_line(text, "this is not the header of this %s; name another file", journal->job);
    while (next_line(text, &line))
        TRY(read_row(text, line, user));
    return CCLP_OK;
}

Status journal_open(Context *context, const char *path, const char *job, const char *header,
                    JournalRow *read_row, void *user, Journal *journal) {
    *journal =
        (Journal){context, path, job, open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)};
    if (journal->descriptor < 0)
        return file_error(journal, CCLP_ERROR_INPUT);
    if (flock(journal->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail(context, CCLP_ERROR_INPUT, "another %s is writing %s", job, path);
    const off_t size = lseek(journal->descriptor, 0, SEEK_END);
    if (size <= 0)
        return journal_append(journal, header, "");
    InputFile input;
    Status status = input_open(context, path, &input);
    Span *rest = &input.text.rest;
    size_t cut = 0;
    while (cut < rest->length && rest->text[rest->length - cut - 1] != '\n')
        cut++;
    const bool is_bare = cut == rest->length;
    if (status == CCLP_OK &&
        ((off_t)input.bytes.size != size || (is_bare && strncmp(header, rest->text, cut) != 0)))
        status = bad_line(&input.text, "this is not a file that this %s wrote; name another", job);
    rest->length -= cut;
    if (status == CCLP_OK)
        status = read_rows(journal, &input.text, header, read_row, user);
    input_close(&input);
    TRY(status);
    if (cut && ftruncate(journal->descriptor, size - (off_t)cut) != 0)
        return file_error(journal, CCLP_ERROR_RESOURCE);
    return is_bare ? journal_append(journal, header, "") : CCLP_OK;
}

void journal_close(Journal *journal) {
    if (journal->context && journal->descriptor >= 0)
        close(journal->descriptor);
    *journal = (Journal){0};
}
