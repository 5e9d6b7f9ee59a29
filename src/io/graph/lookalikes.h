/* Names that a reader would take for the same. */
#pragma once

#include "io/graph/graph_formats.h"

/* Remarks on names that differ only in letter case, in a last full stop, in the spelling of a
 * number, or in their Unicode form. */
Status remark_on_lookalikes(Reader *reader);
/* Sets `twins` only if there are two such names. False if out of memory. */
bool find_lookalikes(const Names *names, Span twins[2]);
