/* The rule that starts a run, where inputs and links are obeyed. */
#include "catena/trace.h"

static bool same_agents(const System *system, const Run *a, const Run *b) {
    const Protocol *first = run_protocol(system, a);
    EACH (role, first->roles) {
        const int other = protocol_role(run_protocol(system, b), first->roles.items[role].name);
        if (other == NONE || !term_equal(a->values[role], b->values[other]))
            return false;
    }
    return true;
}

static bool same_role_name(const System *system, const Run *a, const Run *b) {
    return string_equal(run_role(system, a)->name, run_role(system, b)->name);
}

/* Whether `holder`, a trusted run, keeps the new run from having this session value. */
static bool session_clashes(const System *system, const Restriction *input, const Run *run,
                            int identifier, const Run *holder) {
    EACH (i, input->ports) {
        const Port port = input->ports.items[i];
        if (port.protocol != run_protocol(system, holder) ||
            run_role(system, holder)->declarations[port.identifier].kind != IDENTIFIER_PARAM)
            continue;
        const bool same_seat = holder->member == run->member && holder->role == run->role &&
                               port.identifier == identifier;
        if (!term_equal(holder->values[port.identifier], run->values[identifier]) ||
            (holder == run && same_seat))
            continue;
        if (same_seat || !same_agents(system, run, holder))
            return true;
    }
    return false;
}

static const char *obey_input(const Execution *execution, const Restriction *input, const Run *run,
                              int identifier) {
    const System *system = execution->system;
    const Term *value = run->values[identifier];
    const bool known = knowledge_derives(&execution->knowledge, value);
    const bool pooled = value->kind == TERM_POOL &&
                        value->owner == input - system->restrictions.items &&
                        (value->type & run_role(system, run)->declarations[identifier].types);
    if (input->kind == INPUT_ADVERSARY)
        return known ? NULL : "the intruder does not know the value of an adversary input";
    if (!run_is_trusted(system, run))
        return known || (pooled && input->kind != INPUT_SESSION)
                   ? NULL
                   : "an untrusted run cannot get this input";
    if (!pooled)
        return "a trusted run's input is not from its pool";
    for (int i = 0; input->kind != INPUT_SECRET && i < execution->runs.count; i++) {
        const Run *holder = &execution->runs.items[i].run;
        if (run_is_trusted(system, holder) &&
            session_clashes(system, input, run, identifier, holder))
            return "a session value belongs to another session";
    }
    return NULL;
}

static Service *service_of(const Execution *execution, const Restriction *link, int producer) {
    EACH (i, execution->services)
        if (execution->services.items[i].link == link &&
            execution->services.items[i].producer == producer)
            return &execution->services.items[i];
    return NULL;
}

static bool passes_values(const System *system, const Restriction *link, int port,
                          const Run *producer, const Run *run) {
    bool passes = link->ports.items[port].protocol == run_protocol(system, producer);
    for (int i = 0; passes && i < link_width(link); i++) {
        const int parameter = link_parameter(link, i).identifier;
        passes = run_role(system, run)->declarations[parameter].kind != IDENTIFIER_PARAM ||
                 term_equal(producer->values[link_value(link, port, i).identifier],
                            run->values[parameter]);
    }
    return passes;
}

/* A producer that fits, is free or can be freed, and has not been tried; or NONE. With several
 * producers that have different roles, one may fit two consumers and another only the first. */
static int find_producer(Execution *execution, const Restriction *link, const Run *run, int time,
                         bool *tried) {
    const System *system = execution->system;
    EACH (i, execution->runs) {
        const Run *producer = &execution->runs.items[i].run;
        bool fits = false;
        if (tried[i] || execution->runs.items[i].ended == NONE ||
            execution->runs.items[i].ended > time || !same_role_name(system, producer, run) ||
            !same_agents(system, producer, run))
            continue;
        EACH (j, link->ports)
            fits |= passes_values(system, link, j, producer, run);
        tried[i] = fits;
        Service *service = fits ? service_of(execution, link, i) : NULL;
        const Progress *served = service ? &execution->runs.items[service->consumer] : NULL;
        const int other =
            served ? find_producer(execution, link, &served->run, served->started, tried) : NONE;
        if (service && other != NONE)
            service->producer = other;
        if (fits && (!service || other != NONE))
            return i;
    }
    return NONE;
}

