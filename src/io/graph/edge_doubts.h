/* Signs that an input has a second reading. Each refusal names the option that settles it. */
#pragma once

#include "io/graph/column_profile.h"

Status refuse_other_formats(Text text);
/* From an edge list's sample. The first is for rows that have no titles. */
Status doubt_rows(Reader *reader, const Sample *body, const Layout *layout);
bool suggests_two_tables(const Profile *profile, const Sample *body, const int column[2]);
/* Once its rows are read. */
Status doubt_one_table(Reader *reader, const Layout *layout);
Status doubt_first_row(Reader *reader, const Layout *layout);
Status find_marked_rows(Reader *reader, const Layout *layout, bool *are_rows);
/* Once any format is read. */
Status doubt_values(Reader *reader);
Status doubt_names(Reader *reader);
/* Whether a file with these names is read only under the option "exact-names". */
bool has_doubtful_name(const Names *names);
