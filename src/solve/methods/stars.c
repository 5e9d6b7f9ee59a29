/* The bound of the star LP. Once the matrix term has had a turn, it stays in the
 * LP and takes over. */
#include "solve/methods.h"

enum {
    FIRST_SWEEPS = 300, /* their first rounds are long, and prove little */
    PASSES_OVER_PAIRS = 100,
    UNEVEN_ITERATIONS = 15, /* in which neither the stars' pace nor their y says much */
    MAX_ALL_PAIRS = 4096    /* vertices, if nearly all their pairs are held */
};
static const double GOOD_PACE = 1.5;

/* Where unlisted pairs weigh little, the stars come to hold nearly all pairs. */
static int64_t least_for_lp(const Part *part) {
    const int64_t n = part->graph->n;
    if (part->has_weak_repulsion)
        return n <= MAX_ALL_PAIRS ? work_of_sweeps(part, FIRST_SWEEPS) + PASSES_OVER_PAIRS * n * n
                                  : 0;
    return part->stars || !part->are_clusters_huge ? work_of_sweeps(part, FIRST_SWEEPS) : 0;
}

static int64_t least_stars(const Part *part) {
    return part->stars && part->stars->psd.count && (part->allowed & METHOD_BIT(MATRIX))
               ? 0
               : least_for_lp(part);
}

/* The term costs as much as the stars again, so it waits while they are on their way to the goal.
 */
static int64_t least_matrix(const Part *part) {
    const Record *stars = &part->records[STARS];
    const bool have_stars_slowed = stars->is_slowing && stars->pace < GOOD_PACE;
    return have_stars_slowed || !least_stars(part) || !(part->allowed & METHOD_BIT(STARS))
               ? least_for_lp(part)
               : 0;
}

Status part_offer_stars(Context *context, Part *part, const StarLp *lp) {
    part->lp_upper_bound = MIN(part->lp_upper_bound, lp->best_upper_bound);
    return part_offer_upper_bound(context, part, lp->best_upper_bound, lp->proof);
}

/* Leaves `part->stars` NULL if the clusters have too many pairs. */
static Status start_stars(Context *context, Part *part) {
    int32_t *scratch = calloc((size_t)part->graph->n, sizeof *scratch);
    TRY(check_memory(context, scratch));
    part->are_clusters_huge =
        !part->has_weak_repulsion && !stars_fit(part->graph, part->labels, scratch);
    free(scratch);
    if (part->are_clusters_huge)
        return CCLP_OK;
    part->stars = calloc(1, sizeof *part->stars);
    TRY(check_memory(context, part->stars));
    return star_lp_start(context, part->stars, part->graph, part->labels);
}

static Status improve(Context *context, Part *part, Turn *turn, bool with_matrix) {
    if (!part->stars)
        TRY(start_stars(context, part));
    StarLp *lp = part->stars;
    if (!lp)
        return CCLP_OK;
    const int64_t before = lp->work;
    if (with_matrix && !lp->psd.count && lp->iteration >= UNEVEN_ITERATIONS &&
        !should_stop(context))
        TRY(star_lp_add_matrix(context, lp));
    TRY(star_lp_improve(context, part->backend, lp, STAR_STEPS * turn->budget, part_goal(part)));
    turn->work = (lp->work - before) / STAR_STEPS;
    turn->upper_bound = lp->best_upper_bound;
    return part_offer_stars(context, part, lp);
}

static Status work_on_stars(Context *context, Part *part, Turn *turn) {
    return improve(context, part, turn, false);
}

static Status work_on_matrix(Context *context, Part *part, Turn *turn) {
    return improve(context, part, turn, true);
}

const Method STARS_METHOD = {"stars", false, least_stars, work_on_stars, 1. / 4};
const Method MATRIX_METHOD = {"matrix",       false,  least_matrix,
                              work_on_matrix, 1. / 4, .continues = METHOD_BIT(STARS)};
