#include "io/stored/npy_file.h"

#include "io/output.h"

enum { NPY_HEADER_SIZE = 128 };

Status npy_open(Context *context, const char *path, int32_t count, int32_t order,
                OutputFile *file) {
    TRY(output_open(context, path, file));
    char leading[16] = "", header[NPY_HEADER_SIZE];
    if (count >= 0)
        (void)snprintf(leading, sizeof leading, "%d, ", count);
    (void)snprintf(header, sizeof header,
                   "{'descr': '%cf8', 'fortran_order': False, 'shape': (%s%d, %d), }",
                   __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', leading, order, order);
    output_print(file, "\x93NUMPY\x01%c%c%c%-*s\n", 0, NPY_HEADER_SIZE - 10, 0,
                 NPY_HEADER_SIZE - 11, header);
    return CCLP_OK;
}

void npy_append(OutputFile *file, const double *values, size_t count) {
    output_span(file, (Span){(const char *)values, count * sizeof *values});
}
