/* From the syntax tree to a model. */
#ifndef SPDL_RESOLVER_H
#define SPDL_RESOLVER_H

#include "spdl/syntax.h"

typedef struct Resolver {
    Arena *arena, *scratch;
    Diagnostics *diagnostics;
    ModelOptions options;
    bool applies_k, lost_statement;
    Signature *signature;
    int next_type_bit;
    long size; /* declarations made so far */
    NameTable types, globals, constant_names;
    Integers constant_types; /* the type's number, or NONE, for each constant */
    NameTable scoped;        /* the constants of the protocol at hand */

    Protocol *protocol;
    NameTable identifiers, claim_labels;
    int role;
    NameTable locals; /* what the role at hand declares */
    bool unsure;      /* an earlier error hides which variables have values */
} Resolver;

/* globals.c */
void resolver_start(Resolver *resolver);
void declare_types(Resolver *resolver, Statements statements);
void declare_constants(Resolver *resolver, Statements statements, NameTable *scope);
void relate_constants(Resolver *resolver, Statements statements);
void finish_constants(Resolver *resolver);
Types resolve_types(Resolver *resolver, const Statement *statement);
/* Reports an undeclared name, and goes on with a stand-in. */
const Term *resolve_term(Resolver *resolver, const Expression *expression);

/* roles.c */
const Protocol *resolve_protocol(Resolver *resolver, const Statement *statement);

/* events.c */
void resolve_events(Resolver *resolver, const Statement *role);

/* messages.c */
void pair_messages(Resolver *resolver);

/* warnings.c */
void warn_about(Arena *scratch, const Protocol *protocol, Diagnostics *diagnostics);

#endif
