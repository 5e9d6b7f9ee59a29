/* The files of a folder. */
#pragma once

#include "base/context.h"

typedef VECTOR(char *) Paths;

/* Adds the path itself, or if it is a folder its plain files that are not hidden, by name. */
Status add_files_at(Context *context, const char *path, Paths *files);
void paths_free(Paths *files);
