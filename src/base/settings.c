#include "base/settings.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

typedef enum {
    KIND_INTEGER,
    KIND_CHOICE,
    KIND_SWITCH,
    KIND_REAL,
    KIND_NUMBER,
    KIND_TEXT
} OptionKind;

typedef struct {
    OptionKind kind;
    size_t offset;
    const char *name, *placeholder, *default_value;
    double low, high;
    const char *help;
} OptionSpec;

static const OptionSpec SPECS[] = {
#define X(kind, field, ...) {KIND_##kind, offsetof(Options, field), __VA_ARGS__},
    OPTION_TABLE(X)
#undef X
};

static const OptionSpec *find_spec(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(SPECS); i++)
        if (strcmp(SPECS[i].name, name) == 0)
            return &SPECS[i];
    return NULL;
}

static int64_t find_choice(const char *choices, const char *value) {
    for (int64_t index = 0; *choices; index++) {
        const size_t length = strcspn(choices, "|");
        if (length == strlen(value) && strncmp(choices, value, length) == 0)
            return index;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

static void replace_text(char *field, char *text) {
    char *old = NULL;
    memcpy(&old, field, sizeof old);
    memcpy(field, &text, sizeof text);
    free(old);
}

Status set_option(Context *context, const char *name, const char *value) {
    const OptionSpec *spec = find_spec(name);
    if (!spec || !value)
        return fail(context, CCLP_ERROR_INPUT, "unknown option '%s'", name ? name : "");
    char *field = (char *)&context->options + spec->offset;
    if (spec->kind == KIND_TEXT) {
        const bool is_default = !*value || strcmp(value, spec->default_value) == 0;
        char *copy = is_default ? NULL : strdup(value);
        TRY(check_memory(context, copy || is_default));
        replace_text(field, copy);
        return CCLP_OK;
    }
    if (spec->kind == KIND_REAL || spec->kind == KIND_NUMBER) {
        double real = spec->kind == KIND_REAL ? 0 : NAN;
        if ((*value || *spec->default_value) &&
            (!parse_real(span_of(value), &real) || real < spec->low || real > spec->high))
            return fail(context, CCLP_ERROR_INPUT, "%s must be a number from %g to %g, not '%s'",
                        name, spec->low, spec->high, value);
        memcpy(field, &real, sizeof real);
        return CCLP_OK;
    }
    int64_t integer = 0;
    if (spec->kind == KIND_CHOICE) {
        integer = find_choice(spec->placeholder, value);
        if (integer < 0)
            return fail(context, CCLP_ERROR_INPUT, "%s must be one of %s, not '%s'", name,
                        spec->placeholder, value);
    } else if (!parse_integer(span_of(value), &integer) || (double)integer < spec->low ||
               (double)integer > spec->high) {
        return fail(context, CCLP_ERROR_INPUT,
                    "%s must be a whole number from %.0f to %.0f, not '%s'", name, spec->low,
                    spec->high, value);
    }
    memcpy(field, &integer, sizeof integer);
    return CCLP_OK;
}

bool describe_option(const char *name, const char **placeholder, const char **default_value,
                     const char **help) {
    const OptionSpec *spec = find_spec(name);
    if (!spec)
        return false;
    *placeholder = spec->placeholder;
    *default_value = spec->default_value;
    *help = spec->help;
    return true;
}

void set_default_options(Context *context) {
    for (size_t i = 0; i < COUNT_OF(SPECS); i++)
        (void)set_option(context, SPECS[i].name, SPECS[i].default_value);
}
