/* Text encodings. */
#pragma once

#include "io/file.h"

/* The last step of input_open(): turns the bytes into UTF-8 text. */
Status decode_input(InputFile *file);
/* The length of the UTF-8 character at `at`, or 0 if it is malformed. */
size_t character_length(const uint8_t *at, size_t left);
