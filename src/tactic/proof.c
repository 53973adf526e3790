/* Building the plan of a proof. */
#include "tactic/tactic.h"

const char *rule_title(const Application *application) {
    static const char *const TITLES[RULE_COUNT] = {
        [RULE_STRONG_INDEP] = "Theorem 1", [RULE_PARALLEL] = "Theorem 2 or 5",
        [RULE_REVEAL_PASS] = "Theorem 3",  [RULE_SECRET_PASS] = "Theorem 4",
        [RULE_SESSION_PASS] = "Theorem 6", [RULE_TRUSTED_SESSION_PASS] = "Theorem 6′",
        [RULE_CHAIN] = "Chaining",         [RULE_ENTAIL] = "The structural rule"};
    return TITLES[application->rule] ? TITLES[application->rule] : rule_name(application->rule);
}

const ProofNode *attempt_refuse(Attempt *attempt, const char *why) {
    if (!attempt->refusal)
        attempt->refusal = why;
    return NULL;
}

static const ProofNode *keep_node(Attempt *attempt, ProofNode node) {
    return attempt->refusal ? NULL : COPY(attempt->keep, ProofNode, &node, 1);
}

const ProofNode *proof_fact(Attempt *attempt, const Fact *fact) {
    return keep_node(attempt, (ProofNode){.judgment = *fact_judgment(fact), .fact = fact});
}

const ProofNode *proof_subgoal(Attempt *attempt, Judgment judgment) {
    const char *fault = judgment.claims ? system_fault(attempt->arena, &judgment.system) : NULL;
    const ProofNode *node = fault ? attempt_refuse(attempt, fault)
                                  : keep_node(attempt, (ProofNode){.judgment = judgment});
    if (node)
        PUSH(attempt->arena, attempt->subgoals, node);
    return node;
}

const ProofNode *proof_rule(Attempt *attempt, Application application, const ProofNode *first,
                            const ProofNode *second, const ProofNode *third) {
    if (attempt->refusal)
        return NULL;
    ProofNode node = {.application = COPY(attempt->keep, Application, &application, 1),
                      .premises = {first, second, third}};
    const Judgment *premises[3] = {NULL};
    Check check = {.arena = attempt->arena};
    for (int i = 0; i < rule_premise_count(application.rule); i++)
        premises[i] = &node.premises[i]->judgment;
    const bool applies =
        rule_conclude(attempt->keep, node.application, premises, &check, &node.judgment);
    if (!applies || application.rule <= RULE_CHAIN)
        attempt->check = check;
    if (application.rule <= RULE_CHAIN)
        attempt->title = rule_title(&application);
    return applies ? keep_node(attempt, node)
                   : attempt_refuse(attempt, check_text(attempt->arena, &check, true));
}

const ProofNode *proof_join(Attempt *attempt, const ProofNode *first, const ProofNode *second) {
    if (!first || !second)
        return first ? first : second;
    return proof_rule(attempt, (Application){.rule = RULE_JOIN}, first, second, NULL);
}

static bool feeds_another(const System *system, const Protocol *protocol) {
    EACH (i, system->restrictions) {
        const Restriction *link = &system->restrictions.items[i];
        if (restriction_is_link(link) && link->target.protocol != protocol &&
            restriction_mentions(link, protocol))
            return true;
    }
    return false;
}

const ProofNode *proof_fit_system(Attempt *attempt, const ProofNode *proof) {
    const System *wanted = &attempt->goal->system;
    if (proof && !system_within(wanted, &proof->judgment.system))
        return attempt_refuse(attempt, "it is about other protocols than the goal");
    while (proof && proof->judgment.system.members.count > wanted->members.count) {
        const System *system = &proof->judgment.system;
        const Protocol *extra = NULL;
        EACH (i, system->members)
            if (system_index(wanted, system->members.items[i]) == NONE &&
                (!extra || !feeds_another(system, system->members.items[i])))
                extra = system->members.items[i];
        proof = proof_rule(attempt, (Application){.rule = RULE_DROP, .protocol = extra}, proof,
                           NULL, NULL);
    }
    if (!proof || system_equal(&proof->judgment.system, wanted))
        return proof;
    return proof_rule(attempt,
                      (Application){.rule = RULE_NARROW,
                                    .restrictions = wanted->restrictions,
                                    .compromise = wanted->compromise},
                      proof, NULL, NULL);
}

static bool states_just(Arena *arena, const Judgment *judgment, const Judgment *goal) {
    const Claims stated = judgment_claims(arena, judgment);
    const Claims wanted = judgment_claims(arena, goal);
    bool same = stated.count == wanted.count;
    EACH (i, wanted)
        same = same && stated.items[i]->protocol == wanted.items[i]->protocol &&
               claim_same(stated.items[i], wanted.items[i]) &&
               stated.items[i]->label == wanted.items[i]->label;
    return same;
}

const ProofNode *proof_fit(Attempt *attempt, const ProofNode *proof) {
    if (!attempt->goal->claims)
        return proof;
    proof = proof_fit_system(attempt, proof);
    if (!proof || states_just(attempt->arena, &proof->judgment, attempt->goal))
        return proof;
    return proof_rule(
        attempt,
        (Application){.rule = RULE_ENTAIL, .claims = judgment_claims(attempt->keep, attempt->goal)},
        proof, NULL, NULL);
}
