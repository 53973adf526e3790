/* The positions of a term that the intruder may get at. The search lists them one by one, so here a
 * shared part counts each time. Keys, exponents and what is in a one-way function do not count. */
#include "spdl/resolver.h"

static bool may_open(const Signature *signature, const Term *term) {
    return term->kind != TERM_ENCRYPTION || term->right->kind != TERM_CONSTANT ||
           signature->constants.items[term->right->index].inverse != NONE;
}

/* Stops soon after the limit. */
static int add_positions(const Signature *signature, const Term *term, int count) {
    if (++count > TERM_SIZE_LIMIT || term_is_atom(term) || !may_open(signature, term))
        return count;
    count = add_positions(signature, term->left, count);
    return term->kind == TERM_PAIR ? add_positions(signature, term->right, count) : count;
}

static bool spend_positions(Resolver *resolver, PlacedTerm placed) {
    if (resolver->positions > MODEL_SIZE_LIMIT)
        return false;
    const int count = add_positions(resolver->signature, placed.term, 0);
    const bool is_alone = count > TERM_SIZE_LIMIT;
    resolver->positions += is_alone ? MODEL_SIZE_LIMIT + 1 : count;
    if (resolver->positions <= MODEL_SIZE_LIMIT)
        return true;
    diagnose_error(resolver->diagnostics, placed.location,
                   "repeat a large part only inside a hash function or a key, where it counts once",
                   "the size of %s, with macros expanded, is over the limit of %d",
                   is_alone ? "this term" : "the model",
                   is_alone ? TERM_SIZE_LIMIT : MODEL_SIZE_LIMIT);
    return false;
}

/* The parser's count keeps the small terms within bounds. */
bool count_positions(Resolver *resolver, PlacedTerm placed) {
    if (placed.term->size <= LARGE_TERM)
        return true;
    PUSH(resolver->scratch, resolver->large, placed);
    return spend_positions(resolver, placed);
}

/* A later `inversekeys` may have opened a hash function. */
void recount_positions(Resolver *resolver) {
    if (resolver->positions > MODEL_SIZE_LIMIT)
        return;
    resolver->positions = 0;
    EACH (i, resolver->large)
        spend_positions(resolver, resolver->large.items[i]);
}
