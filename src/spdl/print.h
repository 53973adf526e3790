/* What the printers share. */
#ifndef SPDL_PRINT_H
#define SPDL_PRINT_H

#include "catena/spdl.h"

/* The end of a declaration, as `: Nonce, Data`; empty if it has no type. */
const char *print_types(Arena *arena, const Signature *signature, Types types);
/* `taken` is as for print_macros. */
const char *print_signature(Arena *arena, const Signature *signature, NameTable *taken);

/* print_macros.c */
/* The terms may be NULL. */
bool terms_need_macros(Terms terms);
void note_identifiers(Arena *arena, const Protocol *protocol, NameTable *taken);
/* Defines a macro for each repeated part, and puts it into the terms as a new identifier of `view`.
 * No macro gets a name of the view, of its signature, or in `taken`. */
void print_macros(Text *text, const char *indent, Protocol *view, Terms terms, NameTable *taken);

#endif
