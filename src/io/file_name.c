#include "io/file_name.h"

#include "base/file_id.h"

#include <string.h>

static Span without_gz(const char *path) {
    Span name = span_of(path);
    if (name.length > 3 && span_is(span_after(name, name.length - 3), ".gz"))
        name.length -= 3;
    return name;
}

bool has_extension(const char *path, const char *list) {
    const Span name = without_gz(path);
    const char *dot = memrchr(path, '.', name.length);
    return dot && span_is_among(span_after(name, (size_t)(dot - path) + 1), list);
}

Span bare_name(const char *path) {
    const Span name = without_gz(file_name(path));
    const char *dot = memrchr(name.text, '.', name.length);
    return dot ? (Span){name.text, (size_t)(dot - name.text)} : name;
}
