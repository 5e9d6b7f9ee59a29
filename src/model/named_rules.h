/* The built-in rules. */
#pragma once

#include "model/rule.h"

bool is_named_rule(const char *name);
/* That of a built-in rule as it comes, or 0. */
double proved_ratio(const Rule *rule);
Status rule_named(Context *context, const char *name, Rule **rule);

/* The rules that a job tries. Each built-in one is parsed once, when it is first asked for. */
typedef struct {
    Rule *named[NAMED_RULES];
    const Rule *extra; /* the user's, in the slot after those; or NULL */
} RuleShelf;

Status shelf_rule(Context *context, RuleShelf *shelf, int slot, const Rule **rule);
void shelf_free(RuleShelf *shelf);
