/* The inside of the checker. A State is a set of constraints, and stands for every execution that
 * meets them. Each rule replaces it by cases that together stand for all of those. */
#ifndef CHECK_CALCULUS_H
#define CHECK_CALCULUS_H

#include "catena/check.h"

/* Each condition that soundness rests on has a name. Only the tests build a checker that waives
 * one. */
#ifdef CATENA_MUTANT
#include <stdlib.h>
#define MET(name, ...) (string_equal(getenv("CATENA_WAIVE"), name) || (__VA_ARGS__))
#else
#define MET(name, ...) (__VA_ARGS__)
#endif

typedef struct Part Part;

/* A role of the system, or the intruder's initial knowledge, which has no protocol. */
typedef struct Actor {
    const Protocol *protocol;
    const Role *role;
    int index;                  /* of the role */
    int end;                    /* its last step */
    int *slots, slot_count;     /* by identifier, for those that are not fresh */
    int *origins;               /* by identifier: the first step that uses a fresh value, or NONE */
    const Term **demands;       /* by step, once asked for */
    KeyTable generic;           /* what its terms are in any run */
    VECTOR(KeyTable) instances; /* and in each run, until those terms are forgotten */
} Actor;

typedef enum RunTermKind { CONSTANT, FRESH, VARIABLE, PAIR, ENCRYPTION, POWER, ROOT } RunTermKind;

/* Equal terms are one object. A fresh value or variable of run NONE is that of any run. A variable
 * without types is an unknown product, which stands for any number of exponents. */
typedef struct RunTerm {
    RunTermKind kind;
    int index, run;
    int pool; /* the input that a variable's value is from, or NONE */
    Types types;
    Actor *actor;
    struct RunTerm *left, *right;

    struct RunTerm *base; /* the term without its exponents */
    int depth;
    unsigned long serial;
    bool has_fresh, has_variable, has_run, is_builder, is_made_of_public;
    bool is_loose; /* it may yet be a power, and it may yet be none */
    unsigned long fits, met,
        met_in;             /* serials of the last term that it may be, or was made, equal to */
    struct RunTerm *normal; /* as of `epoch` */
    unsigned long epoch, visit;
    signed char is_unknowable; /* 1, -1, or 0 while nobody has asked */
    const struct Shapes *shapes;
} RunTerm;
typedef VECTOR(RunTerm *) RunTerms;

/* A place in a message, a leak or the initial knowledge from which a term may first be learnt. */
struct Part {
    Actor *actor;
    int step, position;
    const Term *term;
    const Part *lock; /* the ciphertext that holds it */
    bool untrusted_only;
    bool is_deep; /* it is a power, and something may lie inside its base */
};
typedef VECTOR(const Part *) Parts;

/* Things filed so that those which may unify with a term are found without looking at all. */
typedef struct Shelves {
    KeyTable numbers;
    VECTOR(Integers) lists;
} Shelves;

typedef struct Strand {
    Actor *actor;
    int first_slot;
    int done; /* steps */
    bool is_untrusted;
} Strand;

/* A moment: a step of a run, or, with a term, that at which the intruder first knows it. */
typedef struct Point {
    int run, step;
    RunTerm *term;
    int origin; /* of the term: the point of a send, or one of these */
    int same;   /* the point that it has been merged into, or NONE */
    bool is_examined;
    bool is_power; /* the cases in which its term is none have been split off */
} Point;
enum { ORIGIN_UNKNOWN = -1, ORIGIN_BUILT = -2, ORIGIN_INITIAL = -3, ORIGIN_REVEALED = -4 };

/* The term of `target` is first learnt from `origin`, and is `within` or lies inside it. */
typedef struct Chain {
    int target, origin;
    RunTerm *within;
    RunTerm *lock;    /* the last ciphertext opened on the way, or NULL */
    RunTerm *written; /* while `within` is still a part that is a power: that, in any run */
} Chain;

/* The inverse of the key is known before the point. */
typedef struct Need {
    RunTerm *key;
    int point;
} Need;

