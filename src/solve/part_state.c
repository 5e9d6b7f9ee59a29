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

Part *part_to_resume(Part *part) {
    return leading_rest(part) ? leading_rest(part) : part;
}

Status part_resume_stars(Context *context, Part *part, StarSnapshot saved, const int32_t *map,
                         int32_t saved_vertices, double units) {
    saved.units = units;
    part->stars = calloc(1, sizeof *part->stars);
    TRY(check_memory(context, part->stars));
    TRY(star_lp_resume(context, part->stars, part->graph, &saved, map, saved_vertices));
    return part_offer_stars(context, part, part->stars);
}

Status part_resume_cycles(Context *context, Part *part, const SetList *saved, const int32_t *map,
                          double units) {
    TRY(part_start_cycles(context, part));
    TRY(cycle_lp_resume(context, part->cycles, saved, map, units));
    return part_offer_cycles(context, part);
}

static Status resume_bounds(Context *context, Part *part, const Checkpoint *saved,
                            const int32_t *identity) {
    const int32_t n = part->graph->n;
    if (saved->dual) {
        TRY(part_start_columns(context, part));
        TRY(lp_warm_start(context, part->columns, &saved->columns, saved->dual, n, identity));
    }
    if (saved->stars.pairs.sets.size)
        TRY(part_resume_stars(context, part, saved->stars, identity, n, 1));
    return saved->cycles.sets.size ? part_resume_cycles(context, part, &saved->cycles, identity, 1)
                                   : CCLP_OK;
}

Status part_resume(Context *context, Part *part, const Checkpoint *saved) {
    int32_t *identity = calloc((size_t)part->graph->n, sizeof *identity);
    TRY(check_memory(context, identity));
    fill_identity(identity, part->graph->n);
    Status status =
        saved->hubs.sets.size ? part_start_rest(context, part, &SCHEDULE, &(int64_t){0}) : CCLP_OK;
    if (status == CCLP_OK)
        status = resume_bounds(context, part_to_resume(part), saved, identity);
    free(identity);
    for (size_t i = 0; status == CCLP_OK && i < saved->proofs.size; i++)
        status = resume_proof(context, part, saved->proofs.data[i].proof);
    return status == CCLP_OK && part->rest ? part_offer_rest(context, part) : status;
}
