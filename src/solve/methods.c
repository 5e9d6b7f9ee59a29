#include "solve/methods.h"

Status start_held_offer(Context *context, Part *part, void **state) {
    (void)part;
    Offer *held = *state = malloc(sizeof *held);
    if (held)
        *held = (Offer){.gain_limit = INT64_MAX};
    return check_memory(context, held);
}

void hold_offer(Offer *held, int64_t gain_limit, Proof *proof) {
    proof_free(held->proof);
    *held = (Offer){gain_limit, proof};
}

Status pass_held_offer(Context *context, void *state, Offer *offer) {
    (void)context;
    Offer *held = state;
    if (held->gain_limit < offer->gain_limit) {
        *offer = *held;
        held->proof = NULL;
    }
    hold_offer(held, INT64_MAX, NULL);
    return CCLP_OK;
}

void free_held_offer(Part *part, void *state) {
    (void)part;
    if (state)
        hold_offer(state, INT64_MAX, NULL);
    free(state);
}
