#include "model/sample.h"

#include "base/memory.h"

#include <math.h>

enum { BINS = 2048 };
const double QUANTILE_LEVELS[QUANTILES] = {0, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 1};

typedef struct {
    int64_t count;
    double least, most;
} Bin;

/* Counts the costs that lie within `range` into equal bins. */
static void fill_bins(const double *costs, int64_t count, Bin range, Bin bins[BINS]) {
    for (int bin = 0; bin < BINS; bin++)
        bins[bin] = (Bin){0, INFINITY, -INFINITY};
    const double width = range.most > range.least ? range.most - range.least : 1;
    for (int64_t i = 0; i < count; i++) {
        const double cost = costs[i];
        if (cost < range.least || cost > range.most)
            continue;
        Bin *bin = &bins[(int)((cost - range.least) / width * (BINS - 1))];
        *bin = (Bin){bin->count + 1, MIN(bin->least, cost), MAX(bin->most, cost)};
    }
}

/* Narrows down on the bin that holds the rank. Whole costs seldom need a second pass, which makes
 * this several times as quick as sorting, and it leaves the trials in their order. */
static double cost_at_rank(const double *costs, int64_t count, const Bin bins[BINS], int64_t rank) {
    const Bin *bin = bins;
    for (; rank >= bin->count; bin++)
        rank -= bin->count;
    if (bin->least == bin->most)
        return bin->least;
    Bin finer[BINS];
    fill_bins(costs, count, *bin, finer);
    return cost_at_rank(costs, count, finer, rank);
}

void find_quantiles(const double *costs, int64_t count, double quantiles[QUANTILES]) {
    Bin all = {count, costs[0], costs[0]}, bins[BINS];
    for (int64_t i = 1; i < count; i++)
        all = (Bin){count, MIN(all.least, costs[i]), MAX(all.most, costs[i])};
    fill_bins(costs, count, all, bins);
    for (int q = 0; q < QUANTILES; q++) {
        const int64_t rank = (int64_t)ceil(QUANTILE_LEVELS[q] * (double)count - 1e-9) - 1;
        quantiles[q] = cost_at_rank(costs, count, bins, MAX(rank, 0));
    }
}

/* Student's quantile comes from the normal one by Fisher's series in 1 / ν, which is within 0.2% of
 * it from ν = 3 on. */
double error_of_mean(double deviation, int64_t count) {
    if (count < 4)
        return NAN;
    const double inverse = 1 / (double)(count - 1);
    const double t =
        1.959964 +
        inverse * (2.372271 + inverse * (2.822499 + inverse * (2.555850 + inverse * 1.589534)));
    return t * deviation / sqrt((double)count);
}

/* Batch means. A large sample has longer blocks, which also hold a mixture's words nearly whole. */
double error_by_blocks(const double *costs, int64_t count, int64_t unit, int64_t trials) {
    enum { ENOUGH_BLOCKS = 256 };
    const int64_t length = unit * MAX(count / unit / ENOUGH_BLOCKS, 1), blocks = count / length;
    double mean = 0, squares = 0;
    for (int64_t block = 0; block < blocks; block++) {
        double sum = 0;
        for (int64_t i = block * length; i < (block + 1) * length; i++)
            sum += costs[i];
        const double deviation = sum / (double)length - mean;
        mean += deviation / (double)(block + 1);
        squares += deviation * (sum / (double)length - mean);
    }
    const double error = error_of_mean(sqrt(squares / (double)MAX(blocks - 1, 1)), blocks);
    return error * sqrt((double)(blocks * length) / (double)trials);
}
