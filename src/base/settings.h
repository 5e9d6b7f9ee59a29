/* Sets a context's options from text, by the table of options.h. */
#pragma once

#include "base/context.h"

Status set_option(Context *context, const char *name, const char *value);
/* False if there is no option of that name. */
/* Fails if one of these numbers is not at its default, since it has no effect without `need`. */
Status refuse_options(Context *context, const char *names, const char *need);
bool describe_option(const char *name, const char **placeholder, const char **default_value,
                     const char **help);
/* This also frees the texts that were set. */
void set_default_options(Context *context);
