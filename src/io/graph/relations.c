#include "io/graph/relations.h"

#include "io/graph/listing.h"

Status meet_relation(Reader *reader, Span name, bool *is_wanted) {
    const char *wanted = reader->options.relation;
    *is_wanted = !wanted || spans_equal(name, span_of(wanted));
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
    if (wanted && names_find(relations, span_of(wanted)) < 0)
        return fail(reader->text.context, CCLP_ERROR_INPUT,
                    "%s: there is no relation '%.60s'; it has %s", reader->text.name, wanted,
                    list_names(relations, list));
    if (!wanted && relations->end.size > 1)
        warn(reader, "the relations %s are read as one; --relation NAME chooses one",
             list_names(relations, list));
    return CCLP_OK;
}
