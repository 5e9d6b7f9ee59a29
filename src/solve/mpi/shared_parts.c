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
 * stays as it was, so that its limit never lacks its proof. */
static void wire_progress(Wire *wire, Part *part, bool has_new_proof) {
    Part sent = *part;
    Proof *proof = has_new_proof ? part->proof : NULL;
    size_t slots = part->last.samples ? RULE_SLOTS : 0, capacity = 0;
    WIRE(wire, sent);
    wire_proof(wire, &proof, part->graph->n);
    wire_vector(wire, &sent.last.samples, &slots, &capacity, sizeof *sent.last.samples);
    if (!wire->failed)
        wire_bytes(wire, part->labels, (size_t)part->graph->n * sizeof *part->labels);
    if (!wire->is_reading)
        return;
    if (wire->failed) {
        proof_free(proof);
        free(sent.last.samples);
    } else {
        adopt_progress(part, sent, proof);
    }
}

static void send_away(Wire *wire, Part *part) {
    Checkpoint saved;
    wire->failed |= !part_save(part, &saved);
    part_stop(part);
    part->is_away = true;
    Graph graph = *part->graph;
    wire_graph(wire, &graph);
    wire_progress(wire, part, true);
    wire_checkpoint(wire, &saved, graph.n);
    checkpoint_free(&saved);
}

static void write_request(Context *context, Wire *wire, const SharedParts *shared, int rank,
                          const int32_t *due, int32_t count) {
    SharedParts head = *shared;
    wire_settings(wire, context);
    WIRE(wire, head);
    char *rule = shared->extra_rule && !shared->has_started ? shared->extra_rule->source : NULL;
    size_t length = rule ? strlen(rule) + 1 : 0;
    WIRE(wire, length);
    wire_bytes(wire, rule, length);
    for (int32_t i = 0; i < count; i++) {
        int32_t p = due[i];
        Part *part = &shared->parts[p];
        if (part->rank != rank)
            continue;
        WIRE(wire, p);
        WIRE(wire, part->is_away);
        if (!part->is_away)
            send_away(wire, part);
    }
    WIRE(wire, (int32_t){NO_PART});
}

Status request_turns(Context *context, SharedParts *shared, const int32_t *due, int32_t count) {
    if (count == 0)
        return CCLP_OK;
    TRY(begin_task(context, TASK_TURNS));
    for (int rank = 1; rank <= context->ranks.workers; rank++) {
        Wire wire = {0};
        write_request(context, &wire, shared, rank, due, count);
        TRY(send_wire(context, rank, &wire));
    }
    shared->has_started = true;
    shared->workers = context->ranks.workers;
    context->ranks.workers = 0;
    return CCLP_OK;
}

static Status read_reply(Context *context, Wire *wire, const SharedParts *shared) {
    TRY(wire_status(wire, context, CCLP_OK));
    int32_t p = NO_PART;
    for (WIRE(wire, p); p != NO_PART && !wire->failed; WIRE(wire, p))
        wire_progress(wire, &shared->parts[p], false);
    return check_memory(context, !wire->failed);
}

