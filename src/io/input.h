/* Reads a whole file. */
#pragma once

#include "io/file.h"
#include "io/file_name.h"

/* Loads a file as UTF-8, undoing gzip and any other encoding, or spells out a table that was set
 * under this name. Always call input_close(). */
Status input_open(Context *context, const char *path, InputFile *file);
/* The same, but a long table keeps its types. */
Status input_open_graph(Context *context, const char *path, InputFile *file);
void input_close(InputFile *file);
