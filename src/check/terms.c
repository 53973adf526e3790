/* The terms of runs, and typed unification. */
#include "check/calculus.h"

static bool same_fields(const RunTerm *a, const RunTerm *b) {
    return a->kind == b->kind && a->index == b->index && a->run == b->run && a->pool == b->pool &&
           a->types == b->types && a->actor == b->actor && a->left == b->left &&
           a->right == b->right;
}

static void describe(Checker *checker, RunTerm *term) {
    const RunTerm *left = term->left;
    term->serial = ++checker->serial;
    term->base = is_power(term) ? left->base : term;
    term->is_loose =
        checker->signature->exp && (term->types & TYPE_POWER) && term->types != TYPE_POWER;
    term->is_made_of_public = (left && left->is_made_of_public && term->right->is_made_of_public) ||
                              ((!left || is_power(term)) && is_public(checker, term));
}

RunTerm *run_term(Checker *checker, RunTerm term) {
    uint64_t key = hash_mix(hash_mix(KEY_OF(term.left) + term.kind, KEY_OF(term.right)),
                            KEY_OF(term.actor) + term.types);
    key =
        hash_mix(key, (uint64_t)term.index << 32 ^ (uint64_t)term.run << 16 ^ (uint64_t)term.pool);
    term.has_run = term.left ? term.left->has_run || term.right->has_run
                             : term.kind != CONSTANT && term.run != NONE;
    Stock *stock = &checker->stocks[term.has_run];
    for (int old; (old = keys_get(&stock->numbers, key)) >= 0; key++)
        if (same_fields(stock->terms.items[old], &term))
            return stock->terms.items[old];
    term.has_fresh = term.left ? term.left->has_fresh || term.right->has_fresh : term.kind == FRESH;
    term.has_variable =
        term.left ? term.left->has_variable || term.right->has_variable : term.kind == VARIABLE;
    term.depth =
        term.left ? 1 + (term.left->depth > term.right->depth ? term.left : term.right)->depth : 0;
    if (term.depth > PROOF_TERM_DEPTH_LIMIT)
        memory_exhausted(arena_memory(checker->arena));
    RunTerm *made = COPY(stock->arena, RunTerm, &term, 1);
    describe(checker, made);
    PUSH(stock->arena, stock->terms, made);
    keys_put(stock->arena, &stock->numbers, key, stock->terms.count - 1);
    return made;
}

void forget_runs(Checker *checker) {
    enum { MOST_KEPT = 4000 };
    Stock *stock = &checker->stocks[true];
    if (stock->terms.count < MOST_KEPT)
        return;
    EACH (i, stock->actors) {
        stock->actors.items[i]->instances.items = NULL;
        stock->actors.items[i]->instances.count = stock->actors.items[i]->instances.capacity = 0;
    }
    arena_clear(stock->arena);
    *stock = (Stock){.arena = stock->arena};
}

RunTerm *constant_term(Checker *checker, int index) {
    return run_term(checker, (RunTerm){.kind = CONSTANT,
                                       .index = index,
                                       .pool = NONE,
                                       .types = checker->signature->constants.items[index].type});
}

/* A power also has the types of its base, if it may yet be that. */
RunTerm *compound(Checker *checker, RunTermKind kind, RunTerm *left, RunTerm *right) {
    Types types = kind < POWER ? TYPE_COMPOUND : TYPE_POWER;
    if (kind >= POWER &&
        (left->is_loose || is_product(right) || (is_power(left) && left->kind != kind)))
        types |= left->base->types;
    return run_term(
        checker,
        (RunTerm){.kind = kind, .pool = NONE, .types = types, .left = left, .right = right});
}

/* Every run is executed by a trusted agent. */
RunTerm *identifier_in(Checker *checker, Actor *actor, int run, int identifier) {
    RunTerm term = {.kind = VARIABLE,
                    .index = identifier,
                    .run = run,
                    .pool = NONE,
                    .types = TYPE_AGENT,
                    .actor = actor};
    if (!actor->role) {
        term.types = identifier == GIVEN_GENERATOR ? checker->generators : TYPE_AGENT;
        return identifier >= 0 && identifier < GIVEN_IDENTIFIER_COUNT ? run_term(checker, term)
                                                                      : NULL;
    }
    if (identifier < 0 || identifier >= actor->protocol->identifiers.count ||
        actor->role->declarations[identifier].bound_at == NONE)
        return NULL;
    const Declaration *declaration = &actor->role->declarations[identifier];
    term.kind = declaration->kind == IDENTIFIER_FRESH ? FRESH : VARIABLE;
    term.types = identifier == actor->index ? TYPE_TRUSTED
                                            : declaration_admits(checker->signature, declaration);
    return run_term(checker, term);
}

