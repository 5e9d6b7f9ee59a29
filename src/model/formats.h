/* The kinds of certificate, by their "format" key. docs/certificates.md describes them. */
#pragma once

#define RATIO_FORMAT "cclp-ratio"
#define POINTWISE_FORMAT "cclp-pointwise"
#define BOUND_FORMAT "cclp-bound"

/* The most vertices of a part whose proof is left to enumeration. */
enum { MAX_ENUMERATED = 20 };
