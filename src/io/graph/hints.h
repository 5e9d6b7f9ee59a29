/* Warnings for tables that are read as told, where their titles, comments or values suggest an
 * option. */
#pragma once

#include "io/graph/column_profile.h"

void hint_at_columns(Reader *reader, const Profile *profile, const Sample *body,
                     const int column[3]);
/* Once all values are read. `top` is the file from its start. */
void hint_at_values(Reader *reader, Text top);
