#include "solve/mpi/shared_parts.h"

#include "mpi/ranks.h"
#include "solve/mpi/serialise.h"
#include "solve/part_state.h"
#include "solve/schedule.h"
#include "solve/side_by_side.h"

#include <string.h>

enum { NO_PART = -1 }; /* ends a list of parts */

Status deal_out_parts(Context *context, SharedParts *shared) {
    int64_t *load = calloc((size_t)context->ranks.workers + 1, sizeof *load);
    TRY(check_memory(context, load));
    /* The largest is the last, and stays on rank 0, where idle ranks can help with its tree. */
    for (Part *part = shared->parts + shared->count; part-- != shared->parts;) {
        if (part->is_exhausted)
            continue;
        for (int rank = 1; rank <= context->ranks.workers; rank++)
            if (load[rank] < load[part->rank])
                part->rank = rank;
        load[part->rank] += sweep_work(part->graph);
    }
    free(load);
    return CCLP_OK;
}

/* Makes `part` the one that another rank has sent. The pointers in that mean nothing here: what it
 * shares with the solver stays as it is on this rank, and its methods' state stays on the other.
 * Takes over `proof`, which is NULL if the last one still holds. */
static void adopt_progress(Part *part, Part sent, Proof *proof) {
    sent.graph = part->graph;
    sent.backend = part->backend;
    sent.rules = part->rules;
    sent.labels = part->labels;
    if (sent.found_by)
        sent.found_by = method_name(sent.last_method);

    sent.columns = sent.with_cuts = NULL;
    sent.stars = NULL;
    sent.cycles = NULL;
    sent.tree = NULL;
    sent.rest = NULL;
    sent.split = NULL;
    sent.saved_tree = NULL;

    sent.proof = part->proof;
    if (proof) {
        proof_free(part->proof);
        sent.proof = proof;
    }
    free(part->last.samples);
    *part = sent;
}

/* Writes or reads all of a part but the state of its methods. If the message has failed, the part
 * stays as it was, so that its upper bound never lacks its proof. */
static void serialise_progress(Message *message, Part *part, bool has_new_proof) {
    Part sent = *part;
    Proof *proof = has_new_proof ? part->proof : NULL;
    size_t slots = part->last.samples ? RULE_SLOTS : 0, capacity = 0;
    SERIALISE(message, sent);
    serialise_proof(message, &proof, part->graph->n);
    serialise_vector(message, &sent.last.samples, &slots, &capacity, sizeof *sent.last.samples);
    if (!message->failed)
        serialise_bytes(message, part->labels, (size_t)part->graph->n * sizeof *part->labels);
    if (!message->is_reading)
        return;
    if (message->failed) {
        proof_free(proof);
        free(sent.last.samples);
    } else {
        adopt_progress(part, sent, proof);
    }
}

static void send_away(Message *message, Part *part) {
    Checkpoint saved;
    message->failed |= !part_save(part, &saved);
    part_stop(part);
    part->is_away = true;
    Graph graph = *part->graph;
    serialise_graph(message, &graph);
    serialise_progress(message, part, true);
    serialise_checkpoint(message, &saved, graph.n);
    checkpoint_free(&saved);
}

static void write_request(Context *context, Message *message, const SharedParts *shared, int rank,
                          const int32_t *due, int32_t count) {
    SharedParts head = *shared;
    serialise_settings(message, context);
    SERIALISE(message, head);
    char *rule = shared->extra_rule && !shared->has_started ? shared->extra_rule->source : NULL;
    size_t length = rule ? strlen(rule) + 1 : 0;
    SERIALISE(message, length);
    serialise_bytes(message, rule, length);
    for (int32_t i = 0; i < count; i++) {
        int32_t p = due[i];
        Part *part = &shared->parts[p];
        if (part->rank != rank)
            continue;
        SERIALISE(message, p);
        SERIALISE(message, part->is_away);
        if (!part->is_away)
            send_away(message, part);
    }
    SERIALISE(message, (int32_t){NO_PART});
}

Status request_turns(Context *context, SharedParts *shared, const int32_t *due, int32_t count) {
    if (count == 0)
        return CCLP_OK;
    TRY(begin_task(context, TASK_TURNS));
    for (int rank = 1; rank <= context->ranks.workers; rank++) {
        Message message = {0};
        write_request(context, &message, shared, rank, due, count);
        TRY(send_message(context, rank, &message));
    }
    shared->has_started = true;
    shared->workers = context->ranks.workers;
    context->ranks.workers = 0;
    return CCLP_OK;
}

static Status read_reply(Context *context, Message *message, const SharedParts *shared) {
    TRY(serialise_status(message, context, CCLP_OK));
    int32_t p = NO_PART;
    for (SERIALISE(message, p); p != NO_PART && !message->failed; SERIALISE(message, p))
        serialise_progress(message, &shared->parts[p], false);
    return check_memory(context, !message->failed);
}

Status collect_turns(Context *context, SharedParts *shared) {
    if (!shared->workers)
        return CCLP_OK;
    context->ranks.workers = shared->workers;
    shared->workers = 0;
    Status status = CCLP_OK;
    for (int rank = 1; rank <= context->ranks.workers; rank++) {
        Message message;
        const Status received = receive_message(context, rank, &message);
        if (status == CCLP_OK && received == CCLP_OK)
            status = read_reply(context, &message, shared);
        VECTOR_FREE(message.bytes);
        TRY(received);
    }
    end_task(context);
    return status;
}

