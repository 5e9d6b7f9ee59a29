#include "bound/stars/dense_factor.h"

enum {
    LEAST_ROWS = 200,     /* fewer are not worth loading a library */
    ENTRIES_PER_LINK = 4, /* measured: the products of a matrix are that much faster */
    MULTIPLICATIONS_PER_STEP = 32
};

bool is_factor_dense(const StarLp *lp) {
    const Semidefinite *psd = &lp->psd;
    int64_t links = 0;
    for (int32_t row = 0; row < psd->count; row++)
        links += lp->pairs.rows[psd->vertex[row]].count;
    return psd->count >= LEAST_ROWS && (int64_t)psd->count * psd->count <= ENTRIES_PER_LINK * links;
}

static void write_row(const StarLp *lp, int32_t row, float *targets) {
    const PairRow pairs = lp->pairs.rows[lp->psd.vertex[row]];
    for (int32_t other = 0; other < lp->psd.count; other++)
        targets[other] = NO_PAIR_TARGET;
    for (const Link *link = pairs.links; link < pairs.links + pairs.count; link++)
        if (lp->psd.row[link->to] >= 0)
            targets[lp->psd.row[link->to]] = lp->pairs.target[link->pair];
}

static void read_row(const StarLp *lp, int32_t row, const float *targets) {
    const PairRow pairs = lp->pairs.rows[lp->psd.vertex[row]];
    for (const Link *link = pairs.links + pairs.earlier; link < pairs.links + pairs.count; link++)
        if (lp->psd.row[link->to] >= 0)
            lp->pairs.target[link->pair] = targets[lp->psd.row[link->to]];
}

Status step_on_dense_factor(Context *context, Backend *backend, StarLp *lp) {
    Semidefinite *psd = &lp->psd;
    const size_t order = (size_t)psd->count;
    if (!psd->upload)
        psd->upload = new_upload(backend);
    const FactorStep step = {.order = psd->count,
                             .rank = psd->rank,
                             .targets = malloc(order * order * sizeof(float)),
                             .factor = psd->factor,
                             .upload = psd->upload};
    TRY(check_memory(context, step.targets));
#pragma omp parallel for num_threads(thread_count(context))
    for (int32_t row = 0; row < psd->count; row++)
        write_row(lp, row, step.targets + row * order);
    const Status status = RUN_ON(context, backend, step_on_factor, &step);
#pragma omp parallel for num_threads(thread_count(context)) schedule(dynamic, 16)
    for (int32_t row = 0; row < psd->count; row++)
        read_row(lp, row, step.targets + row * order);
    free(step.targets);
    lp->work +=
        (int64_t)(order * order) * (2 + 2 * LINE_SEARCHES * psd->rank / MULTIPLICATIONS_PER_STEP);
    return status;
}
