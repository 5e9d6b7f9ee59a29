#include "io/graph/relations.h"

#include "io/graph/listing.h"

bool wants_all_relations(const Options *options) {
    return !options->relation || strcmp(options->relation, "all") == 0;
}

Status meet_relation(Reader *reader, Span name, bool *is_wanted) {
    *is_wanted = wants_all_relations(&reader->options) ||
                 spans_equal(name, span_of(reader->options.relation));
    return check_memory(reader->text.context,
                        !name.length || names_add(&reader->listing.relations, name) >= 0);
}

const char *list_names(const Names *names, char text[NAME_LIST_SIZE]) {
    enum { MOST = 3 };
    (void)snprintf(text, NAME_LIST_SIZE, "%s", names->end.size ? "" : "none");
    for (size_t i = 0; i < MIN(names->end.size, MOST); i++) {
        const Span name = names_get(names, (int32_t)i);
        (void)snprintf(text + strlen(text), NAME_LIST_SIZE - strlen(text), "%s'%.*s'%s",
                       i ? ", " : "", SPAN_FORMAT(name),
                       i + 1 == MOST && names->end.size > MOST ? ", ..." : "");
    }
    return text;
}

Status check_relations(Reader *reader) {
    const Names *relations = &reader->listing.relations;
    const char *wanted = reader->options.relation;
    char list[NAME_LIST_SIZE];
    if (!wants_all_relations(&reader->options) && names_find(relations, span_of(wanted)) < 0)
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "%s: there is no relation '%.60s'; it has %s", reader->text.name, wanted,
                    list_names(relations, list));
    if (!wanted && relations->end.size > 1)
        return doubt(&reader->top,
                     "there are the relations %s; choose one with --relation NAME, or give "
                     "--relation all if each attracts",
                     list_names(relations, list));
    return CCLP_OK;
}
