/* Whether roles only ever put exponents on. */
#include "catena/model.h"

static bool note_outside_powers(void *is_outside, const Term *term) {
    if (term->kind == TERM_IDENTIFIER)
        ((bool *)is_outside)[term->index] = true;
    return !term_is_power(term);
}

/* A variable that only the sender field binds is the intruder's choice. */
static bool binds_under_power(Arena *arena, const Protocol *protocol, const Role *role, int step) {
    const Event *event = role->events.items[step - 1];
    const Term *binder = event->kind == EVENT_RECV ? event->message : event->pattern;
    bool *is_outside = NEW_ARRAY(arena, bool, protocol->identifiers.count);
    term_visit(arena, binder, note_outside_powers, is_outside);
    EACH (i, protocol->identifiers)
        if (role->declarations[i].bound_at == step && !is_outside[i] && term_mentions(binder, i))
            return true;
    return false;
}

bool protocol_takes_roots(Arena *arena, const Protocol *protocol) {
    Arena *scratch = arena_new(arena_memory(arena));
    bool takes = false;
    EACH (index, protocol->roles) {
        const Role *role = &protocol->roles.items[index];
        for (int i = 0; !takes && i < role->events.count; i++)
            takes = (role->events.items[i]->kind == EVENT_RECV ||
                     role->events.items[i]->kind == EVENT_MATCH) &&
                    binds_under_power(scratch, protocol, role, i + 1);
        arena_clear(scratch);
    }
    arena_free(scratch);
    return takes;
}
