/* The triangle table: the plain loop on one core against the tuned CPU path, in the same run. */
#include "analysis/triangles/table.h"
#include "harness.h"
#include "model/named_rules.h"

enum { REPEATS = 20 };

static Status measure(Context *context, Backend *backend, const char *name, TriangleTable *table) {
    Lattice *lattice = &table->lattice;
    lattice->scale = (float)budget_scale(1.5);
    double scalar = 1e9, tuned = 1e9;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double started = monotonic_seconds();
        for (int32_t i = 0; i < lattice->points; i++)
            for (int32_t group = 0; group < lattice->groups; group++)
                for (int32_t j = i; j < lattice->points; j++)
                    tabulate_entry(lattice, i, group, j);
        const double between = monotonic_seconds();
        TRY(RUN_ON(context, backend, tabulate_lattice, lattice));
        const double ended = monotonic_seconds();
        scalar = MIN(scalar, between - started);
        tuned = MIN(tuned, ended - between);
    }
    printf("%-19s %6d %10.2f %10.2f %6.1f\n", name, lattice->points, 1e3 * scalar, 1e3 * tuned,
           scalar / tuned);
    return CCLP_OK;
}

static Status run(Context *context, Backend *backend) {
    printf("%-19s %6s %10s %10s %6s\n", "rule", "points", "scalar ms", "tuned ms", "ratio");
    Status status = CCLP_OK;
    for (int i = 1; status == CCLP_OK && i < NAMED_RULES; i++) {
        Rule *rule = NULL;
        TriangleTable table;
        TRY(rule_named(context, RULE_NAMES[i], &rule));
        status = table_start(context, rule, context->options.step, &table);
        if (status == CCLP_OK)
            status = measure(context, backend, RULE_NAMES[i], &table);
        table_free(&table);
        cclp_rule_free(rule);
    }
    return status;
}

int main(int argc, char **argv) {
    return run_benchmark(argc, argv, run);
}
