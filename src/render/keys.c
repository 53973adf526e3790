/* Which of the keys of a compromise an attack uses. */
#include "catena/render.h"

typedef struct Gathering {
    Arena *arena, *scratch;
    const Trace *trace;
    int step;
    KeyTable visited; /* deductions share their premises */
    NameTable listed;
    Strings keys;
} Gathering;

static void gather(Gathering *gathering, const Deduction *deduction) {
    if (!deduction || keys_get(&gathering->visited, KEY_OF(deduction)) >= 0)
        return;
    keys_put(gathering->scratch, &gathering->visited, KEY_OF(deduction), 0);
    for (int i = 0; i < LENGTH(deduction->premises); i++)
        gather(gathering, deduction->premises[i]);
    if (deduction->inference != INFERENCE_REVEALED || deduction->step != gathering->step)
        return;
    const char *key = value_text(gathering->arena, gathering->trace, deduction->term);
    if (names_get(&gathering->listed, key) < 0)
        PUSH(gathering->arena, gathering->keys, key);
    names_put(gathering->arena, &gathering->listed, key, 0);
}

/* For a term of the run, which he must have after this many steps. */
static void gather_for(Gathering *gathering, int steps, int run, const Term *term) {
    const Trace *trace = gathering->trace;
    Execution execution;
    arena_clear(gathering->scratch);
    gathering->visited = (KeyTable){0};
    if (trace_replay(gathering->scratch, trace, steps, &execution))
        return;
    const Term *value = value_under(gathering->scratch, system_signature(&trace->system), term,
                                    trace->runs.items[run].values);
    /* He may take a key only because it is at hand, as for a power of a public key. */
    Knowledge keyless = execution.knowledge;
    keyless.exposed = NULL;
    keyless.has_all_keys = false;
    const Deduction *deduction = knowledge_explain(&keyless, value);
    gather(gathering, deduction ? deduction : knowledge_explain(&execution.knowledge, value));
}

static bool is_his_input(const Trace *trace, int run, int parameter) {
    const Restriction *source = system_source(
        &trace->system, (Port){run_protocol(&trace->system, &trace->runs.items[run]), parameter});
    return source && restriction_is_input(source);
}

Strings keys_used(Arena *arena, const Trace *trace, const Verdict *verdict, int step) {
    Gathering gathering = {
        .arena = arena, .scratch = arena_new(arena_memory(arena)), .trace = trace, .step = step};
    for (int i = step + 1; i < trace->steps.count; i++) {
        const Step later = trace->steps.items[i];
        const Role *role = run_role(&trace->system, &trace->runs.items[later.run]);
        if (later.kind == STEP_EVENT && role->events.items[later.event]->kind == EVENT_RECV)
            gather_for(&gathering, i, later.run, role->events.items[later.event]->message);
        if (later.kind != STEP_START)
            continue;
        /* An input may come from him too. */
        EACH (j, run_protocol(&trace->system, &trace->runs.items[later.run])->identifiers)
            if (role->declarations[j].kind == IDENTIFIER_PARAM && is_his_input(trace, later.run, j))
                gather_for(&gathering, i, later.run, term_identifier(arena, j));
    }
    if (verdict && verdict->failed == CLAIM_SECRET && verdict->claim->argument)
        gather_for(&gathering, trace->steps.count, verdict->claimant, verdict->claim->argument);
    arena_free(gathering.scratch);
    return gathering.keys;
}