Status collect_turns(Context *context, SharedParts *shared) {
    if (!shared->workers)
        return CCLP_OK;
    context->ranks.workers = shared->workers;
    shared->workers = 0;
    Status status = CCLP_OK;
    for (int rank = 1; rank <= context->ranks.workers; rank++) {
        Wire wire;
        const Status received = receive_wire(context, rank, &wire);
        if (status == CCLP_OK && received == CCLP_OK)
            status = read_reply(context, &wire, shared);
        VECTOR_FREE(wire.bytes);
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
    Wire wire;
    const Status status = receive_wire(context, part->rank, &wire);
    wire_checkpoint(&wire, saved, part->graph->n);
    VECTOR_FREE(wire.bytes);
    return status == CCLP_OK ? check_memory(context, !wire.failed) : status;
}

typedef struct Guest {
    Graph graph;
    Part part;
    int64_t reported_limit;
} Guest;

static void guest_free(Guest *guest) {
    if (!guest)
        return;
    part_free(&guest->part);
    graph_free(&guest->graph);
    free(guest);
}

void host_free(Host *host) {
    for (int32_t p = 0; host->guests && p < host->count; p++)
        guest_free(host->guests[p]);
    free(host->guests);
    shelf_free(&host->rules);
    rule_free(host->extra_rule);
    *host = (Host){0};
}

static Status take_in(Context *context, Wire *wire, Backend *backend, Host *host, int32_t p) {
    guest_free(host->guests[p]);
    Guest *guest = host->guests[p] = calloc(1, sizeof *guest);
    TRY(check_memory(context, guest));
    wire_graph(wire, &guest->graph);
    guest->part = (Part){.graph = &guest->graph,
                         .backend = backend,
                         .rules = &host->rules,
                         .labels = ARENA_NEW(&guest->graph.arena, int32_t, guest->graph.n)};
    TRY(check_memory(context, guest->part.labels));
    wire_progress(wire, &guest->part, true);
    guest->reported_limit = guest->part.gain_limit;
    Checkpoint saved;
    wire_checkpoint(wire, &saved, guest->graph.n);
    const Status status =
        wire->failed ? out_of_memory(context) : part_resume(context, &guest->part, &saved);
    checkpoint_free(&saved);
    return status;
}

static Status start_hosting(Context *context, Wire *wire, Host *host, int32_t count,
                            size_t rule_length) {
    host_free(host);
    host->count = count;
    host->guests = calloc((size_t)count, sizeof(Guest *));
    TRY(check_memory(context, host->guests));
    if (rule_length) {
        Text text = {context, "the rule", span_of(wire->bytes.data + wire->position), 0};
        wire->position += rule_length;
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

static Status read_request(Context *context, Wire *wire, Backend *backend, TurnRequest *request) {
    SharedParts head;
    size_t rule_length = 0;
    wire_settings(wire, context);
    WIRE(wire, head);
    WIRE(wire, rule_length);
    TRY(check_memory(context, !wire->failed));
    request->is_saved = head.is_saved;
    if (!head.has_started)
        TRY(start_hosting(context, wire, request->host, head.count, rule_length));
    int32_t p = NO_PART;
    for (WIRE(wire, p); p != NO_PART && !wire->failed; WIRE(wire, p)) {
        bool is_here = false;
        WIRE(wire, is_here);
        if (!is_here)
            TRY(take_in(context, wire, backend, request->host, p));
        TRY(check_memory(context, VECTOR_PUSH(request->due, p)));
    }
    return check_memory(context, !wire->failed);
}

static Status take_guests_turn(Context *context, void *user, int32_t index) {
    const TurnRequest *request = user;
    Part *part = &request->host->guests[request->due.data[index]]->part;
    if (should_stop(context))
        part->last_work = 0;
    return context->stop == STOP_NONE ? part_take_turn(context, part) : CCLP_OK;
}

static Status take_guests_turns(Context *context, Backend *backend, TurnRequest *request) {
    const int32_t count = (int32_t)request->due.size;
    if (count >= thread_count(context))
        return share_backend(context, backend, take_guests_turn, request, count);
    for (int32_t i = 0; i < count; i++)
        TRY(take_guests_turn(context, request, i));
    return CCLP_OK;
}

Status serve_turns(Context *context, Backend *backend, Host *host, int64_t *turns) {
    Wire wire, reply = {0};
    TurnRequest request = {host};
    const Status received = receive_wire(context, 0, &wire);
    Status status =
        received == CCLP_OK ? read_request(context, &wire, backend, &request) : received;
    VECTOR_FREE(wire.bytes);
    if (status == CCLP_OK)
        status = take_guests_turns(context, backend, &request);
    (void)wire_status(&reply, context, status);
    for (size_t i = 0; status == CCLP_OK && i < request.due.size; i++, ++*turns) {
        Guest *guest = host->guests[request.due.data[i]];
        WIRE(&reply, request.due.data[i]);
        wire_progress(&reply, &guest->part, guest->part.gain_limit < guest->reported_limit);
        guest->reported_limit = guest->part.gain_limit;
        guest->part.found_by = NULL;
        if (guest->part.is_exhausted && !request.is_saved)
            part_stop(&guest->part);
    }
    WIRE(&reply, (int32_t){NO_PART});
    VECTOR_FREE(request.due);
    const Status sent = send_wire(context, 0, &reply);
    return received == CCLP_OK ? sent : received;
}

Status serve_state(Context *context, const Host *host) {
    int32_t p = 0;
    TRY(RECEIVE(context, 0, p));
    const Part *part = &host->guests[p]->part;
    Checkpoint saved;
    Wire wire = {.failed = !part_save(part, &saved)};
    wire_checkpoint(&wire, &saved, part->graph->n);
    checkpoint_free(&saved);
    return send_wire(context, 0, &wire);
}
