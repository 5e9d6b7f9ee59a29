/* JSON files. */
#pragma once

#include "base/json.h"
#include "base/text.h"

Status parse_json(Text text, json_t **document);
Status read_json(Context *context, const char *path, json_t **document);
/* Writes an object with a line for each key. */
Status write_json(Context *context, json_t *document, const char *path);