typedef struct Difference {
    RunTerm *left, *right;
} Difference;
typedef Difference Equation;

/* Each exponent of `product` is known before the point. */
typedef struct Raising {
    RunTerm *product;
    int point;
    RunTerm *seed; /* what was raised to give the point's term, or NULL */
} Raising;

/* A trusted run's parameter under a session input, or, with a producer, under an IO! link. */
typedef struct Use {
    const Restriction *restriction;
    int run, parameter, producer;
} Use;

typedef enum Absurdity {
    NOT_ABSURD,
    ABSURD_CLASH,
    ABSURD_TRUST,
    ABSURD_CYCLE,
    ABSURD_TWO_ORIGINS,
    ABSURD_UNKNOWABLE,
    ABSURD_NO_INVERSE,
    ABSURD_NOTHING_NEW,
    ABSURD_EQUAL,
    ABSURD_SHARED,
    ABSURD_SINGULAR,
    ABSURD_NEVER,
    ABSURD_NO_POWER,
    ABSURD_NO_GENERATOR
} Absurdity;

typedef struct State {
    Checker *checker;
    VECTOR(Strand) runs;
    RunTerms slots; /* a variable without a value stands for itself */
    VECTOR(Point) points;
    VECTOR(uint64_t) order; /* `words` for each point: the points after it */
    int words;
    VECTOR(Chain) chains;
    VECTOR(Need) needs;
    VECTOR(Difference) differences;
    VECTOR(Use) uses;
    VECTOR(Equation) equations; /* that have no one most general solution yet */
    VECTOR(Raising) raisings;
    Integers unknowns;             /* their slots, by number */
    int bases;                     /* the unknown ones in use */
    bool reveals;                  /* all keys, at some moment after run 0 is at the claim */
    int measure[2], measure_count; /* the points of the instance that the proof refutes */
    Absurdity absurd;              /* why no execution meets the constraints */
    const RunTerm *culprit;        /* what that is about, or NULL */
    const RunTerm *clash[2];       /* the last two terms that were to be unified */
    bool changed;
} State;

/* One case of a split: its name, and what applying it takes. */
typedef struct Branch {
    ProofLine name;
    const Part *part;
    RunTerm *term;
    Actor *actor;
    int port; /* of a link, or the point by which an exponent is known */
    bool is_named_by_term;
} Branch;
typedef VECTOR(Branch) Branches;

/* A rule. `list` returns false if it does not apply. */
typedef struct Split {
    bool (*list)(State *state, const ProofLine *line, Branches *cases);
    void (*assume)(State *state, const ProofLine *line, const Branch *branch);
} Split;

/* Terms, each made once. */
typedef struct Stock {
    Arena *arena;
    RunTerms terms, instances;
    KeyTable numbers;       /* in `terms` */
    VECTOR(Actor *) actors; /* that have instances here */
} Stock;

struct Checker {
    Arena *arena;
    const System *system;
    const Signature *signature;
    KeyTable first_actor;   /* by member */
    VECTOR(Actor *) actors; /* the intruder is the first */
    Terms initial;
    int first_exposed, first_revealed; /* in `initial` */
    Types generators;                  /* of the public constants */
    RunTerms paired, untrusted;        /* the functions of key pairs, and the agents */
    Types asymmetric;                  /* the types with a key that is not its own inverse */
    bool has_free_parameter, has_free_ticket, takes_roots;
    RunTerm *one; /* the base of products */
    Parts parts;
    RunTerms builders; /* every encryption that a role or the initial knowledge may make */
    Shelves parts_filed, builders_filed;
    RunTerms fresh;
    Stock stocks[2]; /* the terms of no run in particular, and the others */
    unsigned long epoch, visit, serial;
    KeyTable accepted;
    const Proof *proof; /* at hand */
    Certificate pending;
    VECTOR(struct Level *) levels;
    long work_left;            /* for the proof at hand */
    Interferences *open_cases; /* NULL unless the cases that a proof leaves open are being listed */
    struct Narrator *narrator; /* NULL unless a proof is being explained */
};

