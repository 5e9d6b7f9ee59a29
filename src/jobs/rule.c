/* The public calls on rules. */
#include "io/rule_file.h"
#include "model/named_rules.h"

cclp_status cclp_rule_load(cclp_context *context, const char *name, cclp_rule **rule) {
    TRY(load_rule_file(context, name, rule));
    (*rule)->file = file_id(is_named_rule(name) ? NULL : name);
    return CCLP_OK;
}

void cclp_rule_free(cclp_rule *rule) {
    rule_free(rule);
}
