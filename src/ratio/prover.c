#include "ratio/prover.h"

Status prover_set_rule(Prover *prover, const Rule *rule, double step) {
    table_free(&prover->table);
    return table_start(prover->context, rule, step, &prover->table);
}

void prover_free(Prover *prover) {
    table_free(&prover->table);
    VECTOR_FREE(prover->pieces);
    VECTOR_FREE(prover->piece_of_band);
    VECTOR_FREE(prover->witnesses);
    arena_free(&prover->arena);
}
