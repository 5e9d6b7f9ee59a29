/* The whole numbers that the solvers work in.
 *
 * Decimals that fit are scaled by a power of ten, which loses nothing. Other weights are scaled by
 * a power of two and rounded toward zero. No clustering then costs more in whole numbers than it
 * truly does, so every bound carries over. */
#pragma once

#include "model/true_weights.h"

/* Gives a plain graph the weights' whole numbers, and sets their scale. */
void assign_weights(Graph *graph, Weights *weights, int threads);

/* The largest scale at which the lifts, after rounding, and the repulsion of all pairs fit, if no
 * weight counts for more than `cap`. */
double largest_scale(const Graph *graph, const Weights *weights, double cap);
/* Sets the singleton cost and the typical weight of a weighted graph from its lifts. */
void total_up(Graph *graph);

/* The listed pairs that lose over 1% of their weight in the graph's whole numbers. */
int64_t count_blurred_pairs(const Graph *graph, const Weights *weights);

/* True if both have at most nine decimals and are small enough that add_decimals() is exact. */
bool are_short_decimals(double a, double b);
/* a + b, without the binary error that would turn a sum of short decimals into a long one. */
double add_decimals(double a, double b);
