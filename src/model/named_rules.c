/* The built-in rules, in the format of rule files. Their sources are in docs/reference.md. */
#include "model/named_rules.h"

#include <string.h>

#define HEADER "# cclp-rule 1\n"
#define THREE_BANDS                                                                                \
    "param short 0.4\n"                                                                            \
    "param long 0.57\n"                                                                            \
    "plus-in [0, long] 1\n"                                                                        \
    "plus-in (long, 1] 1 - x\n"                                                                    \
    "plus-out [0, short] 1\n"                                                                      \
    "plus-out (short, long] 0\n"                                                                   \
    "plus-out (long, 1] 1 - x\n"                                                                   \
    "minus [0, 1] 1 - x^power\n"

const char *const RULE_NAMES[NAMED_RULES] = {
    "cluster",      "pivot-1.56",   "pivot-1.485",  "pivot-1.485-linear",
    "pivot-1.3865", "pivot-1.3703", "pivot-shared", "pivot-1.34"};

const double RULE_RATIOS[NAMED_RULES] = {2, 1.56, 1.485, 1.485, 1.3865, 1.3703, 1.3427, 1.34};

static const char *const SOURCES[NAMED_RULES] = {
    NULL,
    HEADER "param short 0.4\n"
           "param power 1\n"
           "plus-in [0, 1] 1\n"
           "plus-out [0, short] 1\n"
           "plus-out (short, 1] 0\n"
           "minus [0, 1] 1 - x^power\n",
    HEADER "param power 2\n" THREE_BANDS,
    HEADER "param power 1\n" THREE_BANDS,
    HEADER "plus-in [0, 1] 1\n"
           "plus-out [0, 1/26] 1\n"
           "plus-out (1/26, 0.5] 13/6 * (y - 0.5)\n"
           "plus-out (0.5, 1] 0\n"
           "minus [0, 0.5] 2*y - y^2\n"
           "minus (0.5, 1] 1.5*y\n",
    HEADER "plus-in [0, 0.5] 1\n"
           "plus-in (0.5, 0.6] 1 - 0.6625 * (x - 0.5)\n"
           "plus-in (0.6, 0.7] 0.93375 - 0.6766 * (x - 0.6)\n"
           "plus-in (0.7, 0.8] 0.86609 + 1.3391 * (x - 0.7)\n"
           "plus-in (0.8, 1] 1\n"
           "plus-out [0, 0.1] 1\n"
           "plus-out (0.1, 0.2] 1 - 1.1546 * (x - 0.1)\n"
           "plus-out (0.2, 0.3] 0.88454 - 4.1792 * (x - 0.2)\n"
           "plus-out (0.3, 0.4] 0.46662 - 2.7061 * (x - 0.3)\n"
           "plus-out (0.4, 0.5] 0.19601 - 1.9601 * (x - 0.4)\n"
           "plus-out (0.5, 1] 0\n"
           "minus [0, 0.1] 1 - 0.3519 * x\n"
           "minus (0.1, 0.2] 0.96481 - 0.0717 * (x - 0.1)\n"
           "minus (0.2, 0.3] 0.95764 - 0.4764 * (x - 0.2)\n"
           "minus (0.3, 0.4] 0.91 - 0.7 * (x - 0.3)\n"
           "minus (0.4, 0.5] 0.84 - 0.9 * (x - 0.4)\n"
           "minus (0.5, 0.6] 0.75 - 1.2678 * (x - 0.5)\n"
           "minus (0.6, 0.7] 0.62322 - 1.5724 * (x - 0.6)\n"
           "minus (0.7, 0.8] 0.46598 - 1.4867 * (x - 0.7)\n"
           "minus (0.8, 0.9] 0.31731 - 1.665 * (x - 0.8)\n"
           "minus (0.9, 1] 0.15081 - 1.5081 * (x - 0.9)\n",
    HEADER "draw shared\n"
           "plus-in [0, 0.5] 1\n"
           "plus-in (0.5, 0.55] 1 - 1.66 * (x - 0.5)\n"
           "plus-in (0.55, 0.6] 0.917 - 0.34 * (x - 0.55)\n"
           "plus-in (0.6, 0.65] 0.9\n"
           "plus-in (0.65, 0.7] 0.9 + 2 * (x - 0.65)\n"
           "plus-in (0.7, 1] 1\n"
           "plus-out [0, 0.2] 1\n"
           "plus-out (0.2, 0.25] 1 - 2.06 * (x - 0.2)\n"
           "plus-out (0.25, 0.3] 0.897 - 5.28 * (x - 0.25)\n"
           "plus-out (0.3, 0.35] 0.633 - 4.92 * (x - 0.3)\n"
           "plus-out (0.35, 0.4] 0.387 - 2.82 * (x - 0.35)\n"
           "plus-out (0.4, 0.45] 0.246 - 2.78 * (x - 0.4)\n"
           "plus-out (0.45, 0.5] 0.107 - 2 * (x - 0.45)\n"
           "plus-out (0.5, 0.55] 0.007 - 0.14 * (x - 0.5)\n"
           "plus-out (0.55, 1] 0\n"
           "minus [0, 0.2] 1 - 0.1 * x\n"
           "minus (0.2, 0.4] 0.98 - 0.55 * (x - 0.2)\n"
           "minus (0.4, 0.5] 0.87 - 0.96 * (x - 0.4)\n"
           "minus (0.5, 0.6] 0.774 - 1.64 * (x - 0.5)\n"
           "minus (0.6, 0.7] 0.61 - 1.26 * (x - 0.6)\n"
           "minus (0.7, 0.8] 0.484 - 1.77 * (x - 0.7)\n"
           "minus (0.8, 0.9] 0.307 - 1.67 * (x - 0.8)\n"
           "minus (0.9, 1] 0.14 - 1.4 * (x - 0.9)\n",
    /* The same on finer knots, as examples/pivot-best.json has it. */
    HEADER "draw shared\n"
           "plus-in [0, 0.1] 1\n"
           "plus-in (0.1, 0.15] 1\n"
           "plus-in (0.15, 0.2] 1\n"
           "plus-in (0.2, 0.25] 1\n"
           "plus-in (0.25, 0.3] 1\n"
           "plus-in (0.3, 0.35] 1\n"
           "plus-in (0.35, 0.375] 1\n"
           "plus-in (0.375, 0.4] 1\n"
           "plus-in (0.4, 0.425] 1\n"
           "plus-in (0.425, 0.4375] 1\n"
           "plus-in (0.4375, 0.45] 1\n"
           "plus-in (0.45, 0.4625] 1\n"
           "plus-in (0.4625, 0.475] 1\n"
           "plus-in (0.475, 0.4875] 1\n"
           "plus-in (0.4875, 0.5] 1\n"
           "plus-in (0.5, 0.5125] 1 - 0.0195 * (x - 0.5) / 0.0125\n"
           "plus-in (0.5125, 0.525] 0.9805 - 0.0235 * (x - 0.5125) / 0.0125\n"
           "plus-in (0.525, 0.55] 0.957 - 0.0444 * (x - 0.525) / 0.025\n"
           "plus-in (0.55, 0.575] 0.9126 - 0.0277 * (x - 0.55) / 0.025\n"
           "plus-in (0.575, 0.6] 0.8849 - 0.0022 * (x - 0.575) / 0.025\n"
           "plus-in (0.6, 0.65] 0.8827\n"
           "plus-in (0.65, 0.7] 0.8827 + 0.1173 * (x - 0.65) / 0.05\n"
           "plus-in (0.7, 0.8] 1\n"
           "plus-in (0.8, 1] 1\n"
           "plus-out [0, 0.1] 1\n"
           "plus-out (0.1, 0.15] 1\n"
           "plus-out (0.15, 0.2] 1\n"
           "plus-out (0.2, 0.25] 1 - 0.049 * (x - 0.2) / 0.05\n"
           "plus-out (0.25, 0.3] 0.951 - 0.305 * (x - 0.25) / 0.05\n"
           "plus-out (0.3, 0.35] 0.646 - 0.2039 * (x - 0.3) / 0.05\n"
           "plus-out (0.35, 0.375] 0.4421 - 0.1009 * (x - 0.35) / 0.025\n"
           "plus-out (0.375, 0.4] 0.3412 - 0.0802 * (x - 0.375) / 0.025\n"
           "plus-out (0.4, 0.425] 0.261 - 0.0751 * (x - 0.4) / 0.025\n"
           "plus-out (0.425, 0.4375] 0.1859 - 0.0356 * (x - 0.425) / 0.0125\n"
           "plus-out (0.4375, 0.45] 0.1503 - 0.0285 * (x - 0.4375) / 0.0125\n"
           "plus-out (0.45, 0.4625] 0.1218 - 0.0328 * (x - 0.45) / 0.0125\n"
           "plus-out (0.4625, 0.475] 0.089 - 0.0308 * (x - 0.4625) / 0.0125\n"
           "plus-out (0.475, 0.4875] 0.0582 - 0.0294 * (x - 0.475) / 0.0125\n"
           "plus-out (0.4875, 0.5] 0.0288 - 0.024 * (x - 0.4875) / 0.0125\n"
           "plus-out (0.5, 0.5125] 0.0048 - 0.0026 * (x - 0.5) / 0.0125\n"
           "plus-out (0.5125, 0.525] 0.0022 - 0.0013 * (x - 0.5125) / 0.0125\n"
           "plus-out (0.525, 0.55] 0.0009 - 0.0009 * (x - 0.525) / 0.025\n"
           "plus-out (0.55, 0.575] 0\n"
           "plus-out (0.575, 0.6] 0\n"
           "plus-out (0.6, 0.65] 0\n"
           "plus-out (0.65, 0.7] 0\n"
           "plus-out (0.7, 0.8] 0\n"
           "plus-out (0.8, 1] 0\n"
           "minus [0, 0.2] 1 - 0.02 * (x - 0) / 0.2\n"
           "minus (0.2, 0.4] 0.98 - 0.11 * (x - 0.2) / 0.2\n"
           "minus (0.4, 0.5] 0.87 - 0.096 * (x - 0.4) / 0.1\n"
           "minus (0.5, 0.6] 0.774 - 0.164 * (x - 0.5) / 0.1\n"
           "minus (0.6, 0.7] 0.61 - 0.1293 * (x - 0.6) / 0.1\n"
           "minus (0.7, 0.8] 0.4807 - 0.1968 * (x - 0.7) / 0.1\n"
           "minus (0.8, 0.9] 0.2839 - 0.1471 * (x - 0.8) / 0.1\n"
           "minus (0.9, 0.95] 0.1368 - 0.0652 * (x - 0.9) / 0.05\n"
           "minus (0.95, 1] 0.0716 - 0.0716 * (x - 0.95) / 0.05\n",
};

