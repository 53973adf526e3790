/* The judgment store. */
#include "command/arguments.h"

enum { THREAD_MEMORY_LIMIT = 1 << 30 };

Store store_empty(void) {
    return (Store){.max_runs = NONE, .jobs = NONE};
}

void store_journal(Call *call, Strings words) {
    Entry entry = {.facts_so_far = call->store->facts.count};
    EACH (i, words)
        PUSH(call->keep, entry.words, string_copy(call->keep, words.items[i]));
    PUSH(call->keep, call->store->journal, entry);
}

const Value *fact_value(Call *call, const Fact *fact) {
    if (!fact)
        return NULL;
    Value *value = value_new(call->arena, VALUE_FACT);
    value->fact = fact;
    value->number = facts_number(call->store->facts, fact);
    return value;
}

const Value *store_fact(Call *call, const Fact *fact, bool journal) {
    if (!fact)
        return NULL;
    PUSH(call->keep, call->store->facts, fact);
    if (journal)
        PUSH(call->keep, call->store->journal,
             (Entry){.fact = fact, .facts_so_far = call->store->facts.count});
    if (!call->session->quiet)
        say(call, "  %s", fact_line(call->arena, fact, call->store->facts.count));
    return fact_value(call, fact);
}

static bool is_composite_of(const Protocol *protocol, Port c, Port d) {
    return port_equal((Port){protocol->first, protocol->passed}, c) &&
           port_equal((Port){protocol->second, protocol->parameter}, d);
}

const Protocol *store_compose(Call *call, Port c, Port d) {
    Store *store = call->store;
    for (int i = store->protocols.count - 1; i >= 0; i--)
        if (is_composite_of(store->protocols.items[i], c, d))
            return store->protocols.items[i];
    const char *obstacle =
        chain_obstacle(call->arena, c.protocol, c.identifier, d.protocol, d.identifier);
    if (obstacle)
        fail(call, "cannot chain %s to %s: %s", port_text(call->arena, c),
             port_text(call->arena, d), obstacle);
    if (protocol_holds(c.protocol, d.protocol) || protocol_holds(d.protocol, c.protocol))
        fail(call, "cannot chain %s to itself", d.protocol->title);
    const Protocol *composite =
        protocol_chain(call->keep, c.protocol, c.identifier, d.protocol, d.identifier);
    if (!session_has_protocol(call->session, c.protocol) ||
        !session_has_protocol(call->session, d.protocol))
        return composite;
    const char *words[] = {"compose", port_word(call->arena, c), port_word(call->arena, d)};
    /* One name means one protocol, or a saved session could not say which it meant. */
    if (find_protocol(call, NULL, composite->name)) {
        Protocol *renamed = COPY(call->keep, Protocol, composite, 1);
        renamed->name = renamed->title =
            string_format(call->keep, "%s'%d", composite->name, store->protocols.count);
        composite = renamed;
    }
    PUSH(call->keep, store->protocols, composite);
    store_journal(call, (Strings){.items = words, .count = LENGTH(words)});
    return composite;
}

const Model *store_model(const Store *store, const Signature *signature) {
    int i = store->loads.count - 1;
    while (i > 0 && store->loads.items[i]->model->signature != signature)
        i--;
    return store->loads.items[i]->model;
}

Claims store_claims(Call *call, const Protocol *protocol) {
    Claims claims = protocol_claims(call->keep, protocol);
    EACH (i, call->store->added) {
        const Claim *claim = call->store->added.items[i];
        if (protocol_holds(protocol, claim->protocol))
            PUSH(call->keep, claims, claim_lift(call->keep, protocol, claim));
    }
    return claims;
}

SearchOptions search_options(Call *call, const System *system) {
    const Store *store = call->store;
    const ModelOptions *own = &store_model(store, system_signature(system))->options;
    SearchOptions options = {.max_runs = own->has_max_runs ? own->max_runs : DEFAULT_MAX_RUNS,
                             .timeout = store->timeout,
                             .jobs = call->session->host.jobs,
                             .memory_limit = THREAD_MEMORY_LIMIT,
                             .interrupt = call->session->host.interrupt};
    if (store->max_runs != NONE)
        options.max_runs = store->max_runs;
    if (store->jobs != NONE)
        options.jobs = store->jobs;
    if (option(call, "unbounded"))
        options.max_runs = 0;
    if (option(call, "max-runs"))
        options.max_runs = parse_number(call, "--max-runs", option(call, "max-runs"), 0, RUN_LIMIT);
    if (option(call, "jobs"))
        options.jobs = parse_number(call, "--jobs", option(call, "jobs"), 1, MOST_JOBS);
    if (option(call, "timeout"))
        options.timeout = parse_seconds(call, option(call, "timeout"));
    return options;
}