/* Shared terms can make a walk exponentially long, so each proof has a budget. */
static inline void spend(Checker *checker, long work) {
    checker->work_left -= work;
    if (checker->work_left < 0)
        memory_exhausted(arena_memory(checker->arena));
}

/* terms.c */
RunTerm *run_term(Checker *checker, RunTerm term);
/* Between two proofs: keeps the terms of runs from piling up. */
void forget_runs(Checker *checker);
RunTerm *constant_term(Checker *checker, int index);
RunTerm *compound(Checker *checker, RunTermKind kind, RunTerm *left, RunTerm *right);
/* NULL if it is no term of that role. */
RunTerm *instance(Checker *checker, Actor *actor, int run, const Term *term);
RunTerm *identifier_in(Checker *checker, Actor *actor, int run, int identifier);
/* These three give normal forms. */
RunTerm *normal(State *state, RunTerm *term);
RunTerm *term_in(State *state, int run, const Term *term);
RunTerm *value_in(State *state, int run, int identifier);
/* A failure may leave some variables bound. */
bool unify_in(State *state, RunTerm *a, RunTerm *b);
bool restrict_to(State *state, RunTerm *term, Types types, int pool);
bool could_unify(State *state, RunTerm *a, RunTerm *b);
/* False only if no instances of the two are equal, in whatever runs. */
bool may_unify(RunTerm *a, const RunTerm *b);
bool is_public(const Checker *checker, const RunTerm *term);
bool is_open(const RunTerm *term);
void give_value(State *state, const RunTerm *variable, RunTerm *value);
/* `surely` leaves out the exponents that may yet cancel. */
bool is_in_term(Checker *checker, const RunTerm *variable, RunTerm *term, bool surely);

/* powers.c */
static inline bool is_power(const RunTerm *term) {
    return term->kind >= POWER;
}
static inline bool may_be_power(const RunTerm *term) {
    return is_power(term) || term->is_loose;
}
static inline bool is_product(const RunTerm *term) {
    return !term->types;
}
/* These give normal forms, if their arguments are. The second uses all exponents of `power`. */
RunTerm *raised(Checker *checker, RunTerm *base, RunTermKind kind, RunTerm *exponent);
RunTerm *raised_by(Checker *checker, RunTerm *base, RunTermKind kind, const RunTerm *power);
RunTerm *ratio_of(Checker *checker, const RunTerm *a, const RunTerm *b);
/* The layer of the power that has this exponent, or NULL. */
const RunTerm *layer_of(const RunTerm *power, const RunTerm *exponent);
/* Binds the unknown product of that layer so that the product is 1; false if it occurs again. */
bool solve_for(State *state, RunTerm *product, const RunTerm *layer);
bool unify_powers(State *state, RunTerm *a, RunTerm *b);
void defer_equation(State *state, RunTerm *a, RunTerm *b);
/* Those with an even number are products, and the others are bases. */
RunTerm *unknown_numbered(State *state, int number);
RunTerm *new_base(State *state);

/* raising.c */
/* The term is the seed raised to exponents that are known before the point. */
void assume_raised(State *state, RunTerm *term, RunTerm *seed, int point, bool is_earliest);
void assume_plain(State *state, int point);
void settle_powers(State *state);
void check_exponents(State *state);
extern const Split CANCEL_RULE, EXPONENT_RULE, ROOT_RULE, PRODUCT_RULE;

/* compromise.c */
void read_compromise(Checker *checker);
/* Returns the origin of a term that the intruder is given in this run of his own. */
int assume_given(State *state, const Part *part, int run);
/* Whether a failure may come after the keys are revealed, and whether that takes Synch. */
bool outlasts_claim(const Checker *checker, const Assertion *assertion);
bool needs_synch(const Checker *checker, const Assertion *assertion);
/* Whether the lemma, for this run, allows for the keys that the intruder has here. */
bool is_within_compromise(State *state, const Assertion *lemma, int run);

