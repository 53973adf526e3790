/* Typed unification of the terms of runs. */
#include "search/pattern.h"

static Slot *slot_change(Pattern *pattern, int index) {
    PUSH(pattern->arena, pattern->slot_changes, (SlotChange){index, pattern->slots.items[index]});
    return &pattern->slots.items[index];
}

void bind_slot(Pattern *pattern, int slot, Ref value) {
    slot_change(pattern, slot)->value = value;
}

static bool narrow_slot(Pattern *pattern, int index, Types types) {
    types &= pattern->slots.items[index].types;
    if (!types || types == pattern->slots.items[index].types)
        return types;
    Slot *slot = slot_change(pattern, index);
    slot->types = types;
    /* Distinct variables must be able to take distinct values, and there is only one Eve. */
    if (types == TYPE_UNTRUSTED && pattern->program->untrusted.count == 1)
        slot->value = pattern->program->eve;
    return true;
}

bool narrow(Pattern *pattern, Ref ref, Types types) {
    ref = resolve(pattern, ref);
    return is_unbound(pattern, ref) ? narrow_slot(pattern, slot_of(pattern, ref), types)
                                    : node_at(pattern, ref)->types & types;
}

bool make_pooled(Pattern *pattern, Ref ref, int pool, Types types) {
    ref = resolve(pattern, ref);
    if (!is_unbound(pattern, ref))
        return false;
    const int index = slot_of(pattern, ref);
    if (pattern->slots.items[index].pool == NONE)
        slot_change(pattern, index)->pool = pool;
    return pattern->slots.items[index].pool == pool &&
           narrow_slot(pattern, index, types & ~(TYPE_AGENT | TYPE_COMPOUND));
}

static bool occurs(Pattern *pattern, Ref variable, Ref term) {
    for (;; term = right_of(pattern, term)) {
        burn_fuel(pattern);
        term = resolve(pattern, term);
        if (node_is_atom(node_at(pattern, term)))
            return term == variable;
        if (occurs(pattern, variable, left_of(pattern, term)))
            return true;
    }
}

static bool bind_variables(Pattern *pattern, Ref a, Ref b) {
    int bound = slot_of(pattern, a);
    int kept = slot_of(pattern, b);
    const int pools[2] = {pattern->slots.items[bound].pool, pattern->slots.items[kept].pool};
    if (pools[0] != NONE && pools[1] != NONE && pools[0] != pools[1])
        return false;
    /* A pool value stays the representative; otherwise the older does, so fewer goals change. */
    if (pools[0] != pools[1] ? pools[0] != NONE : bound < kept) {
        kept = bound;
        bound = slot_of(pattern, b);
        b = a;
    }
    if (!narrow_slot(pattern, kept, pattern->slots.items[bound].types))
        return false;
    bind_slot(pattern, bound, b);
    return true;
}

static bool bind_variable(Pattern *pattern, Ref variable, Ref value) {
    const Node *node = node_at(pattern, value);
    if (node->kind == NODE_VARIABLE)
        return bind_variables(pattern, variable, value);
    const int index = slot_of(pattern, variable);
    const Slot *slot = &pattern->slots.items[index];
    if (!(slot->types & node->types) || slot->pool != NONE ||
        (!node_is_atom(node) && occurs(pattern, variable, value)))
        return false;
    bind_slot(pattern, index, value);
    return true;
}

static bool unify_terms(Pattern *pattern, Ref a, Ref b) {
    for (;; a = right_of(pattern, a), b = right_of(pattern, b)) {
        a = resolve(pattern, a);
        b = resolve(pattern, b);
        if (a == b)
            return true;
        const Node *first = node_at(pattern, a);
        const Node *second = node_at(pattern, b);
        if (first->kind == NODE_VARIABLE)
            return bind_variable(pattern, a, b);
        if (second->kind == NODE_VARIABLE)
            return bind_variable(pattern, b, a);
        if (node_is_atom(first))
            return first == second && first->kind == NODE_CONSTANT;
        burn_fuel(pattern);
        if (first->kind != second->kind ||
            !unify_terms(pattern, left_of(pattern, a), left_of(pattern, b)))
            return false;
    }
}

bool unify(Pattern *pattern, Ref a, Ref b) {
    pattern->fuel = FUEL;
    return unify_terms(pattern, a, b);
}

bool would_unify(Pattern *pattern, Ref a, Ref b) {
    const int mark = pattern->slot_changes.count;
    const bool result = unify(pattern, a, b);
    pattern_undo_slots(pattern, mark);
    return result;
}

static bool equal_terms(Pattern *pattern, Ref a, Ref b) {
    for (;; a = right_of(pattern, a), b = right_of(pattern, b)) {
        a = resolve(pattern, a);
        b = resolve(pattern, b);
        if (a == b)
            return true;
        const Node *first = node_at(pattern, a);
        const Node *second = node_at(pattern, b);
        if (node_is_atom(first))
            return first == second && first->kind == NODE_CONSTANT;
        burn_fuel(pattern);
        if (first->kind != second->kind ||
            !equal_terms(pattern, left_of(pattern, a), left_of(pattern, b)))
            return false;
    }
}

bool equal(Pattern *pattern, Ref a, Ref b) {
    pattern->fuel = FUEL;
    return equal_terms(pattern, a, b);
}
