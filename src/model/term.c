/* Terms, and what their heads say. */
#include "model/walks.h"

static const Term *make(Arena *arena, Term term) {
    const int size = term.left ? 1 + term.left->size + term.right->size : 1;
    term.size = size < HUGE_TERM ? size : HUGE_TERM;
    term.hash = term.left
                    ? hash_mix(hash_mix(term.left->hash, term.kind), term.right->hash)
                    : hash_mix(hash_mix(term.kind, (uint64_t)term.index), (uint64_t)term.owner);
    return COPY(arena, Term, &term, 1);
}

const Term *term_constant(Arena *arena, int index) {
    return make(arena, (Term){.kind = TERM_CONSTANT, .index = index});
}

const Term *term_identifier(Arena *arena, int index) {
    return make(arena, (Term){.kind = TERM_IDENTIFIER, .index = index});
}

const Term *term_value(Arena *arena, TermKind kind, int index, int owner, Types type) {
    return make(arena, (Term){.kind = kind, .index = index, .owner = owner, .type = type});
}

const Term *term_pair(Arena *arena, const Term *left, const Term *right) {
    return make(arena, (Term){.kind = TERM_PAIR, .left = left, .right = right});
}

const Term *term_encryption(Arena *arena, const Term *plaintext, const Term *key) {
    return make(arena, (Term){.kind = TERM_ENCRYPTION, .left = plaintext, .right = key});
}

const Term *term_compound(Arena *arena, TermKind kind, const Term *left, const Term *right) {
    return make(arena, (Term){.kind = kind, .left = left, .right = right});
}

bool term_is_atom(const Term *term) {
    return !term->left;
}

bool term_is_power(const Term *term) {
    return term->kind == TERM_POWER || term->kind == TERM_ROOT;
}

const Term *term_base(const Term *term) {
    while (term_is_power(term))
        term = term->left;
    return term;
}

void term_flatten(Arena *arena, const Term *term, Terms *parts) {
    for (; term && term->kind == TERM_PAIR; term = term->right)
        term_flatten(arena, term->left, parts);
    if (term)
        PUSH(arena, *parts, term);
}

const Term *term_inverse(Arena *arena, const Signature *signature, const Term *key) {
    if (key->kind == TERM_CONSTANT) {
        const int inverse = signature->constants.items[key->index].inverse;
        if (inverse == key->index)
            return key;
        return inverse == NONE ? NULL : term_constant(arena, inverse);
    }
    if (key->kind == TERM_ENCRYPTION && key->right->kind == TERM_CONSTANT) {
        const int inverse = signature->constants.items[key->right->index].function_inverse;
        if (inverse != NONE)
            return term_encryption(arena, key->left, term_constant(arena, inverse));
    }
    return key;
}

static bool is_constant(const void *index, const Term *atom) {
    return atom->kind == TERM_CONSTANT && atom->index == *(const int *)index;
}

bool term_is_one_way(const Signature *signature, const Term *term) {
    if (term->kind != TERM_ENCRYPTION || term->right->kind != TERM_CONSTANT)
        return false;
    const Constant *function = &signature->constants.items[term->right->index];
    if (function->inverse == NONE)
        return true;
    if (function->type != TYPE_FUNCTION ||
        constant_is_public(&signature->constants.items[function->inverse]))
        return false;
    /* A key is not given away by what it locks. */
    EACH (i, signature->compromised)
        if (term_has_atom(signature->compromised.items[i], false, is_constant, &function->inverse))
            return false;
    return true;
}
