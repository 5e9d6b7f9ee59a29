#include "model/cuts.h"

#include <math.h>

bool cuts_index(Cuts *cuts, int32_t n) {
    const SetList *list = &cuts->list;
    arena_free(&cuts->arena);
    cuts->places = group_by_label(&cuts->arena, list->members.data, (int32_t)list->members.size, n);
    cuts->cut_at = ARENA_NEW(&cuts->arena, int32_t, list->members.size);
    FOR_SETS (cut, list) {
        for (int32_t i = 0; cuts->cut_at && i < cut->count; i++)
            cuts->cut_at[cut->first + i] = (int32_t)(cut - list->sets.data);
    }
    return !cuts->arena.failed;
}

double toggle_member(const Cuts *cuts, int32_t u, bool *is_odd, double grid) {
    double penalty = 0;
    for (int32_t i = 0; i < cuts_at(cuts, u); i++) {
        const int32_t cut = cut_of(cuts, u, i);
        penalty += is_odd[cut] ? floor(cuts->list.sets.data[cut].weight / grid) * grid : 0;
        is_odd[cut] = !is_odd[cut];
    }
    return penalty;
}

void cuts_free(Cuts *cuts) {
    sets_free(&cuts->list);
    arena_free(&cuts->arena);
}
