/* The chaining composition P·Q. */
#include "catena/model.h"

#include <string.h>

const char *chain_obstacle(Arena *arena, const Protocol *p, int c, const Protocol *q, int d) {
    const char *from = port_text(arena, (Port){p, c});
    const char *to = port_text(arena, (Port){q, d});
    if (p->signature != q->signature)
        return string_format(
            arena, "%s and %s have different declarations or options; load their files together",
            p->title, q->title);
    if (!protocol_same_roles(p, q))
        return string_format(arena, "%s and %s do not have the same role names", p->title,
                             q->title);
    if (!protocol_establishes(p, c))
        return string_format(arena, "%s is not established: some role ends without a value for it",
                             from);
    if (protocol_count_kind(q, d, IDENTIFIER_PARAM) != q->roles.count)
        return string_format(arena, "%s is not a parameter of every role", to);
    EACH (i, p->roles) {
        const Role *role = &p->roles.items[i];
        const Declaration *passed = &role->declarations[c];
        const Types wanted = q->roles.items[protocol_role(q, role->name)].declarations[d].types;
        if (passed->types != wanted)
            return string_format(arena, "%s and %s have different types in role %s", from, to,
                                 role->name);
    }
    return NULL;
}

/* Names of the second part that the first already uses get a suffix. */
typedef struct Renamer {
    Arena *arena, *scratch;
    NameTable identifiers, labels;
} Renamer;

static const char *rename_apart(Renamer *renamer, NameTable *taken, const char *name) {
    const char *unused = names_unused(renamer->arena, taken, name);
    names_put(renamer->scratch, taken, unused, 0);
    return unused;
}

static void join_identifiers(Renamer *renamer, Protocol *composite) {
    const Protocol *p = composite->first;
    const Protocol *q = composite->second;
    int *renamed = NEW_ARRAY(renamer->arena, int, q->identifiers.count);
    composite->identifiers.capacity = p->identifiers.count + q->identifiers.count;
    composite->identifiers.items =
        NEW_ARRAY(renamer->arena, const char *, composite->identifiers.capacity);
    EACH (i, p->identifiers) {
        PUSH(renamer->arena, composite->identifiers, p->identifiers.items[i]);
        names_put(renamer->scratch, &renamer->identifiers, p->identifiers.items[i], 0);
    }
    EACH (i, q->identifiers) {
        if (i < q->roles.count) {
            renamed[i] = protocol_role(p, q->identifiers.items[i]);
        } else if (i == composite->parameter) {
            renamed[i] = composite->passed;
        } else {
            renamed[i] = composite->identifiers.count;
            PUSH(renamer->arena, composite->identifiers,
                 rename_apart(renamer, &renamer->identifiers, q->identifiers.items[i]));
        }
    }
    composite->renamed = renamed;
}

/* Returns the new label for each label of the second part, by its number in `numbers`. */
static Strings join_labels(Renamer *renamer, const Protocol *composite, NameTable *numbers) {
    Strings labels = {0};
    EACH (i, composite->first->roles) {
        const Role *role = &composite->first->roles.items[i];
        EACH (j, role->events)
            if (role->events.items[j]->label)
                names_put(renamer->scratch, &renamer->labels, role->events.items[j]->label, 0);
    }
    EACH (i, composite->second->roles) {
        const Role *role = &composite->second->roles.items[i];
        EACH (j, role->events) {
            const char *label = role->events.items[j]->label;
            if (!label || names_get(numbers, label) >= 0)
                continue;
            names_put(renamer->scratch, numbers, label, labels.count);
            PUSH(renamer->scratch, labels, rename_apart(renamer, &renamer->labels, label));
        }
    }
    return labels;
}

static Role join_declarations(Arena *arena, const Protocol *composite, const Role *first,
                              const Role *second) {
    const int kept = composite->first->identifiers.count;
    Role role = {.name = first->name, .singular = first->singular || second->singular};
    role.declarations = NEW_ARRAY(arena, Declaration, composite->identifiers.count);
    memcpy(role.declarations, first->declarations, (size_t)kept * sizeof(Declaration));
    EACH (i, composite->second->identifiers) {
        Declaration declaration = second->declarations[i];
        if (declaration.bound_at > 0)
            declaration.bound_at += first->events.count;
        if (composite->renamed[i] >= kept)
            role.declarations[composite->renamed[i]] = declaration;
    }
    role.events.capacity = first->events.count + second->events.count;
    role.events.items = NEW_ARRAY(arena, const Event *, role.events.capacity);
    EACH (i, first->events)
        PUSH(arena, role.events, first->events.items[i]);
    return role;
}

static void join_roles(Renamer *renamer, Protocol *composite) {
    Arena *arena = renamer->arena;
    const Protocol *q = composite->second;
    NameTable numbers = {0};
    const Strings labels = join_labels(renamer, composite, &numbers);
    const Term **values = NEW_ARRAY(renamer->scratch, const Term *, q->identifiers.count);
    EACH (i, q->identifiers)
        values[i] = term_identifier(arena, composite->renamed[i]);
    EACH (i, composite->first->roles) {
        const Role *first = &composite->first->roles.items[i];
        const Role *second = &q->roles.items[protocol_role(q, first->name)];
        Role role = join_declarations(arena, composite, first, second);
        EACH (j, second->events) {
            Event *event = COPY(arena, Event, second->events.items[j], 1);
            if (event->label && labels.items)
                event->label = labels.items[names_get(&numbers, event->label)];
            event->from = term_substitute(arena, event->from, values);
            event->to = term_substitute(arena, event->to, values);
            event->pattern = term_substitute(arena, event->pattern, values);
            event->message = term_substitute(arena, event->message, values);
            PUSH(arena, role.events, event);
        }
        PUSH(arena, composite->roles, role);
    }
}

static void join_messages(Arena *arena, Protocol *composite) {
    const Protocol *p = composite->first;
    composite->messages.capacity = p->messages.count + composite->second->messages.count;
    composite->messages.items = NEW_ARRAY(arena, Message, composite->messages.capacity);
    EACH (i, p->messages)
        PUSH(arena, composite->messages, p->messages.items[i]);
    EACH (i, composite->second->messages) {
        Message message = composite->second->messages.items[i];
        message.sender = composite->renamed[message.sender];
        message.receiver = composite->renamed[message.receiver];
        message.send += p->roles.items[message.sender].events.count;
        message.receive += p->roles.items[message.receiver].events.count;
        PUSH(arena, composite->messages, message);
    }
}

static const char *shorten(Arena *arena, const Protocol *composite) {
    const Protocol *head = composite;
    int length = 1;
    for (; head->first; head = head->first)
        length++;
    return length <= 4 ? composite->name
                       : string_format(arena, "%s" CHAIN_DOT "…" CHAIN_DOT "%s", head->name,
                                       composite->second->title);
}

const Protocol *protocol_chain(Arena *arena, const Protocol *p, int c, const Protocol *q, int d) {
    Renamer renamer = {.arena = arena, .scratch = arena_new(arena_memory(arena))};
    Protocol *composite = NEW(arena, Protocol);
    *composite = (Protocol){.name = string_format(arena, "%s" CHAIN_DOT "%s", p->name, q->name),
                            .signature = p->signature,
                            .first = p,
                            .second = q,
                            .passed = c,
                            .parameter = d};
    composite->title = shorten(arena, composite);
    join_identifiers(&renamer, composite);
    join_roles(&renamer, composite);
    join_messages(arena, composite);
    arena_free(renamer.scratch);
    return composite;
}
