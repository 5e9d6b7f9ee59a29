/* Chooses the columns of the vertices and the values.
 *
 * Every two columns are scored as the vertices, by their titles, by the kinds of their cells, and
 * by how far their cells recur in each other. The first two are taken if nothing speaks against
 * them, and else a clear winner. Without one, the table is refused with the options that would read
 * it. */
#pragma once

#include "io/graph/column_profile.h"

Status choose_columns(Reader *reader, const Profile *profile, int column[3]);
/* The value's column for vertices that are known, which the option "values" can name. Those of
 * attributes are at -1 if the profile leaves them out. */
Status choose_values(Reader *reader, const Profile *profile, int column[3]);