RunTerm *instance(Checker *checker, Actor *actor, int run, const Term *term) {
    Stock *stock = &checker->stocks[run != NONE];
    if (run != NONE && !actor->instances.count)
        PUSH(stock->arena, stock->actors, actor);
    while (actor->instances.count <= run)
        PUSH(stock->arena, actor->instances, (KeyTable){0});
    KeyTable *known = run == NONE ? &actor->generic : &actor->instances.items[run];
    const int old = keys_get(known, KEY_OF(term));
    if (old >= 0 || !term)
        return term ? stock->instances.items[old] : NULL;
    RunTerm *left = term_is_atom(term) ? NULL : instance(checker, actor, run, term->left);
    RunTerm *right = left ? instance(checker, actor, run, term->right) : NULL;
    RunTerm *made = NULL;
    if (right && term->kind == TERM_POWER && checker->signature->exp)
        made = raised(checker, left, POWER, right);
    else if (right && !term_is_power(term))
        made = compound(checker, term->kind == TERM_PAIR ? PAIR : ENCRYPTION, left, right);
    if (term->kind == TERM_IDENTIFIER)
        made = identifier_in(checker, actor, run, term->index);
    if (term->kind == TERM_CONSTANT && term->index >= 0 &&
        term->index < checker->signature->constants.count)
        made = constant_term(checker, term->index);
    PUSH(stock->arena, stock->instances, made);
    keys_put(stock->arena, known, KEY_OF(term), stock->instances.count - 1);
    return made;
}

static RunTerm **slot_for(const State *state, const RunTerm *variable) {
    if (variable->run == RUN_OF_UNKNOWNS)
        return &state->slots.items[state->unknowns.items[variable->index]];
    return &state->slots.items[state->runs.items[variable->run].first_slot +
                               variable->actor->slots[variable->index]];
}

static RunTerm *normalise(State *state, RunTerm *term, int depth);

/* The epoch changes whenever the values of variables do. */
static inline RunTerm *normal_within(State *state, RunTerm *term, int depth) {
    if (!term || !term->has_variable)
        return term;
    return term->epoch == state->checker->epoch ? term->normal : normalise(state, term, depth);
}

static RunTerm *normalise(State *state, RunTerm *term, int depth) {
    if (depth > PROOF_TERM_DEPTH_LIMIT)
        memory_exhausted(arena_memory(state->checker->arena));
    RunTerm *left =
        term->left ? normal_within(state, term->left, depth + 1) : *slot_for(state, term);
    RunTerm *right = normal_within(state, term->right, depth + 1);
    if (term->kind == VARIABLE)
        term->normal = left == term ? term : normal_within(state, left, depth + 1);
    else if (left == term->left && right == term->right)
        term->normal = term;
    else if (!is_power(term))
        term->normal = compound(state->checker, term->kind, left, right);
    else
        term->normal = is_product(term->right) && right != term->right
                           ? raised_by(state->checker, left, term->kind, right)
                           : raised(state->checker, left, term->kind, right);
    term->epoch = state->checker->epoch;
    return term->normal;
}

RunTerm *normal(State *state, RunTerm *term) {
    return normal_within(state, term, 0);
}

RunTerm *term_in(State *state, int run, const Term *term) {
    return normal(state, instance(state->checker, state->runs.items[run].actor, run, term));
}

RunTerm *value_in(State *state, int run, int identifier) {
    return normal(state,
                  identifier_in(state->checker, state->runs.items[run].actor, run, identifier));
}

void give_value(State *state, const RunTerm *variable, RunTerm *value) {
    *slot_for(state, variable) = value;
    state->checker->epoch++;
    state->changed = true;
}

/* With one untrusted agent, an untrusted variable is that one. */
bool restrict_to(State *state, RunTerm *term, Types types, int pool) {
    term = normal(state, term);
    const RunTerm narrow = {.kind = VARIABLE,
                            .index = term->index,
                            .run = term->run,
                            .pool = pool == NONE ? term->pool : pool,
                            .types = term->types & types,
                            .actor = term->actor};
    const RunTerms untrusted = state->checker->untrusted;
    if (!narrow.types ||
        (pool != NONE && (term->kind != VARIABLE || (term->pool != NONE && term->pool != pool))))
        return false;
    if (term->kind == VARIABLE && !same_fields(term, &narrow))
        give_value(state, term,
                   narrow.types == TYPE_UNTRUSTED && MET("one-untrusted", untrusted.count == 1)
                       ? untrusted.items[0]
                       : run_term(state->checker, narrow));
    return true;
}

