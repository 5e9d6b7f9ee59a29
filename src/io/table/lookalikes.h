/* Names that a reader would take for the same: 7, 07 and 7.0, or a text in two Unicode forms, or
 * with other blanks or a last full stop. */
#pragma once

#include "base/text.h"
#include "model/reading.h"

/* Letter case tells ids such as x7Q apart, but in a word it is more likely a slip. */
typedef enum { FOLD_NONE, FOLD_WORDS, FOLD_ALL } Folding;

/* Sets `twins` only if there are two such names. If `split` is positive, one of them is among the
 * first `split` names, and the other is not. False if out of memory. */
bool find_lookalikes(const Names *names, int32_t split, Folding folding, Span twins[2]);
/* The same as a refusal of a file that belongs to the graph, unless that has exact names. */
Status refuse_lookalikes(const Text *file, const Instance *graph, const Names *names, int32_t split,
                         Folding folding);
