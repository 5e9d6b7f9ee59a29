/* The built-in rules. */
#pragma once

#include "model/rule.h"

bool is_named_rule(const char *name);
Status rule_named(Context *context, const char *name, Rule **rule);
