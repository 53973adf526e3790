/* From the words of a command to what they name, and back. `scope` may be NULL; names are looked
 * up in it first, and what is named in a part of a member is lifted to the member. */
#ifndef COMMAND_ARGUMENTS_H
#define COMMAND_ARGUMENTS_H

#include "command/session.h"

#define SYSTEM_OPTIONS "only= chain= input= link= leak= claim="
#define SEARCH_OPTIONS "max-runs= unbounded timeout= jobs="

/* arguments.c */
bool is_fact_word(const char *word);
const Fact *parse_fact(Call *call, const char *word);
const Protocol *find_protocol(Call *call, const System *scope, const char *name);
const Protocol *parse_protocol(Call *call, const System *scope, const char *name);
Protocols parse_protocols(Call *call, const System *scope, const char *list);
Ports parse_ports(Call *call, const System *scope, const char *list);
Port parse_port(Call *call, const System *scope, const char *word);
int parse_number(Call *call, const char *what, const char *word, int least, int most);
double parse_seconds(Call *call, const char *word);
enum { MOST_JOBS = 1024 };

/* claim_words.c */
void parse_claims(Call *call, const System *scope, const char *list, Claims *claims);
int parse_place(Call *call, const Protocol *protocol, int index, const char *word);
/* By its label if it has one. */
const char *claim_reference(Arena *arena, const Claim *claim);

/* systems.c */
/* Reads --input, --link and --leak. A leak of kind `none` has RESTRICTION_KIND_COUNT. */
Restrictions parse_restrictions(Call *call, const System *scope);
/* Reads the protocols and SYSTEM_OPTIONS. */
System parse_system(Call *call);
/* Those of --claim, or else all of the system's that pass the model's filter. */
Claims parse_system_claims(Call *call, const System *system);
/* A sat judgment, or with --indep an independence. */
Judgment parse_judgment(Call *call);
Judgment parse_independence(Call *call);

/* transcript.c */
/* As `theorem` takes it: 7, 6' or C2. */
const char *citation_number(Citation citation);
const char *port_word(Arena *arena, Port port);
Strings verification_words(Arena *arena, const System *system, Claims claims, const char *grade,
                           int max_runs);
Strings judgment_words(Arena *arena, const char *command, const Judgment *judgment);
/* The command that does a step again. Paths are written as seen from `folder`, if not NULL. */
Strings entry_words(Call *call, const Entry *entry, const char *folder);

#endif
