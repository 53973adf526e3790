/* Brute force: try every start, every event and every value, in every order, under the forward
 * rules. Its only economies are to skip states that it has seen, to number new values in turn, and
 * to start no run before it acts. A Ticket ranges over atoms and over the parts of what has been
 * sent, not over all terms; with powers, also over these raised once more, or with a root taken. */
#include "soundness/soundness.h"

enum { MOST_AGENTS = 6, MOST_INVENTIONS = 8 };

typedef struct Explorer {
    Memory *memory;
    const System *system;
    Claims claims;
    int runs;
    long budget;
    bool *violated;
    uint64_t *seen;
    long slots, seen_count;
} Explorer;

/* A move whose values are being chosen. */
typedef struct Move {
    Explorer *explorer;
    const Execution *before;
    Arena *arena;
    int member, role;
    int run; /* NONE for a start */
    const Term **values;
    Terms parts;
} Move;

static uint64_t mix(uint64_t hash, uint64_t value) {
    return ((hash << 7 | hash >> 57) ^ value) * 0x9E3779B97F4A7C15U;
}

static uint64_t hash_term(const Term *term) {
    if (!term)
        return 1;
    if (term_is_atom(term))
        return mix(mix(mix(term->kind + 2, (uint64_t)term->index), (uint64_t)term->owner),
                   term->type);
    return mix(mix(term->kind, hash_term(term->left)), hash_term(term->right));
}

/* Of the order, only whether a send came before a receive with its label matters later on. */
static uint64_t hash_state(const Execution *execution) {
    const Knowledge *knowledge = &execution->knowledge;
    uint64_t hash = mix(1 + (uint64_t)knowledge->has_all_keys, knowledge->exposed != NULL);
    EACH (i, execution->runs) {
        const Progress *run = &execution->runs.items[i];
        const Protocol *protocol = run_protocol(execution->system, &run->run);
        hash = mix(hash, (uint64_t)((run->run.member * 8 + run->run.role) * 64 + run->done) * 2 +
                             (run->ended != NONE));
        for (int j = 0; knowledge->has_all_keys && j <= run->done; j++)
            hash = mix(hash, (j ? run->times[j - 1] : run->started) < knowledge->revealed_at);
        EACH (j, protocol->identifiers)
            hash = mix(hash, hash_term(run->run.values[j]));
        EACH (j, protocol->messages)
            EACH (k, execution->runs) {
                const Message *message = &protocol->messages.items[j];
                const Progress *sender = &execution->runs.items[k];
                if (message->receiver == run->run.role && message->receive < run->done &&
                    sender->run.member == run->run.member && sender->run.role == message->sender &&
                    message->send < sender->done)
                    hash = mix(hash,
                               2 + (sender->times[message->send] < run->times[message->receive]));
            }
    }
    return hash | 1;
}

static bool is_new_state(Explorer *explorer, const Execution *execution) {
    const uint64_t hash = hash_state(execution);
    size_t slot = (hash >> 20) % (size_t)explorer->slots;
    while (explorer->seen[slot] && explorer->seen[slot] != hash)
        slot = (slot + 1) % (size_t)explorer->slots;
    if (explorer->seen[slot])
        return false;
    explorer->seen[slot] = hash;
    if (++explorer->seen_count > explorer->slots * 3 / 4)
        explorer->budget = 0;
    return true;
}

static void visit(Explorer *explorer, const Execution *execution);

static void add_parts(Move *move, const Term *term) {
    if (!term)
        return;
    EACH (i, move->parts)
        if (term_equal(move->parts.items[i], term))
            return;
    PUSH(move->arena, move->parts, term);
    add_parts(move, term->left);
    add_parts(move, term->right);
}

static int next_serial(Terms values, TermKind kind, bool agents) {
    int serial = 0;
    EACH (i, values)
        if (values.items[i]->kind == kind && (values.items[i]->type == TYPE_TRUSTED) == agents &&
            values.items[i]->index >= serial)
            serial = values.items[i]->index + 1;
    return serial;
}

