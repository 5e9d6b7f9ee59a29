/* What a path says of its file. */
#pragma once

#include "base/text.h"

/* Whether the path, less any ".gz", has one of the extensions of a list separated by spaces. */
bool has_extension(const char *path, const char *list);
/* The path without its folders, its extension and any ".gz". */
Span bare_name(const char *path);
