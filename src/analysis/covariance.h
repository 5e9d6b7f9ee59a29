/* The matrices Q_u and F_u of every vertex.
 *
 * With h_S the histogram of S over the intervals of x_uv, and m its mean over the sets that hold
 * u, Q_u is the Gram matrix of the rows sqrt(z_S) (h_S - m). F_u is that of one row: the
 * histogram of all vertices, where u itself has x = 0. */
#pragma once

#include "analysis/census.h"

enum { COVARIANCE, FREQUENCY, MATRIX_KINDS };

typedef struct {
    double *sum[MATRIX_KINDS]; /* over all vertices; the caller allocates them, zeroed */
    double least_eigenvalue;   /* of every Q_u and of their sum */
    bool is_psd;               /* those and the sum of the F_u, up to rounding */
} Moments;

/* With a `prefix`, also writes PREFIX followed by Q_u.npy, F_u.npy, Q.npy and F.npy. Incomplete,
 * and writes nothing, if the job must stop. */
Status find_moments(Context *context, Backend *backend, const Survey *survey, const char *prefix,
                    Moments *moments);
/* Finds the batch's least eigenvalues, and clears `is_psd` if one is below rounding error. */
Status check_psd(Context *context, Backend *backend, const MatrixBatch *batch, double *least,
                 bool *is_psd);
