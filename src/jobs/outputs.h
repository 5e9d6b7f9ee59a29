/* Finds, before the work starts, the outputs that could not be written or would destroy something.
 */
#pragma once

#include "base/context.h"
#include "base/file_id.h"

/* No path may be one of the sources or another of the paths, and each must be writable. A path that
 * is NULL is skipped. */
Status check_outputs(Context *context, const FileId *sources, size_t source_count,
                     const char *const *paths, size_t path_count);

#define SOURCES(...) (const FileId[]){__VA_ARGS__}, COUNT_OF(((const FileId[]){__VA_ARGS__}))
#define CHECK_OUTPUTS(context, sources, ...)                                                       \
    check_outputs(context, sources, (const char *const[]){__VA_ARGS__},                            \
                  COUNT_OF(((const char *const[]){__VA_ARGS__})))

/* Refuses a path whose ending names a well-known format other than `formats`, which are separated
 * by spaces. Accepts NULL. */
Status check_ending(Context *context, const char *path, const char *formats);

/* A file that is read back as well as written must be a regular one, if it exists. */
Status check_resumable(Context *context, const char *path);
