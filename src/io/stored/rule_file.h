/* Rounding rules in files. */
#pragma once

#include "model/rule.h"

/* `name` is that of a built-in rule, or a path. */
Status load_rule_file(Context *context, const char *name, Rule **rule);
