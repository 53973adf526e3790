/* What can be told from the shapes of terms alone: the rules `forwarded` and `unknowable`. */
#include "check/calculus.h"

/* All that the intruder can first learn out of a variable is an instance of one of these. */
typedef struct Shapes {
    bool anything;
    RunTerms terms;
} Shapes;

enum { ANY, AN_AGENT, AN_ATOM, A_COMPOUND };

/* Two terms whose bases unify have the same mark, unless that of one is ANY. A term has two marks:
 * of its leftmost atom, and of its key. */
static uint64_t mark_of(const RunTerm *term, bool of_key) {
    term = term->base;
    if (of_key && term->kind == ENCRYPTION && term->right->is_loose)
        return ANY;
    if (of_key && term->kind != ENCRYPTION)
        return is_open(term) ? ANY : term->left ? A_COMPOUND : AN_ATOM;
    for (term = of_key ? term->right : term; term->left && !of_key;)
        term = term->left;
    if (term->left || !(term->types & ~TYPE_AGENT))
        return term->left ? A_COMPOUND : AN_AGENT;
    return term->kind == VARIABLE ? ANY
                                  : KEY_OF(term->actor) + A_COMPOUND + 1 + (uint64_t)term->index;
}

static Integers *shelf(Arena *arena, Shelves *shelves, uint64_t key) {
    if (keys_get(&shelves->numbers, key) < 0) {
        PUSH(arena, shelves->lists, (Integers){0});
        keys_put(arena, &shelves->numbers, key, shelves->lists.count - 1);
    }
    return &shelves->lists.items[keys_get(&shelves->numbers, key)];
}

/* A term of NULL stands for any. */
static void file(Arena *arena, Shelves *shelves, const RunTerm *term, int number) {
    for (unsigned of_key = 0; of_key < 2; of_key++) {
        Integers *list = shelf(arena, shelves, 2 * (term ? mark_of(term, of_key) : ANY) + of_key);
        if (!list->count || list->items[list->count - 1] != number)
            PUSH(arena, *list, number);
    }
}

/* Includes, in order, each number below `count` whose term may unify with this one. */
static Integers look_up(Checker *checker, Arena *arena, Shelves *shelves, int count,
                        const RunTerm *term) {
    Integers lists[2] = {{.count = count + 1}};
    Integers numbers = {0};
    for (unsigned of_key = 0; of_key < 2; of_key++) {
        const Integers own = *shelf(checker->arena, shelves, 2 * mark_of(term, of_key) + of_key);
        const Integers any = *shelf(checker->arena, shelves, 2 * ANY + of_key);
        if (mark_of(term, of_key) != ANY &&
            own.count + any.count < lists[0].count + lists[1].count) {
            lists[0] = own;
            lists[1] = any;
        }
    }
    for (int i = 0; lists[0].count > count && i < count; i++)
        PUSH(arena, numbers, i);
    for (int i = 0, j = 0; lists[0].count <= count && i + j < lists[0].count + lists[1].count;) {
        const bool is_own =
            j == lists[1].count || (i < lists[0].count && lists[0].items[i] < lists[1].items[j]);
        const int number = is_own ? lists[0].items[i++] : lists[1].items[j++];
        if (!numbers.count || numbers.items[numbers.count - 1] != number)
            PUSH(arena, numbers, number);
    }
    return numbers;
}

static void add_builders(Checker *checker, RunTerm *term) {
    if (!term->left || term->is_builder)
        return;
    term->is_builder = true;
    if (term->kind == ENCRYPTION) {
        file(checker->arena, &checker->builders_filed, term, checker->builders.count);
        PUSH(checker->arena, checker->builders, term);
    }
    add_builders(checker, term->left);
    add_builders(checker, term->right);
}

/* To solve X^e = t for X is to build e. */
static void add_exponents(Checker *checker, RunTerm *term, unsigned long visit) {
    if (!term || !term->left || term->visit == visit)
        return;
    term->visit = visit;
    if (is_power(term) && term->base->kind == VARIABLE)
        add_builders(checker, term->right);
    add_exponents(checker, term->left, visit);
    add_exponents(checker, term->right, visit);
}

static void read_builders(Checker *checker, Actor *actor, const Event *event) {
    if (event->kind == EVENT_SEND || event->kind == EVENT_MATCH)
        add_builders(checker, instance(checker, actor, NONE, event->message));
    const Term *binder = event->kind == EVENT_RECV ? event->message : event->pattern;
    if (!MET("solved-exponents", !checker->takes_roots))
        add_exponents(checker, instance(checker, actor, NONE, binder), ++checker->visit);
}

