#include "io/stored/rule_file.h"

#include "io/input.h"
#include "io/table/spreadsheet.h"
#include "model/named_rules.h"

#include <unistd.h>

Status load_rule_file(Context *context, const char *name, Rule **rule) {
    *rule = NULL;
    if (is_named_rule(name))
        return rule_named(context, name, rule);
    if (!span_is(span_of(name), "-") && access(name, F_OK) != 0)
        return fail(context, CCLP_ERROR_INPUT, "'%s' is neither a file nor one of the rules %s",
                    name, NAMED_RULE_LIST);
    InputFile file;
    Status status = input_open(context, name, &file);
    if (status == CCLP_OK) {
        undo_spreadsheet(&file, "cclp-rule");
        status = rule_parse(&file.text, NULL, 0, rule);
    }
    input_close(&file);
    return status;
}
