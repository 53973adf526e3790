/* Proofs from a goal. None of this is trusted: it only plans the steps that `qed` gives to the
 * kernel. */
#ifndef COMMAND_PROOF_H
#define COMMAND_PROOF_H

#include "command/commands.h"

/* One try at proving the first open goal. After a refusal every further step does nothing. */
typedef struct Attempt {
    Call *call;
    const Judgment *goal;
    ProofNodes subgoals;
    const char *title;   /* of the rule */
    const char *refusal; /* why it does not apply; NULL so far */
    Check check;         /* of the rule that refused, or else of the last theorem */
} Attempt;

/* proof.c */
Attempt attempt_start(Call *call);
const ProofNode *attempt_refuse(Attempt *attempt, const char *why);
const ProofNode *proof_fact(Attempt *attempt, const Fact *fact);
const ProofNode *proof_subgoal(Attempt *attempt, Judgment judgment);
const ProofNode *proof_rule(Attempt *attempt, Application application, const ProofNode *first,
                            const ProofNode *second, const ProofNode *third);
/* Either may be NULL, for nothing yet. */
const ProofNode *proof_join(Attempt *attempt, const ProofNode *first, const ProofNode *second);
/* Drops protocols and narrows restrictions until the system is the goal's. */
const ProofNode *proof_fit_system(Attempt *attempt, const ProofNode *proof);
/* Goes on to exactly the goal. */
const ProofNode *proof_fit(Attempt *attempt, const ProofNode *proof);
/* Replaces the goal by the subgoals and records the command, or fails with the refusal. */
void attempt_commit(Attempt *attempt, const ProofNode *proof, Strings words);
void show_goals(Call *call);

/* tactics.c: each returns the proof, or NULL after a refusal. */
const ProofNode *tactic_strong_indep(Attempt *attempt);
const ProofNode *tactic_parallel(Attempt *attempt, Protocols first);
const ProofNode *tactic_pass(Attempt *attempt, Rule rule, Ports producers, Ports consumers);
const ProofNode *tactic_chain(Attempt *attempt, const Protocol *composite);
/* The members that restrictions tie to `start`, leaving out the links into `cut`. */
Protocols tied_members(Arena *arena, const System *system, Protocols start, Ports cut);

/* discharge.c */
/* From the store's facts of at least this grade, or from those given. NULL if they fall short. */
const ProofNode *proof_from_facts(Attempt *attempt, Facts facts, Grade worst, Facts *used);

#endif
