/* The transition rules run forward on concrete values, and claims judged on one trace.
 * This shares no logic with the search, so that each can catch the other's faults. */
#ifndef CATENA_TRACE_H
#define CATENA_TRACE_H

#include "catena/model.h"

/* ---- Traces as data; nothing says that they are possible until they have been replayed ---- */

typedef struct Run {
    int member, role;
    const Term **values; /* by identifier; NULL where the run never needs one */
} Run;

/* A run starts, does its events in order, and may then end, which is when it leaks. Under a
 * compromise, the first step may expose the keys of the agent who executes `run`, and one step may
 * reveal everybody's; there `run` is the one whose claim has been reached. */
typedef enum StepKind { STEP_START, STEP_EVENT, STEP_END, STEP_EXPOSE, STEP_REVEAL } StepKind;

typedef struct Step {
    StepKind kind;
    int run;
    int event;
} Step;

typedef struct Trace {
    System system;
    VECTOR(Run) runs; /* in the order in which they start */
    VECTOR(Step) steps;
} Trace;

const Protocol *run_protocol(const System *system, const Run *run);
const Role *run_role(const System *system, const Run *run);
bool run_is_trusted(const System *system, const Run *run);
/* The one type of a value. */
Types value_type(const Signature *signature, const Term *value);

/* ---- Values modulo the equations of powers ----
 * In a normal form no exponents cancel, and they stand in a fixed order. So values are equal
 * exactly if term_equal says so. */

const Term *value_normal(Arena *arena, const Signature *signature, const Term *value);
/* The normal form of a role's term; NULL if some identifier has no value. */
const Term *value_under(Arena *arena, const Signature *signature, const Term *term,
                        const Term *const *values);
/* Both are normal forms. `kind` is TERM_POWER, or TERM_ROOT for the inverse of the exponent. */
const Term *value_raise(Arena *arena, const Term *base, TermKind kind, const Term *exponent);
/* Gives the identifiers without a value those that may make the pattern equal the value. */
void value_match(Arena *arena, const Signature *signature, const Term *pattern, const Term *value,
                 const Term **values);

/* ---- The intruder's knowledge ---- */

typedef enum Inference {
    INFERENCE_INITIAL, /* known from the start, or invented */
    INFERENCE_SEEN,    /* sent or leaked at a step */
    INFERENCE_SPLIT,
    INFERENCE_DECRYPT,
    INFERENCE_PAIR,
    INFERENCE_ENCRYPT,
    INFERENCE_RAISE,   /* the first premise, to the second or to its inverse */
    INFERENCE_REVEALED /* a compromised key */
} Inference;

typedef struct Deduction {
    const Term *term;
    Inference inference;
    int step; /* at which it became known; NONE before the first */
    const struct Deduction *premises[2];
} Deduction;

struct Locked {
    const Deduction *part;
    const Term *key; /* that opens it, or that can be taken off it as an exponent */
};

/* What he has taken apart so far. All else that he knows he can build from this. */
typedef struct Knowledge {
    Arena *arena;
    const Signature *signature;
    VECTOR(const Deduction *) parts;
    const struct PartTree *by_hash;
    VECTOR(struct Locked) locked;     /* the parts that he cannot open yet */
    VECTOR(const Deduction *) powers; /* among the parts */
    const Term *exposed;              /* the agent whose keys he has from the start, or NULL */
    bool has_all_keys;
    int revealed_at; /* the step since which he has */
} Knowledge;

Knowledge knowledge_initial(Arena *arena, const Signature *signature);
void knowledge_learn(Knowledge *knowledge, const Term *term, int step);
/* He gets the keys of the agent, or with NULL everybody's. */
void knowledge_reveal(Knowledge *knowledge, const Term *agent, int step);
/* Here and below, terms are normal forms. */
bool knowledge_derives(const Knowledge *knowledge, const Term *term);
/* How he derives the term, or NULL if he cannot. */
const Deduction *knowledge_explain(const Knowledge *knowledge, const Term *term);

/* ---- Executions: traces that have happened ---- */

typedef struct Progress {
    Run run;
    int done;           /* events */
    int started, ended; /* step numbers; `ended` is NONE until then */
    int *times;         /* the step number of each event done */
} Progress;

typedef struct Service {
    const Restriction *link;
    int producer, consumer;
} Service;

typedef struct Execution {
    Arena *arena;
    const System *system;
    VECTOR(Progress) runs;
    VECTOR(Service) services; /* which runs are used up by IO! links */
    Knowledge knowledge;
    int time;
} Execution;

Execution execution_new(Arena *arena, const System *system);
/* A copy that can go its own way. */
Execution execution_copy(Arena *arena, const Execution *execution);

/* The transitions return NULL, or why they are impossible; the execution is then unchanged.
 * `values` gives the agents and parameters at a start, and the new variables at an event. */
const char *execution_start(Execution *execution, int member, int role, const Term *const *values);
const char *execution_event(Execution *execution, int run, const Term *const *values);
const char *execution_end(Execution *execution, int run);
/* The two compromises. A run's claims are judged only if they are ones that it must withstand. */
const char *execution_expose(Execution *execution, const Term *agent);
const char *execution_reveal(Execution *execution);

/* Runs the first `steps` steps of a trace into a new execution. Returns NULL, or the fault. */
const char *trace_replay(Arena *arena, const Trace *trace, int steps, Execution *execution);

/* A trusted run that has come to the claim's place, or NONE. */
int execution_reaches(const Execution *execution, int member, const Claim *claim);
/* A trusted run in which the claim is false, or NONE. */
int execution_falsifies(const Execution *execution, int member, const Claim *claim);

/* One run of each role, with every message delivered as sent. If a role blocks, the trace goes as
 * far as it can, and `blocked` says where; otherwise it is set to NULL. */
const Trace *trace_honest(Arena *arena, const Protocol *protocol, const char **blocked);

#endif
