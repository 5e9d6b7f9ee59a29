/* The bounds of the star LP, alone and with a matrix term. */
#include "base/partition.h"
#include "solve/methods.h"

enum {
    FIRST_SWEEPS = 100,
    FIRST_MATRIX_STEPS = 20,
    MAX_ALL_PAIRS = 4096, /* vertices, if nearly all their pairs are held */
    MAX_MATRIX = 2000
};

/* Where unlisted pairs weigh little, the stars come to hold nearly all pairs. */
static int64_t least_stars(const Part *part) {
    const int64_t n = part->graph->n;
    if (part->has_weak_repulsion)
        return n <= MAX_ALL_PAIRS ? first_sweeps(part, FIRST_SWEEPS) + FIRST_SWEEPS * n * n : 0;
    return part->stars || !part->are_clusters_huge ? first_sweeps(part, FIRST_SWEEPS) : 0;
}

static int64_t least_matrix(const Part *part) {
    const int64_t n = part->graph->n;
    return n <= MAX_MATRIX ? first_sweeps(part, FIRST_SWEEPS) +
                                 FIRST_MATRIX_STEPS * matrix_step_work(n) / STAR_STEPS
                           : 0;
}

Status part_offer_stars(Context *context, Part *part, const StarLp *lp) {
    part->relaxed_limit = MIN(part->relaxed_limit, lp->best_limit);
    return part_offer_limit(context, part, lp->best_limit, lp->proof);
}

static Status improve(Context *context, Part *part, StarLp *lp, Turn *turn) {
    const int64_t before = lp->work;
    TRY(star_lp_improve(context, lp, STAR_STEPS * turn->budget, part_goal(part)));
    turn->work = (lp->work - before) / STAR_STEPS;
    turn->limit = lp->best_limit;
    return part_offer_stars(context, part, lp);
}

static Status work_on_stars(Context *context, Part *part, Turn *turn) {
    if (!part->stars) {
        int32_t *scratch = calloc((size_t)part->graph->n, sizeof *scratch);
        TRY(check_memory(context, scratch));
        part->are_clusters_huge =
            !part->has_weak_repulsion && !stars_fit(part->graph, part->labels, scratch);
        free(scratch);
        if (part->are_clusters_huge)
            return CCLP_OK;
        part->stars = calloc(1, sizeof *part->stars);
        TRY(check_memory(context, part->stars));
        TRY(star_lp_start(context, part->stars, part->graph, part->labels));
    }
    return improve(context, part, part->stars, turn);
}

/* The matrix has stars of its own, since its rounds take far longer than theirs. */
static Status start_matrix(Context *context, Part *part) {
    int32_t *identity = calloc((size_t)part->graph->n, sizeof *identity);
    Status status = check_memory(context, identity && (part->matrix = calloc(1, sizeof(StarLp))));
    if (status == CCLP_OK) {
        fill_identity(identity, part->graph->n);
        status = part->stars ? star_lp_start_child(context, part->matrix, part->graph, part->stars,
                                                   identity)
                             : star_lp_start(context, part->matrix, part->graph, part->labels);
    }
    free(identity);
    TRY(status);
    return should_stop(context) ? CCLP_OK
                                : star_lp_add_matrix(context, part->matrix, part->backend);
}

static Status work_on_matrix(Context *context, Part *part, Turn *turn) {
    if (!part->matrix)
        TRY(start_matrix(context, part));
    TRY(improve(context, part, part->matrix, turn));
    turn->limit = part->matrix->limit; /* the best may still be that of the stars it began with */
    return CCLP_OK;
}

const Method STARS_METHOD = {"stars", NULL, least_stars, work_on_stars, 1. / 32};
const Method MATRIX_METHOD = {"matrix", NULL, least_matrix, work_on_matrix, 1. / 32};