static const char *obey_link(Execution *execution, const Restriction *link, const Run *run) {
    const int producer = find_producer(execution, link, run, execution->time,
                                       NEW_ARRAY(execution->arena, bool, execution->runs.count));
    if (producer != NONE && link->kind == LINK_IO_UNIQUE)
        PUSH(execution->arena, execution->services,
             (Service){link, producer, execution->runs.count});
    return producer == NONE ? "no finished run of a producer feeds this run" : NULL;
}

/* A link is obeyed once, at the first of its parameters that the role takes. */
static bool is_first_taken(const Restriction *link, const Role *role, int parameter) {
    int value = 0;
    while (role->declarations[link_parameter(link, value).identifier].kind != IDENTIFIER_PARAM)
        value++;
    return link_parameter(link, value).identifier == parameter;
}

static const char *obey_options(const Execution *execution, const Run *run) {
    const System *system = execution->system;
    EACH (i, execution->runs) {
        const Run *other = &execution->runs.items[i].run;
        if (run_role(system, run)->singular && other->member == run->member &&
            other->role == run->role)
            return "a singular role runs twice";
        if (system_signature(system)->one_role_per_agent &&
            !protocol_is_helper(run_protocol(system, run)) &&
            !protocol_is_helper(run_protocol(system, other)) &&
            !same_role_name(system, run, other) &&
            term_equal(run->values[run->role], other->values[other->role]))
            return "an agent acts in two roles";
    }
    return NULL;
}

static const char *assign_values(const Execution *execution, Run *run, const Term *const *values) {
    const Signature *signature = system_signature(execution->system);
    EACH (i, run_protocol(execution->system, run)->identifiers) {
        const Declaration *declaration = &run_role(execution->system, run)->declarations[i];
        if (declaration->kind == IDENTIFIER_FRESH)
            run->values[i] = term_value(execution->arena, TERM_FRESH, i, execution->runs.count,
                                        declaration->types);
        if (declaration->kind != IDENTIFIER_ROLE && declaration->kind != IDENTIFIER_PARAM)
            continue;
        run->values[i] = value_normal(execution->arena, signature, values[i]);
        if (!values[i] ||
            !(value_type(signature, run->values[i]) & declaration_admits(signature, declaration)))
            return "an agent or parameter is missing or of the wrong type";
    }
    return value_type(signature, run->values[run->role]) == TYPE_TRUSTED
               ? NULL
               : "a run must be executed by a trusted agent";
}

const char *execution_start(Execution *execution, int member, int role, const Term *const *values) {
    const Protocol *protocol = execution->system->members.items[member];
    Run run = {member, role,
               NEW_ARRAY(execution->arena, const Term *, protocol->identifiers.count)};
    const int services = execution->services.count;
    const char *fault = assign_values(execution, &run, values);
    if (!fault)
        fault = obey_options(execution, &run);
    for (int i = 0; i < protocol->identifiers.count && !fault; i++) {
        const bool is_parameter =
            protocol->roles.items[role].declarations[i].kind == IDENTIFIER_PARAM;
        const Restriction *source =
            is_parameter ? system_source(execution->system, (Port){protocol, i}) : NULL;
        if (source && !restriction_is_link(source))
            fault = obey_input(execution, source, &run, i);
        else if (source && is_first_taken(source, &protocol->roles.items[role], i))
            fault = obey_link(execution, source, &run);
    }
    if (fault) {
        execution->services.count = services;
        return fault;
    }
    int *times = NEW_ARRAY(execution->arena, int, protocol->roles.items[role].events.count);
    PUSH(execution->arena, execution->runs, (Progress){run, 0, execution->time++, NONE, times});
    return NULL;
}
