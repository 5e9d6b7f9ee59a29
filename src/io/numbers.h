/* Numbers as tables hold them. */
#pragma once

#include "io/rows.h"

#define PLUS_WORDS "+ pos positive true"
#define MINUS_WORDS "- neg negative false"
#define SIGN_WORDS PLUS_WORDS " " MINUS_WORDS

/* A number, with either decimal mark. */
bool is_numeric(Span text);
/* Text that starts as 2024-04-26 does. */
bool is_date(Span text);
/* An empty cell, or a word such as NA. */
bool is_absent(Span text);
bool parse_number(Decimals *decimals, int64_t line, Span text, double *value);
/* Fails if the size of some number depended on a guess. */
Status check_decimals(Text text, const Decimals *decimals);
