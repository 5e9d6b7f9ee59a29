#include "io/stored/sweep_file.h"

#include <math.h>

typedef struct {
    SweepFile *file;
    int axes;
    const char *fingerprint;
} Reading;

static Status remember(SweepFile *file, Span key, double headline) {
    const int32_t row = names_add(&file->keys, key);
    return check_memory(file->journal.context, row >= 0 && ((size_t)row < file->headline.size ||
                                                            VECTOR_PUSH(file->headline, headline)));
}

static Status read_row(Text *text, Span line, void *user) {
    const Reading *reading = user;
    const char *start = line.text;
    Span field = {0};
    for (int i = 0; i < reading->axes; i++)
        (void)next_field(&line, ',', &field);
    const Span key = {start, (size_t)(line.text - start) - 1};
    if (!next_field(&line, ',', &field) || !spans_equal(field, span_of(reading->fingerprint)))
        return bad_line(
            text, "this row is from a sweep with another rule or other options; name another file");
    double headline = NAN;
    if (!next_field(&line, ',', &field) || (field.length && !parse_real(field, &headline)))
        return bad_line(text, "the row is damaged");
    return remember(reading->file, key, headline);
}

Status sweep_file_open(Context *context, const char *path, const char *header, int axes,
                       const char *fingerprint, SweepFile *file) {
    *file = (SweepFile){0};
    return journal_open(context, path, "sweep", header, read_row,
                        &(Reading){file, axes, fingerprint}, &file->journal);
}

Status sweep_file_append(SweepFile *file, const char *key, const char *rest, double headline) {
    TRY(journal_append(&file->journal, key, rest));
    return remember(file, span_of(key), headline);
}

void sweep_file_close(SweepFile *file) {
    journal_close(&file->journal);
    names_free(&file->keys);
    VECTOR_FREE(file->headline);
}