/* A parameter without a source may hold what its own run, or a later one, is yet to generate. */
static void add_future_values(const Move *move, Terms *values) {
    const System *system = move->explorer->system;
    for (int owner = move->before->runs.count; owner < move->explorer->runs; owner++)
        EACH (member, system->members) {
            const Protocol *protocol = system->members.items[member];
            EACH (role, protocol->roles)
                EACH (i, protocol->identifiers) {
                    const Declaration *declaration = &protocol->roles.items[role].declarations[i];
                    if (declaration->kind == IDENTIFIER_FRESH)
                        PUSH(move->arena, *values,
                             term_value(move->arena, TERM_FRESH, i, owner, declaration->types));
                }
        }
}

static void add_once(Arena *arena, Terms *terms, const Term *term) {
    EACH (i, *terms)
        if (term_equal(terms->items[i], term))
            return;
    PUSH(arena, *terms, term);
}

typedef struct Exponents {
    const Move *move;
    const Run *run;
    Terms known;
} Exponents;

static bool note_exponent(void *context, const Term *term) {
    Exponents *exponents = context;
    const Move *move = exponents->move;
    const Term *value = term_is_power(term)
                            ? value_under(move->arena, move->before->knowledge.signature,
                                          term->right, exponents->run->values)
                            : NULL;
    if (value && knowledge_derives(&move->before->knowledge, value))
        add_once(move->arena, &exponents->known, value);
    return true;
}

/* The exponents of the runs so far that the intruder knows. */
static Terms known_exponents(const Move *move) {
    Exponents exponents = {.move = move};
    EACH (i, move->before->runs) {
        exponents.run = &move->before->runs.items[i].run;
        const Role *role = run_role(move->before->system, exponents.run);
        EACH (j, role->events) {
            term_visit(move->arena, role->events.items[j]->message, note_exponent, &exponents);
            term_visit(move->arena, role->events.items[j]->pattern, note_exponent, &exponents);
        }
    }
    return exponents.known;
}

static void add_powers(const Move *move, Terms *values, const Term *own_exponent) {
    Arena *arena = move->arena;
    const Signature *signature = move->before->knowledge.signature;
    const Terms exponents = known_exponents(move);
    const Terms old = *values;
    const Term *generator = NULL;
    EACH (i, signature->constants)
        generator = string_equal(signature->constants.items[i].name, "g") ? term_constant(arena, i)
                                                                          : generator;
    if (!generator)
        return;
    add_once(arena, values, generator);
    EACH (i, old)
        if (value_type(signature, old.items[i]) & TYPE_AGENT)
            add_once(arena, values,
                     value_raise(
                         arena, generator, TERM_POWER,
                         term_encryption(arena, old.items[i], term_constant(arena, CONSTANT_SK))));
    for (int i = values->count - 1; i >= 0; i--) {
        const Term *base = values->items[i];
        const bool is_of_group = term_is_power(base) || term_equal(base, generator);
        if (is_of_group)
            add_once(arena, values, value_raise(arena, base, TERM_POWER, own_exponent));
        EACH (j, exponents) {
            add_once(arena, values, value_raise(arena, base, TERM_ROOT, exponents.items[j]));
            if (is_of_group)
                add_once(arena, values, value_raise(arena, base, TERM_POWER, exponents.items[j]));
        }
    }
}

