/* The option that names the separator. */
#pragma once

#include "io/table/rows.h"

/* Sets the dialect's separator, which no longer starts a comment. `option` is NULL to detect it.
 * For a character of several bytes, `text` becomes a copy in the arena, with one byte in its place.
 */
Status choose_separator(Text *text, const char *option, Dialect *dialect, Arena *arena);
