/* The triangle table as CSV and as heat maps. */
#pragma once

#include "analysis/triangles/table.h"
#include "io/file.h"

Status write_case_table(Context *context, const TriangleTable *table, double alpha,
                        const char *path);
/* The table must have been filled with all thirds. */
void draw_slack_maps(OutputFile *file, const TriangleTable *table, double alpha);
