#include "verify/checker.h"

#include <stdarg.h>
#include <string.h>

bool reject(Checker *checker, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
#pragma omp critical(cclp_flaw)
    if (!checker->flaw[0])
        (void)vsnprintf(checker->flaw, sizeof checker->flaw, format, arguments);
    va_end(arguments);
    /* The text goes into JSON, and may quote anything. */
#pragma omp critical(cclp_flaw)
    for (char *c = checker->flaw; *c; c++)
        *c = (char)(*c >= ' ' && *c <= '~' ? *c : '?');
    return false;
}

bool is_over(Checker *checker) {
    if (should_stop(checker->context))
        return !reject(checker, "the check was stopped before its end");
    bool is_flawed = false;
#pragma omp critical(cclp_flaw)
    is_flawed = checker->flaw[0];
    return is_flawed;
}

bool has_format(const json_t *certificate, const char *format, int newest) {
    const json_int_t version = json_integer_value(json_object_get(certificate, "version"));
    const char *own = json_string_value(json_object_get(certificate, "format"));
    return own && strcmp(own, format) == 0 && version >= 1 && version <= newest;
}
