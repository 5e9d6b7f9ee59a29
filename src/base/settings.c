#include "base/settings.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

typedef enum {
    KIND_INTEGER,
    KIND_CHOICE,
    KIND_SWITCH,
    KIND_TOGGLE,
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

typedef struct {
    const char *name, *toggle, *help;
} Opposite;

static const Opposite OPPOSITES[] = {
#define X(...) {__VA_ARGS__},
    OPPOSITE_TABLE(X)
#undef X
};

static const Opposite *find_opposite(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(OPPOSITES); i++)
        if (strcmp(OPPOSITES[i].name, name) == 0)
            return &OPPOSITES[i];
    return NULL;
}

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
    const Opposite *opposite = find_opposite(name);
    if (opposite && value && strcmp(value, "0") == 0)
        return CCLP_OK; /* which does not say yes to the toggle */
    const OptionSpec *spec = find_spec(opposite ? opposite->toggle : name);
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
    } else if (spec->kind == KIND_TOGGLE && !*value) {
        integer = UNSAID;
    } else if (!parse_integer(span_of(value), &integer) || (double)integer < spec->low ||
               (double)integer > spec->high) {
        return fail(context, CCLP_ERROR_INPUT,
                    "%s must be a whole number from %.0f to %.0f, not '%s'", name, spec->low,
                    spec->high, value);
    } else if (spec->kind == KIND_TOGGLE) {
        integer = integer && !opposite ? SAID_YES : SAID_NO;
    }
    memcpy(field, &integer, sizeof integer);
    return CCLP_OK;
}

Status refuse_options(Context *context, const char *names, const char *need) {
    for (const OptionSpec *spec = SPECS; spec < SPECS + COUNT_OF(SPECS); spec++) {
        if (!span_is_among(span_of(spec->name), names))
            continue;
        Context fresh = {0};
        (void)set_option(&fresh, spec->name, spec->default_value);
        const bool is_set = memcmp((char *)&fresh.options + spec->offset,
                                   (char *)&context->options + spec->offset, sizeof(int64_t)) != 0;
        TRY(refuse_idle(context, is_set, spec->name, need));
    }
    return CCLP_OK;
}

bool describe_option(const char *name, const char **placeholder, const char **default_value,
                     const char **help) {
    const Opposite *opposite = find_opposite(name);
    const OptionSpec *spec = find_spec(opposite ? opposite->toggle : name);
    if (!spec)
        return false;
    *placeholder = spec->placeholder;
    *default_value = spec->default_value;
    *help = opposite ? opposite->help : spec->help;
    return true;
}

void set_default_options(Context *context) {
    for (size_t i = 0; i < COUNT_OF(SPECS); i++)
        (void)set_option(context, SPECS[i].name, SPECS[i].default_value);
}
