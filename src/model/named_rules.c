/* The built-in rules, in the format of rule files. Their sources are in docs/rounding.md. */
#include "model/rule.h"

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

const char *const RULE_NAMES[NAMED_RULES] = {"cluster", "pivot-1.56", "pivot-1.485",
                                             "pivot-1.485-linear", "pivot-1.3865"};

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
