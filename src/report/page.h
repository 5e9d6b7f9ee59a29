/* A report: one HTML page with inline SVG. It has no script, and fetches nothing. */
#pragma once

#include "base/json.h"
#include "report/svg.h"

/* Opens the file of the option "report", and shows a result's figures. The title is escaped. */
PRINTF_LIKE(4)
Status page_open(Context *context, json_t *figures, OutputFile *page, const char *title, ...);
/* The heading and its explanation are HTML. */
void page_section(OutputFile *page, const char *heading, const char *explanation);
/* Takes over an array of objects, whose keys are the columns. NULL is a failed allocation. */
void page_table(OutputFile *page, json_t *rows);
Status page_close(OutputFile *page);
