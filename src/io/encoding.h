/* Text encodings. */
#pragma once

#include "io/file.h"

/* Turns a file's bytes into its text. The option "encoding" is that of any file that is not UTF-8.
 */
Status decode_input(InputFile *file);
/* The length of the UTF-8 character that starts the text, or 0 if it is malformed. */
size_t character_length(Span text);
/* How many bytes at its start are UTF-8, with no zero among them. */
size_t text_prefix(Span text);