Status fetch_state(Context *context, const SharedParts *shared, int32_t p, Checkpoint *saved) {
    const Part *part = &shared->parts[p];
    if (!part->is_away)
        return check_memory(context, part_save(part, saved));
    *saved = (Checkpoint){0};
    const Task task = TASK_STATE; /* for this one worker */
    TRY(SEND(context, part->rank, task));
    TRY(SEND(context, part->rank, p));
    Message message;
    const Status status = receive_message(context, part->rank, &message);
    serialise_checkpoint(&message, saved, part->graph->n);
    VECTOR_FREE(message.bytes);
    return status == CCLP_OK ? check_memory(context, !message.failed) : status;
}

typedef struct RemotePart {
    Graph graph;
    Part part;
    int64_t reported_upper_bound;
} RemotePart;

static void remote_free(RemotePart *remote) {
    if (!remote)
        return;
    part_free(&remote->part);
    graph_free(&remote->graph);
    free(remote);
}

void host_free(Host *host) {
    for (int32_t p = 0; host->remote_parts && p < host->count; p++)
        remote_free(host->remote_parts[p]);
    free(host->remote_parts);
    shelf_free(&host->rules);
    rule_free(host->extra_rule);
    *host = (Host){0};
}

static Status take_in(Context *context, Message *message, Backend *backend, Host *host, int32_t p) {
    remote_free(host->remote_parts[p]);
    RemotePart *remote = host->remote_parts[p] = calloc(1, sizeof *remote);
    TRY(check_memory(context, remote));
    serialise_graph(message, &remote->graph);
    remote->part = (Part){.graph = &remote->graph,
                          .backend = backend,
                          .rules = &host->rules,
                          .labels = ARENA_NEW(&remote->graph.arena, int32_t, remote->graph.n)};
    TRY(check_memory(context, remote->part.labels));
    serialise_progress(message, &remote->part, true);
    remote->reported_upper_bound = remote->part.upper_bound;
    Checkpoint saved;
    serialise_checkpoint(message, &saved, remote->graph.n);
    const Status status =
        message->failed ? out_of_memory(context) : part_resume(context, &remote->part, &saved);
    checkpoint_free(&saved);
    return status;
}

static Status start_hosting(Context *context, Message *message, Host *host, int32_t count,
                            size_t rule_length) {
    host_free(host);
    host->count = count;
    host->remote_parts = calloc((size_t)count, sizeof(RemotePart *));
    TRY(check_memory(context, host->remote_parts));
    if (rule_length) {
        Text text = {context, "the rule", span_of(message->bytes.data + message->position), 0};
        message->position += rule_length;
        TRY(rule_parse(&text, NULL, 0, &host->extra_rule));
    }
    host->rules.extra = host->extra_rule;
    return CCLP_OK;
}

typedef struct {
    Host *host;
    IntVector due;
    bool is_saved;
} TurnRequest;

static Status read_request(Context *context, Message *message, Backend *backend,
                           TurnRequest *request) {
    SharedParts head;
    size_t rule_length = 0;
    serialise_settings(message, context);
    SERIALISE(message, head);
    SERIALISE(message, rule_length);
    TRY(check_memory(context, !message->failed));
    request->is_saved = head.is_saved;
    if (!head.has_started)
        TRY(start_hosting(context, message, request->host, head.count, rule_length));
    int32_t p = NO_PART;
    for (SERIALISE(message, p); p != NO_PART && !message->failed; SERIALISE(message, p)) {
        bool is_here = false;
        SERIALISE(message, is_here);
        if (!is_here)
            TRY(take_in(context, message, backend, request->host, p));
        TRY(check_memory(context, VECTOR_PUSH(request->due, p)));
    }
    return check_memory(context, !message->failed);
}

static Status take_remote_parts_turn(Context *context, void *user, int32_t index) {
    const TurnRequest *request = user;
    Part *part = &request->host->remote_parts[request->due.data[index]]->part;
    if (should_stop(context))
        part->last_work = 0;
    return context->stop == STOP_NONE ? part_take_turn(context, part) : CCLP_OK;
}

static Status take_remote_parts_turns(Context *context, Backend *backend, TurnRequest *request) {
    const int32_t count = (int32_t)request->due.size;
    if (count >= thread_count(context))
        return share_backend(context, backend, take_remote_parts_turn, request, count);
    for (int32_t i = 0; i < count; i++)
        TRY(take_remote_parts_turn(context, request, i));
    return CCLP_OK;
}

Status serve_turns(Context *context, Backend *backend, Host *host, int64_t *turns) {
    Message message, reply = {0};
    TurnRequest request = {host};
    const Status received = receive_message(context, 0, &message);
    Status status =
        received == CCLP_OK ? read_request(context, &message, backend, &request) : received;
    VECTOR_FREE(message.bytes);
    if (status == CCLP_OK)
        status = take_remote_parts_turns(context, backend, &request);
    (void)serialise_status(&reply, context, status);
    for (size_t i = 0; status == CCLP_OK && i < request.due.size; i++, ++*turns) {
        RemotePart *remote = host->remote_parts[request.due.data[i]];
        SERIALISE(&reply, request.due.data[i]);
        serialise_progress(&reply, &remote->part,
                           remote->part.upper_bound < remote->reported_upper_bound);
        remote->reported_upper_bound = remote->part.upper_bound;
        remote->part.found_by = NULL;
        if (remote->part.is_exhausted && !request.is_saved)
            part_stop(&remote->part);
    }
    SERIALISE(&reply, (int32_t){NO_PART});
    VECTOR_FREE(request.due);
    const Status sent = send_message(context, 0, &reply);
    return received == CCLP_OK ? sent : received;
}

Status serve_state(Context *context, const Host *host) {
    int32_t p = 0;
    TRY(RECEIVE(context, 0, p));
    const Part *part = &host->remote_parts[p]->part;
    Checkpoint saved;
    Message message = {.failed = !part_save(part, &saved)};
    serialise_checkpoint(&message, &saved, part->graph->n);
    checkpoint_free(&saved);
    return send_message(context, 0, &message);
}