/* roles.c */
void read_roles(Checker *checker);
/* NULL if that is no role of a member. */
Actor *actor_of_role(const Checker *checker, const Protocol *member, int role);
/* What the intruder must know for a receive. */
RunTerm *demand_of(Checker *checker, Actor *actor, int run, int step);

/* shapes.c */
void file_parts(Checker *checker);
Parts parts_for(Checker *checker, Arena *arena, RunTerm *term);
bool may_come_out(Checker *checker, RunTerm *variable, RunTerm *term);
/* Likewise out of the base of a power that a role writes. */
bool may_come_out_of_base(Checker *checker, const RunTerm *power, RunTerm *term);
bool is_unknowable(Checker *checker, RunTerm *term);

/* order.c */
int point_add(State *state, Point point);
int point_of(const State *state, int point);
int step_point(State *state, int run, int step);
bool is_before(const State *state, int a, int b);
void put_before(State *state, int a, int b);
void identify(State *state, int a, int b);

/* state.c */
void state_copy(State *state, const State *from);
void refute(State *state, Absurdity why, const RunTerm *culprit);
void equate(State *state, RunTerm *a, RunTerm *b);
void confine(State *state, RunTerm *term, Types types);
int add_run(State *state, Actor *actor);
void advance(State *state, int run, int step);
void trust(State *state, int run);
void share_agents(State *state, int a, int b);
/* The number of roles that may have an untrusted agent, and the last of them. */
int doubtful_roles(State *state, int run, int *role);
bool is_untrusted(State *state, int run);
bool is_run(const State *state, int run);
/* The term of a certificate; NULL if there is none such. */
RunTerm *mentioned(State *state, Mention mention);
void settle(State *state);

/* knowledge.c */
/* The point of a term, which `known_at` does not add. */
int known_at(State *state, RunTerm *term);
int learn(State *state, RunTerm *term, int origin);
void require_known(State *state, RunTerm *term, int point);
/* Returns false while that depends on a variable. The inverse is NULL if there is none. */
bool find_inverse(State *state, RunTerm *key, RunTerm **inverse);
void settle_knowledge(State *state);

/* sources.c, restrictions.c, assertions.c, lemmas.c */
extern const Split SOURCE_RULE, INSIDE_RULE, KEY_RULE, ORDER_RULE;
extern const Split AGENT_RULE, DISTRUST_RULE, INPUT_RULE, LINK_RULE;
extern const Split START_RULE, LEMMA_RULE;
/* Whether the lemma makes sense, and has the form. It is then due to be checked. */
bool cite_lemma(Checker *checker, const Proof *lemma, AssertionForm form);
void settle_chains(State *state);
void settle_restrictions(State *state);
bool assertion_is_sensible(Checker *checker, const Assertion *assertion);

/* The points of an instance, if it takes induction. Returns how many there are. */
int points_of(State *state, const Assertion *assertion, int run, int other, int points[2]);
bool has_other_run(const Assertion *assertion);
bool is_given(const Assertion *assertion, int role);
/* What an identifier of the stage before is in this one, or NONE if it is not handed on. */
int parameter_for(const Checker *checker, const Protocol *stage, int identifier);

/* witnesses.c */
bool claim_is_witnessed(State *state, const ProofLine *line);

/* account.c; these only look. */
void narrate_rule(State *state, const ProofLine *line);
void narrate_rule_end(const Checker *checker, const ProofLine *line);
void narrate_case(State *state, const ProofLine *line, const Branch *branch, bool is_named);
void narrate_case_end(const Checker *checker);

/* interference.c; this only looks. */
void note_open_case(const State *state, const ProofLine *line, const Branch *branch);

/* proofs.c */
extern const Split *const SPLITS[LINE_KIND_COUNT];
/* Returns NULL, or what is wrong with the proof, taking its lemmas for granted. */
const char *check_proof(Checker *checker, const Proof *proof);

#endif
