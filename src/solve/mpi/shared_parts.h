/* Parts that other ranks work on. Each stays with one rank, which keeps the state of its methods.
 * Rank 0 keeps a copy of the rest, and still decides when it has a turn, so the turns are those of
 * a single process. */
#pragma once

#include "model/checkpoint.h"
#include "solve/part.h"

typedef struct {
    Part *parts;
    int32_t count;
    const Rule *extra_rule;
    bool is_saved;    /* so a part that is finished keeps its state */
    bool has_started; /* the workers have dropped the parts of any earlier job */
    int workers;      /* while they are at their turns; the context then has none */
} SharedParts;

/* Sets the rank of each open part, so that all ranks have about as much work. */
Status deal_out_parts(Context *context, SharedParts *shared);
/* Starts a turn on each of these parts, which are with other ranks. Always call collect_turns(). */
Status request_turns(Context *context, SharedParts *shared, const int32_t *due, int32_t count);
Status collect_turns(Context *context, SharedParts *shared);
/* As part_save(), wherever the part is. */
Status fetch_state(Context *context, const SharedParts *shared, int32_t p, Checkpoint *saved);

/* A worker's side. Its parts last from one task to the next. */
typedef struct {
    struct RemotePart **remote_parts; /* by their numbers on rank 0 */
    int32_t count;
    RuleShelf rules;
    Rule *extra_rule;
} Host;

/* `context` takes on the settings of rank 0. */
Status serve_turns(Context *context, Backend *backend, Host *host, int64_t *turns);
Status serve_state(Context *context, const Host *host);
void host_free(Host *host);
