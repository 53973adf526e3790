/* What the files of this room share about wording and wrapping. */
#ifndef RENDER_WORDS_H
#define RENDER_WORDS_H

#include "catena/render.h"

/* wrap.c */
/* Breaks at blanks only, so a word that is too wide sticks out. */
const char *wrap_text(Arena *arena, const char *text, int width);
/* The least width at which style_lines cuts no name. */
int widest_name(const char *text);

/* claim_groups.c */
typedef enum Wording {
    WORDING_UNLABELLED, /* only the claims that have no label */
    WORDING_EACH,
    WORDING_CONDENSED /* Session in place of its parts, and no Synch beside Isynch */
} Wording;
/* As `Isynch and Session c at the end of each role`. Empty if there are none. */
const char *claims_in_words(Arena *arena, const Judgment *judgment, Wording wording);
/* As `a, b and c`. */
const char *strings_listed(Arena *arena, Strings items);
void strings_add_once(Arena *arena, Strings *items, const char *item);

/* judgment.c */
const char *members_text(Arena *arena, const System *system);
/* Its options, restrictions and compromise. */
Strings system_conditions(Arena *arena, const System *system);
bool claim_is_at_end(Arena *arena, const Claim *claim);
const char *judgment_in_words(Arena *arena, const Judgment *judgment, Wording wording);

/* rule_words.c */
/* What the last step of the fact does. */
const char *rule_phrase(Arena *arena, const Fact *fact);

/* stages.c */
typedef struct StageInWords {
    const char *title;
    const char *proved; /* one line for its claims, and one for its lemmas */
} StageInWords;
typedef VECTOR(StageInWords) StagesInWords;
/* Empty unless the fact's last step is by `frame`, and has few enough stages to list. */
StagesInWords stages_in_words(Arena *arena, const Fact *fact);

/* derivation.c */
const char *step_statement(Arena *arena, const Derivation *derivation, const DerivedStep *step);
/* A sentence on what is left out, or nothing. */
const char *folding_text(Arena *arena, const Derivation *derivation);
bool fact_is_proof(const Fact *fact);

/* html_derivation.c */
const char *derivation_html(Arena *arena, Facts store, const Fact *fact);

/* html_terms.c */
/* A section that explains the terms which occur in this HTML. */
const char *terms_html(Arena *arena, const char *html);

/* chart.c */
/* Names the atoms of a glossary whose context is a protocol. */
const char *identifier_name(Arena *arena, const void *protocol, const Term *atom);
/* Whether this event is a `match` that only gives a variable its value, as a `let` does. */
bool is_definition(const Role *role, int index);

#endif
