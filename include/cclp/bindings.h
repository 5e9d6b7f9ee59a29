/* Calls for the tool and for bindings in other languages. A C program needs only cclp.h. */
#ifndef CCLP_BINDINGS_H
#define CCLP_BINDINGS_H

#include "cclp/cclp.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Describes an option; returns 0 if there is none of that name. `placeholder` is NULL for a
 * switch, whose values are "0" and "1". */
CCLP_API int cclp_describe_option(const char *name, const char **placeholder,
                                  const char **default_value, const char **help);

/* A cancel callback for languages whose own callbacks are slow: `user` points to an int. */
CCLP_API int cclp_flag_is_set(void *user);

/* Rewrites the CSV file `csv` in place, in the format of the ending of `name`: Parquet, Feather or
 * xlsx. Returns NULL, or why it has failed. Without this callback, such outputs are refused. */
typedef const char *cclp_convert_callback(void *user, const char *csv, const char *name);
CCLP_API void cclp_on_convert(cclp_context *context, cclp_convert_callback *call, void *user);

/* All names, one after another; vertex u's ends at (*ends)[u]. NULL if the vertices are numbered.
 */
CCLP_API const char *cclp_graph_names(const cclp_graph *graph, const size_t **ends);
/* The column, from 0, of an edge list's first ids (`end` 0) or its second; else -1. */
CCLP_API int32_t cclp_graph_id_column(const cclp_graph *graph, int end);

#ifdef __cplusplus
}
#endif

#endif
