/* What a column's title says about it. */
#pragma once

#include "io/table/rows.h"

typedef enum {
    TITLE_UNKNOWN,
    TITLE_SOURCE,
    TITLE_TARGET,
    TITLE_WEIGHT, /* or sign */
    TITLE_VALUE,
    TITLE_MEASURE, /* one of its words names a value, as in match_probability */
    TITLE_OTHER    /* a time, a row's number, or no title at all */
} TitleRole;

TitleRole role_of_title(Span title);
/* Whether one of its words, in any letter case, is in a list separated by spaces. Words end at
 * punctuation, at digits, and where a capital follows a small letter. */
bool has_word(Span title, const char *words);
/* Whether they name the two ends of a pair: source and target, gene1 and gene2, or id_l and id_r.
 */
bool are_paired_titles(Span a, Span b);
/* The same for the last two of those, which could also be the names of two vertices. */
bool differ_in_side(Span a, Span b);
/* The first two columns whose titles are paired. */
bool find_paired_titles(const Row *row, int column[2]);

#define SCORE_WORDS                                                                                \
    "score bitscore rating similarity sim probability prob proba confidence "                      \
    "correlation corr cor pearson spearman rho affinity jaccard cosine pident"
#define DISTANCE_WORDS                                                                             \
    "distance distances dist dissimilarity divergence evalue evalues pvalue pval qvalue padj fdr " \
    "rmsd"
/* In a comment, the length is more likely that of something else. */
#define DISTANCE_TITLES DISTANCE_WORDS " length"
