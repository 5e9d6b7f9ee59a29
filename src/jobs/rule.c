/* The public calls on rules. */
#include "io/rule_file.h"

cclp_status cclp_rule_load(cclp_context *context, const char *name, cclp_rule **rule) {
    return load_rule_file(context, name, rule);
}

void cclp_rule_free(cclp_rule *rule) {
    rule_free(rule);
}
