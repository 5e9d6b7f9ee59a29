#include "api/compare.h"

#include "external/program.h"
#include "io/input.h"

#include <string.h>

static const char DEFAULT_METHODS[] = "pivot,acn,cmsy,cluster,pivot-1.56,pivot-1.485,pivot-1.3865,"
                                      "pivot-1.3703,pivot-shared,pivot-1.34,derandomized,solve";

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

static Status check_rival(const Comparison *comparison, const cclp_rival *rival) {
    Context *context = comparison->context;
    if (!rival->name ||
        (rival->labels != NULL) + (rival->command != NULL) + (rival->call != NULL) != 1)
        return fail(context, CCLP_ERROR_INPUT,
                    "a rival has a name, and one of labels, a command and a function");
    if (rival->labels && comparison->path_count > 1 && !strstr(rival->labels, "{}"))
        return fail(context, CCLP_ERROR_INPUT,
                    "with several graphs, the labels '%s' need {} in place of each graph's name",
                    rival->labels);
    return rival->command ? check_command(context, rival->command) : CCLP_OK;
}

Status list_methods(Comparison *comparison) {
    Context *context = comparison->context;
    Method *method = NULL;
    for (Span list = span_of(context->options.methods ? context->options.methods : DEFAULT_METHODS),
              name;
         next_field(&list, ',', &name);) {
        TRY(add_method(comparison, name, &method));
        TRY(identify(context, method));
    }
    for (int i = 0; i < comparison->rival_count; i++) {
        TRY(check_rival(comparison, &comparison->rivals[i]));
        TRY(add_method(comparison, span_of(comparison->rivals[i].name), &method));
        method->kind = KIND_RIVAL;
        method->rival = &comparison->rivals[i];
    }
    return CCLP_OK;
}

const char *path_for_graph(const char *graph, const char *pattern, char path[PATH_MAX]) {
    const char *mark = strstr(pattern, "{}");
    if (!mark)
        return pattern;
    const Span name = bare_name(graph);
    (void)snprintf(path, PATH_MAX, "%.*s%.*s%s", (int)(mark - pattern), pattern, (int)name.length,
                   name.text, mark + 2);
    return path;
}
