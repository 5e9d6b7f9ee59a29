/* Checkers of certificates. They share no arithmetic with the code that makes the certificates. */
#pragma once

#include "model/formats.h"
#include "model/instance.h"

#include <jansson.h>

typedef struct {
    Context *context;
    const char *name;
    char flaw[400]; /* why the claim is not established; empty if it is */
    /* Where the inequality of a ratio failed: three sides, or none. */
    struct {
        int sides;
        bool plus[3];
        double x[3];
    } fault;
} Checker;

/* Records the first flaw, and returns false. Safe in any thread. */
PRINTF_LIKE(2) bool reject(Checker *checker, const char *format, ...);
/* Whether there is a flaw, where a time limit or a cancellation counts as one. A step may leave its
 * work unfinished once this is true. Safe in any thread. */
bool is_over(Checker *checker);
/* The error for a file that is no certificate at all. */
#define malformed(checker, key, expected)                                                          \
    fail((checker)->context, CCLP_ERROR_INPUT, "%s: \"%s\" must be %s", (checker)->name, key,      \
         expected)

/* Whether it names this format, in a version up to `newest`. */
bool has_format(const json_t *certificate, const char *format, int newest);
