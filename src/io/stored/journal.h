/* A CSV file that grows row by row, so that a job which is killed can go on from it. */
#pragma once

#include "base/text.h"

typedef struct {
    Context *context;
    const char *path;
    const char *job; /* what messages call the job: "sweep" or "comparison" */
    int descriptor;
} Journal;

typedef Status JournalRow(Text *text, Span row, void *user);

/* Creates and locks the file, or passes its rows to `read_row` and drops a last one that was cut
 * short. Refuses a file with another header. Always call journal_close(). */
Status journal_open(Context *context, const char *path, const char *job, const char *header,
                    JournalRow *read_row, void *user, Journal *journal);
/* The row is the two texts in one. */
Status journal_append(const Journal *journal, const char *first, const char *second);
/* Accepts a journal that is zeroed. */
void journal_close(Journal *journal);
