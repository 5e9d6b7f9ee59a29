/* Numbers as tables hold them. */
#pragma once

#include "io/table/rows.h"

#define PLUS_WORDS "+ pos positive true yes match"
#define MINUS_WORDS "- neg negative false no non-match non_match nonmatch no_match mismatch"
#define SIGN_WORDS PLUS_WORDS " " MINUS_WORDS

/* A number, with either decimal mark. */
bool is_numeric(Span text);
/* Text that starts as 2024-04-26 does. */
bool is_date(Span text);
/* An empty cell, or a word such as NA. */
bool is_absent(Span text);
bool parse_number(Decimals *decimals, int64_t line, Span text, double *value);
/* 1 or -1 for a word of a sign, and otherwise NaN. */
double sign_of_word(Span text);
/* Fails if the size of some number depended on a guess. */
Status check_decimals(Text text, const Decimals *decimals);
