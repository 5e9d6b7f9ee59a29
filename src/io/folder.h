/* The files of a folder. */
#pragma once

#include "base/context.h"

#include <limits.h>

typedef VECTOR(char *) Paths;

/* Adds the path itself, or if it is a folder its plain files that are not hidden, by name. */
Status add_files_at(Context *context, const char *path, Paths *files);
void paths_free(Paths *files);

/* A new folder for temporary files, which only this user can open. */
Status make_scratch_folder(Context *context, char folder[PATH_MAX]);
/* With all that is in it. */
void remove_scratch_folder(const char *folder);
