#include "jobs/compare_methods.h"

#include <string.h>

static const char DEFAULT_METHODS[] = "pivot,acn,cmsy,cluster,pivot-1.56,pivot-1.485,pivot-1.3865,"
                                      "pivot-1.3703,pivot-shared,derandomized,solve";

static Status add_method(Comparison *comparison, Span name, Method **method) {
    Context *context = comparison->context;
    if (comparison->method_count == MAX_METHODS || name.length >= METHOD_NAME_SIZE || !name.length)
        return fail(context, CCLP_ERROR_INPUT,
                    "compare takes up to %d methods, with names of 1 to %d bytes", MAX_METHODS,
                    METHOD_NAME_SIZE - 1);
    for (int i = 0; i < comparison->method_count; i++)
        if (spans_equal(name, span_of(comparison->methods[i].name)))
            return fail(context, CCLP_ERROR_INPUT, "the method '%.*s' is named twice",
                        SPAN_FORMAT(name));
    *method = &comparison->methods[comparison->method_count++];
    memcpy((*method)->name, name.text, name.length);
    return CCLP_OK;
}

static Status identify(Context *context, Method *method) {
    const char *name = method->name;
    method->baseline = find_baseline(name);
    method->kind = method->baseline < BASELINES        ? KIND_BASELINE
                   : strcmp(name, "solve") == 0        ? KIND_SOLVE
                   : strcmp(name, "subcluster") == 0   ? KIND_SUBCLUSTER
                   : strcmp(name, "derandomized") == 0 ? KIND_DERANDOMIZED
                                                       : KIND_RULE;
    if (method->kind == KIND_BASELINE || method->kind == KIND_SOLVE)
        return CCLP_OK;
    return cclp_rule_load(context, method->kind == KIND_RULE ? name : "pivot-1.485", &method->rule);
}

Status list_methods(Comparison *comparison, const char *const *label_files, int label_count) {
    Context *context = comparison->context;
    Method *method = NULL;
    for (Span list = span_of(context->options.methods ? context->options.methods : DEFAULT_METHODS),
              name;
         next_field(&list, ',', &name);) {
        TRY(add_method(comparison, name, &method));
        TRY(identify(context, method));
    }
    for (int i = 0; i < label_count; i++) {
        const char *equals = strchr(label_files[i], '='),
                   *pattern = equals ? equals + 1 : label_files[i];
        if (comparison->path_count > 1 && !strstr(pattern, "{}"))
            return fail(
                context, CCLP_ERROR_INPUT,
                "with several graphs, the labels '%s' need {} in place of each graph's name",
                pattern);
        TRY(add_method(comparison,
                       equals ? (Span){label_files[i], (size_t)(equals - label_files[i])}
                              : span_of(pattern),
                       &method));
        method->kind = KIND_LABELS;
        method->pattern = pattern;
    }
    return CCLP_OK;
}
