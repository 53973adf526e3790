/* Lessons, `explain`, and stepping through a trace. */
#ifndef TEACH_TEACH_H
#define TEACH_TEACH_H

#include "store/journal.h"

/* What teaching needs from the session around it. The functions that read or play a line do not
 * return if that fails. */
typedef struct Classroom {
    Arena *keep, *arena;
    Store *store;
    History *history;
    Strings lessons; /* their paths */
    void *context;
    void (*say)(void *context, const char *text);
    const char *(*read)(void *context, const char *path);
    Transcript (*transcript)(void *context, const char *path);
    /* Runs a line beside the lessons, with its echo and output if `shown`. */
    void (*play)(void *context, const char *line, bool shown);
    /* Whether the line would succeed. It changes and shows nothing. */
    bool (*would_succeed)(void *context, const char *line);
} Classroom;

#define TEACHING_FOLDER "catena:sessions"

/* prose.c */
PRINTF_LIKE(2, 3) void tell(const Classroom *room, const char *pattern, ...);
/* Joins lines into paragraphs. One that starts with a blank stays a line. */
void add_prose(Text *prose, const char *line);

/* explain.c */
Strings explain_topics(const Classroom *room);
/* Returns false if there is no such topic. */
bool explain(const Classroom *room, const char *name, bool run);

/* tutorial.c; a NULL tutorial is a closed one, and what is returned takes its place. */
typedef struct Tutorial Tutorial;

void tutorial_list(const Classroom *room, const Tutorial *tutorial);
Tutorial *tutorial_start(const Classroom *room, const Tutorial *open, int lesson);
Tutorial *tutorial_next(const Classroom *room, Tutorial *tutorial);
void tutorial_stop(const Classroom *room, const Tutorial *tutorial);
/* False if no exercise is waiting for a hint. */
bool tutorial_hint(const Classroom *room, Tutorial *tutorial);

typedef enum Effort { EFFORT_NONE, EFFORT_ANSWER, EFFORT_SEARCH } Effort;
/* Sees whether the student's last command solved the exercise. */
void tutorial_observe(const Classroom *room, Tutorial *tutorial, Effort effort);

/* stepper.c */
typedef struct Stepper {
    const Trace *trace;
    const Verdict *verdict; /* NULL for an honest run */
    const char *blocked;
    int position; /* the steps taken */
} Stepper;

void stepper_advance(const Classroom *room, Stepper *stepper, int steps);
void stepper_go_back(const Classroom *room, Stepper *stepper, int steps);
/* These two also tell their answers. */
Strings stepper_knows(const Classroom *room, const Stepper *stepper);
bool stepper_derives(const Classroom *room, const Stepper *stepper, const Term *term);

/* notation.c */
/* Reads a term as the steps show it; NULL if it is none. */
const Term *stepper_term(Arena *arena, const Stepper *stepper, const char *text);

#endif
