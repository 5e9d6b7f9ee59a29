/* Square matrices of doubles in NumPy's format. */
#pragma once

#include "io/file.h"

/* For `count` matrices, or a single one if that is negative. */
Status npy_open(Context *context, const char *path, int32_t count, int32_t order, OutputFile *file);
void npy_append(OutputFile *file, const double *values, size_t count);