/* All old values, and one new one of each kind. */
static Terms candidates(Move *move, int identifier, Types types) {
    static const Types INVENTED[] = {TYPE_NONCE, TYPE_SESSION_KEY};
    const Protocol *protocol = move->explorer->system->members.items[move->member];
    const Restriction *source = system_source(move->explorer->system, (Port){protocol, identifier});
    Terms values = move->parts;
    values.capacity = values.count;
    for (int i = 0; i < identifier; i++)
        if (move->values[i])
            add_once(move->arena, &values, move->values[i]);
    const int agent = next_serial(values, TERM_INVENTED, true);
    const int invention = next_serial(values, TERM_INVENTED, false);
    if (agent < MOST_AGENTS && types == TYPE_AGENT)
        PUSH(move->arena, values, term_value(move->arena, TERM_INVENTED, agent, 0, TYPE_TRUSTED));
    for (int i = 0; i < LENGTH(INVENTED) && invention < MOST_INVENTIONS; i++)
        PUSH(move->arena, values,
             term_value(move->arena, TERM_INVENTED, invention, 0, INVENTED[i]));
    if (protocol->signature->exp && types == TYPE_ANY)
        add_powers(move, &values, term_value(move->arena, TERM_INVENTED, invention, 0, TYPE_NONCE));
    if (!source &&
        protocol->roles.items[move->role].declarations[identifier].kind == IDENTIFIER_PARAM)
        add_future_values(move, &values);
    if (source && restriction_is_input(source))
        PUSH(move->arena, values,
             term_value(move->arena, TERM_POOL, next_serial(values, TERM_POOL, false),
                        (int)(source - move->explorer->system->restrictions.items), TYPE_NONCE));
    return values;
}

/* A variable that is a whole pattern has only one value to try. */
static Terms matched(const Move *move, const Event *event) {
    Terms values = {0};
    PUSH(move->arena, values,
         value_under(move->arena, move->before->knowledge.signature, event->message,
                     move->before->runs.items[move->run].run.values));
    return values;
}

static void make_move(const Move *move) {
    Arena *arena = arena_new(move->explorer->memory);
    Execution after = execution_copy(arena, move->before);
    const Role *role =
        &move->explorer->system->members.items[move->member]->roles.items[move->role];
    const char *fault = move->run == NONE
                            ? execution_start(&after, move->member, move->role, move->values)
                        : after.runs.items[move->run].done < role->events.count
                            ? execution_event(&after, move->run, move->values)
                            : execution_end(&after, move->run);
    move->explorer->budget--;
    if (!fault)
        visit(move->explorer, &after);
    arena_free(arena);
}

static void choose_values(Move *move, int identifier) {
    const Protocol *protocol = move->explorer->system->members.items[move->member];
    if (identifier == protocol->identifiers.count) {
        make_move(move);
        return;
    }
    const Declaration *declaration = &protocol->roles.items[move->role].declarations[identifier];
    const int place = move->run == NONE ? 0 : move->before->runs.items[move->run].done + 1;
    if (declaration->bound_at != place || declaration->kind == IDENTIFIER_FRESH) {
        choose_values(move, identifier + 1);
        return;
    }
    const Types types = declaration_admits(protocol->signature, declaration);
    const Event *event = place ? protocol->roles.items[move->role].events.items[place - 1] : NULL;
    const Terms values =
        event && event->kind == EVENT_MATCH && event->pattern->kind == TERM_IDENTIFIER
            ? matched(move, event)
            : candidates(move, identifier, types);
    for (int i = 0; i < values.count && move->explorer->budget > 0; i++) {
        move->values[identifier] = values.items[i];
        if (value_type(protocol->signature, values.items[i]) & types)
            choose_values(move, identifier + 1);
    }
    move->values[identifier] = NULL;
}

static void judge(const Explorer *explorer, const Execution *execution) {
    EACH (i, explorer->claims) {
        const Claim *claim = explorer->claims.items[i];
        if (!explorer->violated[i])
            explorer->violated[i] =
                (claim->kind == CLAIM_REACHABLE ? execution_reaches : execution_falsifies)(
                    execution, system_index(explorer->system, claim->protocol), claim) != NONE;
    }
}