static int find_name(const char *name) {
    int index = NAMED_RULES - 1;
    while (index >= 0 && strcmp(RULE_NAMES[index], name) != 0)
        index--;
    return index;
}

bool is_named_rule(const char *name) {
    return find_name(name) >= 0;
}

double proved_ratio(const Rule *rule) {
    const int index = find_name(rule->name);
    return index < 0 || rule->is_changed ? 0 : RULE_RATIOS[index];
}

Status rule_named(Context *context, const char *name, Rule **rule) {
    const int index = find_name(name);
    if (index > 0) {
        Text text = {context, name, span_of(SOURCES[index]), 0};
        return rule_parse(&text, NULL, 0, rule);
    }
    char *copy = strdup(name);
    *rule = copy ? calloc(1, sizeof **rule) : NULL;
    if (!*rule) {
        free(copy);
        return out_of_memory(context);
    }
    **rule = (Rule){.is_cluster = true, .name = copy};
    return CCLP_OK;
}

Status shelf_rule(Context *context, RuleShelf *shelf, int slot, const Rule **rule) {
    if (slot < NAMED_RULES && !shelf->named[slot])
        TRY(rule_named(context, RULE_NAMES[slot], &shelf->named[slot]));
    *rule = slot < NAMED_RULES ? shelf->named[slot] : shelf->extra;
    return CCLP_OK;
}

void shelf_free(RuleShelf *shelf) {
    for (int slot = 0; slot < NAMED_RULES; slot++)
        rule_free(shelf->named[slot]);
    *shelf = (RuleShelf){0};
}
