/* Unification of role terms in which every identifier stands for some atom. Types are compared
 * only where two atoms meet, so this finds every real unifier and perhaps a few more. */
#include "model/walks.h"

struct UnifierClass {
    bool used;
    int parent;
    int constant; /* that the class stands for, or NONE */
    bool is_name; /* some member can only be an agent */
};

static const Declaration *declaration_of(const Unifier *unifier, int side, int identifier) {
    const Occurrence *occurrence = &unifier->sides[side];
    return &occurrence->protocol->roles.items[occurrence->role].declarations[identifier];
}

static int root_of(const Unifier *unifier, int member) {
    while (unifier->classes[member].parent != member)
        member = unifier->classes[member].parent;
    return member;
}

static int class_of(Unifier *unifier, int side, int identifier) {
    const int member = 2 * identifier + side;
    if (!unifier->classes[member].used) {
        const bool is_name = !(declaration_of(unifier, side, identifier)->types & ~TYPE_AGENT);
        PUSH(unifier->arena, unifier->touched, member);
        unifier->classes[member] = (struct UnifierClass){true, member, NONE, is_name};
    }
    return root_of(unifier, member);
}

static bool set_constant(struct UnifierClass *root, int constant) {
    if (root->constant == NONE)
        root->constant = constant;
    return constant == NONE || root->constant == constant;
}

static bool meet_constant(Unifier *unifier, int side, int identifier, int constant) {
    const Types type = unifier->sides[0].protocol->signature->constants.items[constant].type;
    return (declaration_of(unifier, side, identifier)->types & type) &&
           set_constant(&unifier->classes[class_of(unifier, side, identifier)], constant);
}

static bool meet_identifiers(Unifier *unifier, int a, int b) {
    const Declaration *first = declaration_of(unifier, 0, a);
    const Declaration *second = declaration_of(unifier, 1, b);
    if ((first->kind == IDENTIFIER_ROLE || second->kind == IDENTIFIER_ROLE) &&
        !(first->types & second->types & TYPE_AGENT))
        return false;
    const int kept = class_of(unifier, 0, a);
    struct UnifierClass *merged = &unifier->classes[class_of(unifier, 1, b)];
    merged->parent = kept;
    unifier->classes[kept].is_name |= merged->is_name;
    return set_constant(&unifier->classes[kept], merged->constant);
}

static bool meet(Unifier *unifier, TermPairs *met, const Term *a, const Term *b) {
    /* Only atoms are put for atoms, so no term changes its size. */
    if (a->size != b->size)
        return false;
    if (!term_is_atom(a)) {
        if (pairs_hold(met, a, b))
            return true;
        if (a->kind != b->kind || !meet(unifier, met, a->left, b->left) ||
            !meet(unifier, met, a->right, b->right))
            return false;
        pairs_add(met, a, b);
        return true;
    }
    if (a->kind == TERM_CONSTANT)
        return b->kind == TERM_CONSTANT ? a->index == b->index
                                        : meet_constant(unifier, 1, b->index, a->index);
    return b->kind == TERM_CONSTANT ? meet_constant(unifier, 0, a->index, b->index)
                                    : meet_identifiers(unifier, a->index, b->index);
}

bool unifier_solve(Unifier *unifier, Occurrence a, Occurrence b) {
    const int needed = 2 * (a.protocol->identifiers.count + b.protocol->identifiers.count);
    EACH (i, unifier->touched)
        unifier->classes[unifier->touched.items[i]].used = false;
    unifier->touched.count = 0;
    if (unifier->capacity < needed) {
        unifier->classes = NEW_ARRAY(unifier->arena, struct UnifierClass, 2 * needed);
        unifier->capacity = 2 * needed;
    }
    unifier->sides[0] = a;
    unifier->sides[1] = b;
    TermPairs met = {.memory = arena_memory(unifier->arena)};
    const bool unifies = meet(unifier, &met, a.term, b.term);
    pairs_free(&met);
    return unifies;
}

static bool is_private(const void *context, const Term *atom) {
    const Unifier *unifier = context;
    int constant = atom->index;
    if (atom->kind == TERM_IDENTIFIER) {
        const struct UnifierClass *root = &unifier->classes[root_of(unifier, 2 * atom->index)];
        if (root->constant == NONE)
            return !root->is_name;
        constant = root->constant;
    }
    return !constant_is_public(&unifier->sides[0].protocol->signature->constants.items[constant]);
}

bool unifier_is_public(const Unifier *unifier) {
    return !term_has_atom(unifier->sides[0].term, true, is_private, unifier);
}

const char *unifier_text(Arena *arena, const Unifier *unifier) {
    Text all = text_new(arena);
    EACH (i, unifier->touched) {
        const int root = unifier->touched.items[i];
        if (root_of(unifier, root) != root)
            continue;
        Text members = text_new(arena);
        EACH (j, unifier->touched) {
            const int member = unifier->touched.items[j];
            if (root_of(unifier, member) != root)
                continue;
            text_separate(&members, " = ");
            text_add(&members,
                     port_text(arena, (Port){unifier->sides[member % 2].protocol, member / 2}));
        }
        if (unifier->classes[root].constant != NONE)
            text_format(&members, " = %s",
                        unifier->sides[0]
                            .protocol->signature->constants.items[unifier->classes[root].constant]
                            .name);
        text_separate(&all, ", ");
        text_add(&all, text_string(&members));
    }
    return all.length ? text_string(&all) : "the empty substitution";
}