/* A run gains nothing by starting before it acts, unless it claims something right at its start. */
static bool must_act(const Explorer *explorer, const Execution *execution) {
    const Progress *newest =
        execution->runs.count ? &execution->runs.items[execution->runs.count - 1] : NULL;
    bool must = newest && !newest->done && newest->ended == NONE;
    EACH (i, explorer->claims)
        must = must && !(explorer->claims.items[i]->place == 0 &&
                         explorer->claims.items[i]->role == newest->run.role);
    return must;
}

/* With an agent, his keys are exposed; otherwise everybody's are revealed. */
static void try_compromise(Explorer *explorer, const Execution *execution, const Term *agent) {
    Arena *arena = arena_new(explorer->memory);
    Execution after = execution_copy(arena, execution);
    if (!(agent ? execution_expose(&after, agent) : execution_reveal(&after)))
        visit(explorer, &after);
    arena_free(arena);
}

/* Keys that are revealed at any other moment give no more than at the last claim before it. */
static bool has_just_claimed(const Explorer *explorer, const Execution *execution) {
    EACH (i, explorer->claims)
        EACH (j, execution->runs) {
            const Claim *claim = explorer->claims.items[i];
            const Progress *run = &execution->runs.items[j];
            if (run->run.role == claim->role && run->done == claim->place &&
                run_is_trusted(explorer->system, &run->run) &&
                (run->done ? run->times[run->done - 1] : run->started) == execution->time - 1)
                return true;
        }
    return false;
}

static void visit(Explorer *explorer, const Execution *execution) {
    const System *system = explorer->system;
    judge(explorer, execution);
    if (compromise_is_late(system->compromise) && has_just_claimed(explorer, execution))
        try_compromise(explorer, execution, NULL);
    if (!is_new_state(explorer, execution))
        return;
    Move move = {.explorer = explorer, .before = execution, .arena = execution->arena};
    add_parts(&move, execution->knowledge.exposed);
    EACH (i, system_signature(system)->constants)
        if (system_signature(system)->constants.items[i].type & (TYPE_AGENT | TYPE_NONCE))
            add_parts(&move, term_constant(move.arena, i));
    EACH (i, execution->knowledge.parts)
        add_parts(&move, execution->knowledge.parts.items[i]->term);
    EACH (i, execution->runs)
        EACH (j, run_protocol(system, &execution->runs.items[i].run)->identifiers)
            add_parts(&move, execution->runs.items[i].run.values[j]);
    const bool only_newest = must_act(explorer, execution);
    for (int i = only_newest ? execution->runs.count - 1 : 0; i < execution->runs.count; i++) {
        const Progress *progress = &execution->runs.items[i];
        const bool finished = progress->done == run_role(system, &progress->run)->events.count;
        move = (Move){explorer,
                      execution,
                      move.arena,
                      progress->run.member,
                      progress->run.role,
                      i,
                      NEW_ARRAY(move.arena, const Term *,
                                run_protocol(system, &progress->run)->identifiers.count),
                      move.parts};
        if (progress->ended == NONE && (!finished || system->restrictions.count))
            choose_values(&move, 0);
    }
    for (int member = 0;
         !only_newest && execution->runs.count < explorer->runs && member < system->members.count;
         member++)
        EACH (role, system->members.items[member]->roles) {
            move = (Move){explorer,
                          execution,
                          move.arena,
                          member,
                          role,
                          NONE,
                          NEW_ARRAY(move.arena, const Term *,
                                    system->members.items[member]->identifiers.count),
                          move.parts};
            choose_values(&move, 0);
        }
}

bool explore_forward(Memory *memory, const System *system, Claims claims, int runs, long budget,
                     bool *violated) {
    Arena *arena = arena_new(memory);
    Explorer explorer = {
        memory, system, claims, runs, budget, NULL, NEW_ARRAY(arena, uint64_t, budget), budget, 0};
    const Execution start = execution_new(arena, system);
    explorer.violated = violated;
    try_compromise(&explorer, &start, term_value(arena, TERM_INVENTED, 0, 0, TYPE_TRUSTED));
    visit(&explorer, &start);
    arena_free(arena);
    return explorer.budget > 0;
}
