/* The whole numbers that the steps of checking a lower bound share. */
#pragma once

#include "base/partition.h"
#include "model/graph.h"
#include "verify/checker.h"

/* Duals and multipliers are whole multiples of 1 / UNIT, and the entries of a factor of 1 /
 * FACTOR_UNIT. */
enum { UNIT = 1 << 22, FACTOR_UNIT = 1 << 16 };

typedef VECTOR(int64_t) Numbers;

/* Wide enough that no sum of a file's numbers can overflow. */
__extension__ typedef __int128 Wide;

/* Reads the string at `key`: whole numbers from `least` to `most`, and `count` of them unless that
 * is negative. */
Status read_numbers(Checker *checker, const json_t *object, const char *key, int64_t count,
                    int64_t least, int64_t most, Numbers *numbers);
/* Zeros if the certificate is rejected. */
Status read_indices(Checker *checker, const json_t *object, const char *key, int32_t count,
                    int32_t most, int32_t *indices);
Status read_exact(Checker *checker, const json_t *object, const char *key, mpq_t value);
