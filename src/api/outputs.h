/* Finds, before the work starts, the outputs that could not be written or would destroy something.
 */
#pragma once

#include "base/file_id.h"
#include "io/output.h"

/* `formats` lists the well-known endings that its path may have. A path that is NULL is skipped. */
typedef struct {
    const char *path, *formats;
} Output;

#define AS_TEXT(path)                                                                              \
    { path, "" }
#define AS_TABLE(path)                                                                             \
    { path, "csv " BINARY_TABLES }
#define AS_ROWS(path)                                                                              \
    { path, "csv tsv " BINARY_TABLES }
#define AS_PLOT(path)                                                                              \
    { path, "svg" }
#define AS_PAGE(path)                                                                              \
    { path, "html htm" }
#define AS_JSON(path)                                                                              \
    { path, "json" }
/* One that is resumed keeps whatever name it has. */
#define AS_RESUMED(path, formats)                                                                  \
    { path, file_id(path).is_known ? NULL : (formats) }

/* No path may be one of the sources or another of the paths. Each must be writable, and must not
 * be named as another format. */
Status check_outputs(Context *context, const FileId *sources, size_t source_count,
                     const Output *outputs, size_t output_count);

#define SOURCES(...) (const FileId[]){__VA_ARGS__}, COUNT_OF(((const FileId[]){__VA_ARGS__}))
#define CHECK_OUTPUTS(context, sources, ...)                                                       \
    check_outputs(context, sources, (const Output[]){__VA_ARGS__},                                 \
                  COUNT_OF(((const Output[]){__VA_ARGS__})))

/* A file that is read back as well as written must be a regular one, if it exists. */
Status check_resumable(Context *context, const char *path);