static bool is_inside(const RunTerm *variable, RunTerm *term, bool surely, unsigned long visit) {
    term = surely && term->is_loose ? term->base : term;
    if (!term->left || !term->has_variable || term->visit == visit)
        return term == variable;
    term->visit = visit;
    return is_inside(variable, term->left, surely, visit) ||
           is_inside(variable, term->right, surely, visit);
}

bool is_in_term(Checker *checker, const RunTerm *variable, RunTerm *term, bool surely) {
    return is_inside(variable, term, surely, ++checker->visit);
}

/* The variable of the later run gives way. */
static bool unify_variable(State *state, RunTerm *a, RunTerm *b) {
    const bool is_newer = a->run != b->run ? a->run > b->run : a->index >= b->index;
    RunTerm *variable = a->kind == VARIABLE && (b->kind != VARIABLE || is_newer) ? a : b;
    RunTerm *value = variable == a ? b : a;
    if (!restrict_to(state, value, variable->types, variable->pool))
        return false;
    if (!is_in_term(state->checker, variable, value, false))
        give_value(state, variable, value);
    else if (MET("surely-inside", is_in_term(state->checker, variable, value, true)))
        return false;
    else
        defer_equation(state, variable, value);
    return true;
}

bool unify_in(State *state, RunTerm *a, RunTerm *b) {
    a = normal(state, a);
    b = normal(state, b);
    if (a == b || (a->met == b->serial && a->met_in == state->checker->epoch))
        return true;
    spend(state->checker, 1);
    state->clash[0] = a;
    state->clash[1] = b;
    if (is_power(a) || is_power(b))
        return unify_powers(state, a, b);
    if (a->kind == VARIABLE || b->kind == VARIABLE)
        return unify_variable(state, a, b);
    if (!a->left || a->kind != b->kind || !unify_in(state, a->left, b->left) ||
        !unify_in(state, a->right, b->right))
        return false;
    /* They still differ if an equation was left for later. */
    a = normal(state, a);
    a->met = normal(state, b)->serial;
    a->met_in = state->checker->epoch;
    return true;
}

bool could_unify(State *state, RunTerm *a, RunTerm *b) {
    if (!may_unify(normal(state, a), normal(state, b)))
        return false;
    State trial = *state;
    Arena *scratch = arena_new(arena_memory(state->checker->arena));
    trial.slots.items = COPY(scratch, RunTerm *, state->slots.items, state->slots.count);
    const bool unifies = unify_in(&trial, a, b);
    arena_free(scratch);
    state->checker->epoch++;
    return unifies;
}

bool may_unify(RunTerm *a, const RunTerm *b) {
    if (a == b || a->fits == b->serial)
        return true;
    if (is_power(a) || is_power(b))
        return (a->types & b->types) && may_unify(a->base, b->base);
    if (a->kind == VARIABLE || b->kind == VARIABLE)
        return (a->types & b->types) && (a->pool == NONE || b->kind == VARIABLE) &&
               (b->pool == NONE || a->kind == VARIABLE);
    if (!a->left)
        return a->kind == FRESH && b->kind == FRESH && a->actor == b->actor && a->index == b->index;
    if (a->kind != b->kind || !may_unify(a->right, b->right) || !may_unify(a->left, b->left))
        return false;
    a->fits = b->serial;
    return true;
}

static bool is_constant(const RunTerm *term, int index) {
    return term->kind == CONSTANT && term->index == index;
}

static bool is_agent(const RunTerm *term) {
    return term->types && !(term->types & ~TYPE_AGENT);
}

/* Agents, constants that are not secret, Eve's keys, and public keys. */
bool is_public(const Checker *checker, const RunTerm *term) {
    if (is_power(term))
        return MET("public-key",
                   term->kind == POWER && term->left->kind == CONSTANT &&
                       is_public(checker, term->left) && term->right->kind == ENCRYPTION &&
                       is_constant(term->right->right, CONSTANT_SK) && is_agent(term->right->left));
    if (term->kind != ENCRYPTION)
        return is_agent(term) ||
               (term->kind == CONSTANT && !checker->signature->constants.items[term->index].secret);
    const RunTerm *owners = term->left;
    if (is_constant(term->right, CONSTANT_SK))
        return is_constant(owners, CONSTANT_EVE);
    return is_constant(term->right, CONSTANT_K) && owners->kind == PAIR &&
           !((owners->left->types | owners->right->types) & ~TYPE_AGENT) &&
           (is_constant(owners->left, CONSTANT_EVE) || is_constant(owners->right, CONSTANT_EVE));
}

/* A variable that may yet turn out to be a tuple or a ciphertext. */
bool is_open(const RunTerm *term) {
    return term->kind == VARIABLE && (term->types & TYPE_COMPOUND);
}
