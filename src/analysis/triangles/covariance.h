/* The matrices Q_u and F_u of every vertex.
 *
 * With h_S the histogram of S over the intervals of x_uv, and m its mean over the sets that hold
 * u, Q_u is the Gram matrix of the rows sqrt(z_S) (h_S - m). F_u is that of one row: the
 * histogram of all vertices, where u itself has x = 0. */
#pragma once

#include "analysis/triangles/census.h"

enum { COVARIANCE, FREQUENCY, MATRIX_KINDS };

typedef struct {
    double *sum[MATRIX_KINDS]; /* over all vertices; the caller allocates them, zeroed */
    double least_eigenvalue;   /* of every Q_u and of their sum */
    bool is_psd;               /* those and the sum of the F_u, up to rounding */
} Moments;

/* Receives the entries of each vertex's matrices of one kind, in the order of the vertices. */
typedef struct {
    void (*take)(void *user, int kind, const double *entries, size_t count);
    void *user;
} MatrixSink;

/* `sink` may be NULL. Incomplete if the job must stop. */
Status find_moments(Context *context, Backend *backend, const Survey *survey,
                    const MatrixSink *sink, Moments *moments);
/* Finds the batch's least eigenvalues, and clears `is_psd` if one is below rounding error. */
Status check_psd(Context *context, Backend *backend, const MatrixBatch *batch, double *least,
                 bool *is_psd);
