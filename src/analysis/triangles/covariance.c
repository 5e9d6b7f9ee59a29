#include "analysis/triangles/covariance.h"

#include <math.h>

enum { CHUNK_DOUBLES = 1 << 21, MAX_CHUNK = 2048 };

typedef struct {
    const Survey *survey;
    int32_t order;
    MatrixBatch batch;
    int32_t *interval_of; /* scratch for every vertex */
    const MatrixSink *sink;
} Work;

static int32_t rows_of(const Census *census, int32_t u) {
    return census->entry_start[u + 1] - census->entry_start[u] + 1;
}

/* u is in every set, so it adds nothing to a centred row; the last row is its singleton's. */
static void fill_covariance_rows(const Work *work, int32_t u, double *rows) {
    const Census *census = &work->survey->census;
    const SetList *z = work->survey->z;
    const int32_t first = census->entry_start[u], sets = rows_of(census, u) - 1;
    for (int64_t arc = census->arc_start[u]; arc < census->arc_start[u + 1]; arc++)
        work->interval_of[census->arc_to[arc]] = census->arc_interval[arc];
    double mean[MAX_INTERVALS] = {0}, alone = 1;
    for (size_t s = 0; s < (size_t)sets; s++) {
        const Set *set = &z->sets.data[census->entry_set[first + s]];
        alone -= set->weight;
        for (int32_t i = 0; i < set->count; i++)
            if (set_members(z, set)[i] != u)
                rows[s * work->order + work->interval_of[set_members(z, set)[i]]]++;
        for (int32_t i = 0; i < work->order; i++)
            mean[i] += set->weight * rows[s * work->order + i];
    }
    for (size_t s = 0; s <= (size_t)sets; s++) {
        const double root =
            sqrt(s < (size_t)sets ? census->entry_weight[first + s] : MAX(alone, 0));
        for (int32_t i = 0; i < work->order; i++)
            rows[s * work->order + i] = root * (rows[s * work->order + i] - mean[i]);
    }
}

static void fill_frequency_row(const Work *work, int32_t u, double *row) {
    const Census *census = &work->survey->census;
    row[0] = 1;
    row[work->order - 1] +=
        (double)(census->n - 1 - (census->arc_start[u + 1] - census->arc_start[u]));
    for (int64_t arc = census->arc_start[u]; arc < census->arc_start[u + 1]; arc++)
        row[census->arc_interval[arc]]++;
}

Status check_psd(Context *context, Backend *backend, const MatrixBatch *batch, double *least,
                 bool *is_psd) {
    TRY(RUN_ON(context, backend, least_eigenvalues, batch));
    const size_t order = (size_t)batch->order;
    for (size_t m = 0; m < (size_t)batch->count; m++) {
        double size = 0;
        for (size_t i = 0; i < order; i++)
            size += fabs(batch->matrices[(m * order + i) * order + i]);
        *least = MIN(*least, batch->least_eigenvalues[m]);
        *is_psd &= batch->least_eigenvalues[m] >= -1e-12 * (1 + size);
    }
    return CCLP_OK;
}

static Status run_chunk(Context *context, Backend *backend, Work *work, int32_t first,
                        Moments *moments) {
    MatrixBatch *batch = &work->batch;
    const size_t area = (size_t)work->order * work->order;
    for (int kind = 0; kind < MATRIX_KINDS; kind++) {
        if (kind != COVARIANCE)
            batch->rows = 1;
        const size_t stride = (size_t)batch->rows * work->order;
        memset(batch->factors, 0, batch->count * stride * sizeof(double));
        for (int32_t i = 0; i < batch->count; i++)
            (kind == COVARIANCE ? fill_covariance_rows
                                : fill_frequency_row)(work, first + i, batch->factors + i * stride);
        TRY(RUN_ON(context, backend, form_grams, batch));
        for (size_t m = 0; m < (size_t)batch->count; m++)
            for (size_t i = 0; i < area; i++)
                moments->sum[kind][i] += batch->matrices[m * area + i];
        if (work->sink)
            work->sink->take(work->sink->user, kind, batch->matrices, batch->count * area);
        if (kind == COVARIANCE)
            TRY(check_psd(context, backend, batch, &moments->least_eigenvalue, &moments->is_psd));
    }
    return CCLP_OK;
}

static Status run_chunks(Context *context, Backend *backend, Work *work, Moments *moments) {
    const Census *census = &work->survey->census;
    MatrixBatch *batch = &work->batch;
    for (int32_t first = 0; first < census->n; first += batch->count) {
        if (should_stop(context))
            return CCLP_OK;
        batch->rows = rows_of(census, first);
        for (batch->count = 1; batch->count < MIN(MAX_CHUNK, census->n - first); batch->count++) {
            const int32_t rows = MAX(batch->rows, rows_of(census, first + batch->count));
            if ((int64_t)(batch->count + 1) * MAX(rows, work->order) * work->order > CHUNK_DOUBLES)
                break;
            batch->rows = rows;
        }
        TRY(run_chunk(context, backend, work, first, moments));
        report_progress(context, "matrices of %d of %d vertices", first + batch->count, census->n);
    }
    double ignored = 0;
    for (int kind = 0; kind < MATRIX_KINDS; kind++) {
        const MatrixBatch sum = {1, work->order, .matrices = moments->sum[kind],
                                 .least_eigenvalues = batch->least_eigenvalues};
        TRY(check_psd(context, backend, &sum,
                      kind == COVARIANCE ? &moments->least_eigenvalue : &ignored,
                      &moments->is_psd));
    }
    return CCLP_OK;
}

Status find_moments(Context *context, Backend *backend, const Survey *survey,
                    const MatrixSink *sink, Moments *moments) {
    const int32_t order = survey->grid->intervals;
    size_t factor_size = CHUNK_DOUBLES;
    for (int32_t u = 0; u < survey->census.n; u++)
        factor_size = MAX(factor_size, (size_t)rows_of(&survey->census, u) * order);
    SCOPED(arena_free) Arena arena = {0};
    Work work = {survey,
                 order,
                 {.order = order,
                  .factors = ARENA_NEW(&arena, double, factor_size),
                  .matrices = ARENA_NEW(&arena, double, CHUNK_DOUBLES),
                  .least_eigenvalues = ARENA_NEW(&arena, double, MAX_CHUNK)},
                 ARENA_NEW(&arena, int32_t, survey->census.n),
                 sink};
    moments->least_eigenvalue = INFINITY;
    moments->is_psd = true;
    return arena.failed ? out_of_memory(context) : run_chunks(context, backend, &work, moments);
}
