/* From expressions to terms. The body of a macro becomes one term, which all its uses in a role
 * share. */
#include "spdl/resolver.h"

void resolver_enter(Resolver *resolver, NameTable locals) {
    resolver->locals = locals;
    resolver->expansions = (Expansions){0};
}

static const Term *stand_in(const Resolver *resolver) {
    return term_constant(resolver->arena, CONSTANT_EVE);
}

const Term *refuse_exp(Resolver *resolver, Location at, const char *fault) {
    const char *name = resolver->signature->constants.items[resolver->signature->exp].name;
    diagnose_error(
        resolver->diagnostics, at,
        string_format(resolver->arena, "write `%s(base, exponent)`, as in `%s(g, x)`", name, name),
        "`%s` is exponentiation, %s", name, fault);
    return stand_in(resolver);
}

static const Term *resolve_part(Resolver *resolver, const Expression *expression);

static const Term *resolve_compound(Resolver *resolver, const Expression *expression) {
    const Term *left = resolve_part(resolver, expression->left);
    if (expression->kind == TERM_PAIR || !names_exp(resolver, &resolver->locals, expression->right))
        return term_compound(resolver->arena, expression->kind, left,
                             resolve_part(resolver, expression->right));
    return left->kind == TERM_PAIR
               ? term_compound(resolver->arena, TERM_POWER, left->left, left->right)
               : refuse_exp(resolver, expression->location, "and needs a base and an exponent");
}

static const Term *resolve_part(Resolver *resolver, const Expression *expression) {
    if (expression->name)
        return names_exp(resolver, &resolver->locals, expression)
                   ? refuse_exp(resolver, expression->location, "and is no term by itself")
                   : resolve_name(resolver, expression);
    if (!expression->is_shared)
        return resolve_compound(resolver, expression);
    Expansions *expansions = &resolver->expansions;
    const int old = keys_get(&expansions->numbers, KEY_OF(expression));
    if (old != NONE)
        return expansions->terms.items[old];
    const Term *term = resolve_compound(resolver, expression);
    keys_put(resolver->scratch, &expansions->numbers, KEY_OF(expression), expansions->terms.count);
    PUSH(resolver->scratch, expansions->terms, term);
    return term;
}

const Term *resolve_term(Resolver *resolver, const Expression *expression) {
    const Term *term = resolve_part(resolver, expression);
    return count_positions(resolver, (PlacedTerm){term, expression->location}) ? term
                                                                               : stand_in(resolver);
}
