#include "solve/part_state.h"

#include "bound/stars/export.h"
#include "solve/branch.h"
#include "solve/methods.h"
#include "solve/resume.h"
#include "solve/schedule.h"

static bool save_proof(const Part *part, const Proof *proof, Checkpoint *saved) {
    const int32_t n = part->graph->n;
    return !proof || checkpoint_add_proof(saved, (SavedProof){0, n, proof_copy(proof, n)});
}

/* Multipliers give their bound back at once, but a saved dual proves nothing until it is priced. */
static bool rests_on_multipliers(const Proof *proof) {
    return proof->dual && !proof->core && !proof->cuts.sets.size && !proof->ellipsoid.size;
}

static bool save_proofs(const Part *part, Checkpoint *saved) {
    double tree_upper_bound = 0;
    const Proof *best = part->proof, *tree = latest_tree(part, &tree_upper_bound);
    const bool is_needed =
        best && !rests_on_multipliers(best) && tree_upper_bound >= (double)part->upper_bound + 1;
    return save_proof(part, is_needed ? best : NULL, saved) && save_proof(part, tree, saved);
}

static bool save_lps(const Part *part, Checkpoint *saved) {
    if (leading_rest(part) && !part->wants_lp_value)
        return save_lps(leading_rest(part), saved) && sets_add(&saved->hubs, &(int32_t){0}, 1, 1);
    const Lp *lp = part->columns;
    saved->dual = lp ? ARENA_COPY(&saved->arena, lp->master.dual, part->graph->n) : NULL;
    /* The best z may be better than the master's weights, and must not be lost. */
    const SetList *best = &part->last.solution;
    return (!lp || (saved->dual &&
                    sets_append(&saved->columns, best->sets.size ? best : &lp->pool.sets, NULL))) &&
           (!part->stars || export_snapshot(part->stars, true, &saved->stars)) &&
           (!part->cycles || cycle_lp_save(part->cycles, &saved->cycles));
}

bool part_save(const Part *part, Checkpoint *saved) {
    *saved = (Checkpoint){0};
    return save_lps(part, saved) && save_proofs(part, saved);
}

static Status resume_columns(Context *context, Part *part, const Checkpoint *saved,
                             const int32_t *identity) {
    TRY(part_start_columns(context, part));
    TRY(lp_warm_start(context, part->columns, &saved->columns, saved->dual, part->graph->n,
                      identity));
    TRY(lp_keep_solution(context, part->columns));
    return part_take_solution(context, part);
}

static Status resume_stars(Context *context, Part *part, const StarSnapshot *saved,
                           const int32_t *identity) {
    part->stars = calloc(1, sizeof *part->stars);
    TRY(check_memory(context, part->stars));
    TRY(star_lp_resume(context, part->stars, part->graph, saved, identity, part->graph->n));
    return part_offer_stars(context, part, part->stars);
}

static Status resume_cycles(Context *context, Part *part, const SetList *saved,
                            const int32_t *identity) {
    TRY(part_start_cycles(context, part));
    TRY(cycle_lp_resume(context, part->cycles, saved, identity));
    return part_offer_cycles(context, part);
}

static Status resume_lps(Context *context, Part *part, const Checkpoint *saved) {
    SCOPED(arena_free) Arena arena = {0};
    int32_t *identity = ARENA_NEW(&arena, int32_t, part->graph->n);
    TRY(check_memory(context, identity));
    fill_identity(identity, part->graph->n);
    if (saved->dual)
        TRY(resume_columns(context, part, saved, identity));
    if (saved->stars.pairs.sets.size && !part_is_closed(part) && !should_stop(context))
        TRY(resume_stars(context, part, &saved->stars, identity));
    if (saved->cycles.sets.size && !part->graph->repulsion && !should_stop(context))
        TRY(resume_cycles(context, part, &saved->cycles, identity));
    return CCLP_OK;
}

/* If the part has hubs, the saved LPs are those of the rest of it. */
Status part_resume(Context *context, Part *part, const Checkpoint *saved) {
    if (saved->hubs.sets.size && can_have_hubs(part))
        TRY(part_start_rest(context, part, &SCHEDULE, &(int64_t){0}));
    TRY(resume_lps(context, leading_rest(part) ? leading_rest(part) : part, saved));
    if (part->rest)
        TRY(part_offer_rest(context, part));
    for (size_t i = 0; i < saved->proofs.size; i++)
        TRY(resume_proof(context, part, saved->proofs.data[i].proof));
    return CCLP_OK;
}
