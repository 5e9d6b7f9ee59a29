#include "api/prove_report.h"

#include "analysis/pointwise/witnesses.h"
#include "base/partition.h"
#include "report/pages.h"

#include <math.h>

enum { BINDING_SHOWN = 10 };
static const double LEAST_WEIGHT = 1e-3;

static json_t *describe_witness(const Prover *prover, const Witness *witness) {
    Side sides[3];
    witness_sides(prover, witness, sides);
    char signs[4] = "";
    json_t *x = json_array();
    for (int i = 0; i < witness->sides; i++) {
        signs[i] = sides[i].plus > 0 ? '+' : '-';
        x = append_or_drop(x, json_real(snap_distance(witness->point[i].x)));
    }
    return json_pack("{ss so sf sf sf}", "signs", signs, "x", x, "p",
                     snap_distance(witness_balance(witness, sides).p), "weight",
                     round(witness->weight * 1e3) / 1e3, "alpha",
                     round(alpha_of_scale(needed_scale(prover, witness)) * 1e5) / 1e5);
}

json_t *describe_binding(const Prover *prover) {
    const size_t count = prover->witnesses.size;
    Ranked *ranked = calloc(count + 1, sizeof *ranked);
    if (!ranked)
        return NULL;
    for (size_t i = 0; i < count; i++)
        ranked[i] = (Ranked){-prover->witnesses.data[i].weight, (int32_t)i};
    sort_ranked(ranked, count);
    json_t *rows = json_array();
    for (size_t i = 0; i < MIN(BINDING_SHOWN, count) && -ranked[i].key >= LEAST_WEIGHT; i++)
        rows =
            append_or_drop(rows, describe_witness(prover, &prover->witnesses.data[ranked[i].item]));
    free(ranked);
    return rows;
}

Status write_proof_report(Prover *prover, const Rule *rule, double alpha, json_t *figures) {
    prover->table.lattice.scale = (float)budget_scale(alpha);
    prover->table.lattice.all_thirds = true;
    TRY(tabulate_with_kernels(prover));
    ProofView *view = calloc(1, sizeof *view);
    TRY(check_memory(prover->context, view));
    view->rule = rule;
    view->table = &prover->table;
    view->alpha = alpha;
    for (int dual = 0; dual < DUALS; dual++)
        for (int minus_edges = 0; minus_edges <= 2; minus_edges++)
            sample_kernel(prover, dual, minus_edges < 2, minus_edges < 1, KERNEL_SAMPLES,
                          view->kernel[3 * dual + minus_edges]);
    const Status status = write_proof_page(prover->context, figures, view);
    free(view);
    return status;
}
