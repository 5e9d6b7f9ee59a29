/* What stands above a table's rows: a title, a header, or the columns' titles in a comment. */
#pragma once

#include "io/graph/graph_formats.h"

bool has_column_titles(const Row *row);
bool is_header(const Sample *sample, int top);
int count_title_rows(const Sample *sample);
bool find_commented_titles(Text *text, Dialect dialect, int64_t width, Row *titles);
