/* The checks on a model that has no errors. Each takes time in proportion to the model's size. */
#ifndef SPDL_INSPECTION_H
#define SPDL_INSPECTION_H

#include "catena/spdl.h"
#include "spdl/findings.h"

/* Where names were declared, which a model does not keep. NULL stands for a built-in name. */
typedef VECTOR(const Location *) Places;

typedef struct Origins {
    Places constants;
    VECTOR(const Places *) protocols; /* of each, for each role, by identifier */
    VECTOR(bool) narrated;            /* by protocol */
} Origins;

typedef struct Subject {
    const Protocol *protocol;
    const Places *constants, *locals; /* NULL if the source is no longer at hand */
    const bool *rewritten;            /* by constant: whether a helper protocol applies it */
} Subject;

typedef enum Algebra { ALGEBRA_NONE, ALGEBRA_XOR, ALGEBRA_POWER } Algebra;

/* inspection.c */
void inspect_model(Arena *scratch, const Model *model, const Origins *origins, Findings *findings,
                   Diagnostics *diagnostics);

/* obstacles.c */
void warn_of_obstacles(Arena *scratch, const Subject *subject, Findings *findings);

/* abilities.c */
void warn_of_abilities(Arena *scratch, const Subject *subject, Diagnostics *flaws);

/* algebra.c */
/* The operation that a function's name suggests. */
Algebra algebra_of(const char *name);
void warn_of_algebra(const Signature *signature, int index, Location at, Diagnostics *flaws);

/* warnings.c */
void warn_about(Arena *scratch, const Protocol *protocol, Diagnostics *diagnostics);

#endif
