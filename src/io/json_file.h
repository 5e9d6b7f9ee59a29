/* JSON files, and helpers that let one test for failure stand for a whole document. */
#pragma once

#include "base/context.h"
#include "base/hash.h"
#include "base/number.h"

#include <jansson.h>

Status read_json(Context *context, const char *path, json_t **document);
/* Writes an object with a line for each key. */
Status write_json(Context *context, json_t *document, const char *path);

/* Takes over `item`. Returns the array, or frees it and returns NULL if either is missing. */
json_t *append_or_drop(json_t *array, json_t *item);
/* A string of any bytes: unless they are UTF-8, those outside ASCII become question marks. */
json_t *json_text(Span text);
/* The lines of a rule's text, less its comments, as an array of strings. */
json_t *json_lines(const char *source);
/* Hashes an array of strings, each followed by a line feed. Returns `text`. */
const char *hash_lines(const json_t *lines, char text[HASH_TEXT_SIZE]);
