/* Helpers for JSON values that let one test for failure stand for a whole document. */
#pragma once

#include "base/hash.h"
#include "base/number.h"

#include <jansson.h>

/* Takes over both, and returns the first with the keys of the second; NULL if either is. */
json_t *merge_figures(json_t *figures, json_t *more);
/* Takes over `item`. Returns the array, or frees it and returns NULL if either is missing. */
json_t *append_or_drop(json_t *array, json_t *item);
/* Null unless the value is finite. */
json_t *json_number_or_null(double value);
/* A string of any bytes: unless they are UTF-8, those outside ASCII become question marks. */
json_t *json_text(Span text);
/* The lines of a rule's text, less its comments, as an array of strings. */
json_t *json_lines(const char *source);
/* Hashes an array of strings, each followed by a line feed. Returns `text`. */
const char *hash_lines(const json_t *lines, char text[HASH_TEXT_SIZE]);