static bool in_tuple(const RunTerm *tuple, const RunTerm *variable) {
    return tuple == variable || (tuple->kind == PAIR && (in_tuple(tuple->left, variable) ||
                                                         in_tuple(tuple->right, variable)));
}

/* The first encryption that holds the variable under tuples only, and is under no power; or NULL.
 */
static RunTerm *holder_of(RunTerm *term, const RunTerm *variable, unsigned long visit) {
    if (!term->left || is_power(term) || term->visit == visit)
        return NULL;
    term->visit = visit;
    if (term->kind == ENCRYPTION &&
        (in_tuple(term->left, variable) || in_tuple(term->right, variable)))
        return term;
    RunTerm *holder = holder_of(term->left, variable, visit);
    return holder ? holder : holder_of(term->right, variable, visit);
}

/* What stands in `built` where the variable does in `received`, or the variable or power around
 * that. */
static RunTerm *counterpart(const RunTerm *received, RunTerm *built, const RunTerm *variable) {
    if (received == variable || !built->left || is_power(built))
        return built;
    return in_tuple(received->left, variable)
               ? counterpart(received->left, built->left, variable)
               : counterpart(received->right, built->right, variable);
}

/* A parameter under a link is a value that some producer had earlier. */
static void trace_link(Checker *checker, Arena *arena, const Restriction *link,
                       const RunTerm *parameter, RunTerms *origins) {
    int value = 0;
    while (link_parameter(link, value).identifier != parameter->index)
        value++;
    EACH (i, link->ports) {
        const Port port = link_value(link, i, value);
        Actor *producer = actor_of_role(checker, port.protocol,
                                        protocol_role(port.protocol, parameter->actor->role->name));
        PUSH(arena, *origins, identifier_in(checker, producer, NONE, port.identifier));
    }
}

/* Adds what the variable may have been made from to `origins`. Whoever first built the encryption
 * around a received variable was a role, or else the intruder, who knew the variable then. */
static void trace_back(Checker *checker, Arena *arena, RunTerm *variable, RunTerms *origins,
                       Shapes *shapes) {
    Actor *actor = variable->actor;
    const int step = actor->role->declarations[variable->index].bound_at;
    const Restriction *source =
        step ? NULL : system_source(checker->system, (Port){actor->protocol, variable->index});
    if (source && actor->role->declarations[variable->index].kind == IDENTIFIER_PARAM) {
        if (restriction_is_link(source))
            trace_link(checker, arena, source, variable, origins);
        else if (source->kind != INPUT_ADVERSARY)
            PUSH(checker->arena, shapes->terms, variable);
        return;
    }
    const Event *event = step ? actor->role->events.items[step - 1] : NULL;
    const RunTerm *pattern = event ? instance(checker, actor, NONE, event->pattern) : NULL;
    if (pattern && in_tuple(pattern, variable)) {
        PUSH(arena, *origins,
             counterpart(pattern, instance(checker, actor, NONE, event->message), variable));
        return;
    }
    const bool is_received = event && event->kind == EVENT_RECV;
    shapes->anything |= !MET("received", is_received);
    if (!is_received)
        return;
    RunTerm *demand = demand_of(checker, actor, NONE, step);
    if (in_tuple(demand, variable))
        return;
    RunTerm *holder = holder_of(demand, variable, ++checker->visit);
    shapes->anything |= !MET("outside-powers", holder);
    if (!holder)
        return;
    const Integers builders =
        look_up(checker, arena, &checker->builders_filed, checker->builders.count, holder);
    EACH (i, builders)
        if (may_unify(holder, checker->builders.items[builders.items[i]]))
            PUSH(arena, *origins,
                 counterpart(holder, checker->builders.items[builders.items[i]], variable));
}

static bool is_one_way(const Checker *checker, const RunTerm *term) {
    return term->right->kind == CONSTANT &&
           checker->signature->constants.items[term->right->index].inverse == NONE;
}

