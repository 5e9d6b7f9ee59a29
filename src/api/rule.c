/* The public calls on rules. */
#include "io/stored/rule_file.h"
#include "model/named_rules.h"

static Status apply_settings(Context *context, const Rule *given, Rule **rule) {
    Parameter settings[MAX_PARAMETERS];
    int count = 0;
    for (Span list = span_of(context->options.set), item, name; next_field(&list, ',', &item);) {
        if (count == MAX_PARAMETERS || !next_field(&item, '=', &name) ||
            !parse_decimal(item, &(int64_t){0}, &(int64_t){1}))
            return fail(context, CCLP_ERROR_INPUT,
                        "set takes up to %d of NAME=DECIMAL, with commas between them",
                        MAX_PARAMETERS);
        if (given->is_cluster || !rule_has_parameter(given, name))
            return fail(context, CCLP_ERROR_INPUT, "%s has no parameter '%.*s'", given->name,
                        SPAN_FORMAT(name));
        settings[count++] = (Parameter){name, item};
    }
    return count ? rule_parse(&(Text){context, given->name, span_of(given->source), 0}, settings,
                              count, rule)
                 : fail(context, CCLP_ERROR_INPUT, "set names no parameter");
}

cclp_status cclp_rule_load(cclp_context *context, const char *name, cclp_rule **rule) {
    TRY(load_rule_file(context, name, rule));
    if (context->options.set) {
        Rule *given = *rule;
        *rule = NULL;
        const Status status = apply_settings(context, given, rule);
        rule_free(given);
        TRY(status);
        (*rule)->is_changed = true;
    }
    (*rule)->file = file_id(is_named_rule(name) ? NULL : name);
    return CCLP_OK;
}

void cclp_rule_free(cclp_rule *rule) {
    rule_free(rule);
}
