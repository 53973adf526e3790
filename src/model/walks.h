/* What this room's own walks use to stay within the size of the graph. */
#ifndef MODEL_WALKS_H
#define MODEL_WALKS_H

#include "catena/model.h"

/* Whether some atom passes the test. Without `in_keys`, keys and exponents are left out. */
typedef bool AtomTest(const void *context, const Term *atom);
bool term_has_atom(const Term *term, bool in_keys, AtomTest *test, const void *context);

/* The pairs of large terms that a walk over two terms has finished with. A set with only its memory
 * set is empty, and small terms cost it nothing. */
typedef struct TermPairs {
    Memory *memory;
    Arena *scratch;
    KeyTable numbers;
    Terms terms; /* two for each pair */
} TermPairs;

bool pairs_hold(const TermPairs *pairs, const Term *a, const Term *b);
void pairs_add(TermPairs *pairs, const Term *a, const Term *b);
void pairs_free(TermPairs *pairs);

#endif