static const Shapes *shapes_of(Checker *checker, RunTerm *variable) {
    if (variable->shapes)
        return variable->shapes;
    Arena *scratch = arena_new(arena_memory(checker->arena));
    Shapes *shapes = NEW(checker->arena, Shapes);
    RunTerms origins = {0};
    KeyTable seen = {0};
    shapes->anything = !MET("no-free-ticket", !checker->has_free_ticket);
    PUSH(scratch, origins, variable);
    for (int i = 0; i < origins.count && !shapes->anything; i++) {
        RunTerm *term = origins.items[i];
        if (keys_get(&seen, KEY_OF(term)) >= 0 || (!term->left && is_public(checker, term)))
            continue;
        keys_put(scratch, &seen, KEY_OF(term), 0);
        if (term->kind == VARIABLE)
            trace_back(checker, scratch, term, &origins, shapes);
        else if (term->kind != PAIR && (term->types & variable->types))
            PUSH(checker->arena, shapes->terms, term);
        if (term->kind == PAIR)
            PUSH(scratch, origins, term->right);
        if (term->kind == PAIR || is_power(term) ||
            (term->kind == ENCRYPTION && !is_one_way(checker, term)))
            PUSH(scratch, origins, term->left);
    }
    arena_free(scratch);
    return variable->shapes = shapes;
}

/* A term that may be a power is sought only as one, since the other case is split off. */
static bool may_give(const RunTerm *seed, RunTerm *term) {
    return is_power(seed) ? may_unify(term->base, seed->base)
                          : !may_be_power(term) && may_unify(term, seed);
}

/* A parameter among the shapes stands for a value of its pool. Unless roles take roots, raising
 * gives no new way to a base: he must know the role's exponents to get there, and could then have
 * done so from what the role raised. The shapes of that are among these. */
bool may_come_out(Checker *checker, RunTerm *variable, RunTerm *term) {
    const Shapes *shapes = shapes_of(checker, variable);
    EACH (i, shapes->terms)
        if ((shapes->terms.items[i]->kind != VARIABLE || term->kind == VARIABLE) &&
            (!is_power(shapes->terms.items[i]) || may_be_power(term) ||
             !MET("no-roots-taken", !checker->takes_roots)) &&
            may_give(shapes->terms.items[i], term))
            return true;
    return shapes->anything;
}

bool may_come_out_of_base(Checker *checker, const RunTerm *power, RunTerm *term) {
    if (power->base->kind != VARIABLE)
        return true;
    /* That of a public key is public. */
    return power->base->actor->role &&
           (!MET("no-roots-taken", !checker->takes_roots) ||
            !MET("base-shapes", !may_come_out(checker, power->base, term)));
}

void file_parts(Checker *checker) {
    EACH (i, checker->initial)
        add_builders(checker,
                     instance(checker, checker->actors.items[0], NONE, checker->initial.items[i]));
    for (int i = 1; i < checker->actors.count; i++)
        EACH (j, checker->actors.items[i]->role->events)
            read_builders(checker, checker->actors.items[i],
                          checker->actors.items[i]->role->events.items[j]);
    EACH (i, checker->parts) {
        RunTerm *term =
            instance(checker, checker->parts.items[i]->actor, NONE, checker->parts.items[i]->term);
        const Shapes *shapes = term->kind == VARIABLE ? shapes_of(checker, term) : NULL;
        if (!shapes || shapes->anything)
            file(checker->arena, &checker->parts_filed,
                 checker->parts.items[i]->is_deep ? NULL : term, i);
        for (int j = 0; shapes && j < shapes->terms.count; j++)
            file(checker->arena, &checker->parts_filed, shapes->terms.items[j], i);
    }
}

/* The parts that an instance of the term may first be learnt from. */
Parts parts_for(Checker *checker, Arena *arena, RunTerm *term) {
    const Integers numbers =
        look_up(checker, arena, &checker->parts_filed, checker->parts.count, term);
    Parts parts = {0};
    EACH (i, numbers) {
        const Part *part = checker->parts.items[numbers.items[i]];
        RunTerm *sent = instance(checker, part->actor, NONE, part->term);
        if ((is_open(sent) || part->is_deep || may_give(sent, term)) &&
            (!is_power(sent) || may_be_power(term) || may_come_out_of_base(checker, sent, term)) &&
            (sent->kind != VARIABLE || may_come_out(checker, sent, term)))
            PUSH(arena, parts, part);
    }
    return parts;
}

/* No part gives it away, and it cannot be built without another such term. */
bool is_unknowable(Checker *checker, RunTerm *term) {
    if (term->kind == VARIABLE || is_power(term) || is_public(checker, term))
        return false;
    if (!term->is_unknowable) {
        Arena *scratch = arena_new(arena_memory(checker->arena));
        const bool is_unsent =
            term->kind == PAIR || MET("unsent", !parts_for(checker, scratch, term).count);
        arena_free(scratch);
        term->is_unknowable =
            is_unsent && MET("unbuildable", !term->left || is_unknowable(checker, term->right) ||
                                                is_unknowable(checker, term->left))
                ? 1
                : -1;
    }
    return term->is_unknowable > 0;
}
