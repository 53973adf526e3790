/* Closing a goal with facts from the store, or new ones from the backend. */
#include "command/proof.h"

/* The obligations of one search are all in memory at once. */
enum { MOST_AHEAD = 64 };

static const ProofNode *independence_from(Attempt *attempt, Facts facts, Grade worst, Facts *used) {
    const Judgment *goal = attempt->goal;
    EACH (i, facts) {
        const Judgment *judgment = fact_judgment(facts.items[i]);
        if (fact_grade(facts.items[i]) > worst ||
            !judgment_separates(judgment, &goal->system, &goal->other) ||
            judgment->system.members.count + judgment->other.members.count !=
                goal->system.members.count + goal->other.members.count)
            continue;
        PUSH(attempt->call->arena, *used, facts.items[i]);
        return proof_fact(attempt, facts.items[i]);
    }
    return NULL;
}

static int count_entailed(Arena *arena, const Judgment *judgment, Claims claims) {
    int count = 0;
    EACH (i, claims)
        count += judgment_entails(arena, judgment, claims.items[i]);
    return count;
}

/* Joins every fact that adds a claim, the latest first, and leaves in `lacking` what none has. */
static const ProofNode *gather(Attempt *attempt, Facts facts, Grade worst, Facts *used,
                               Claims *lacking) {
    Arena *arena = attempt->call->arena;
    const ProofNode *proof = NULL;
    *lacking = judgment_claims(attempt->call->keep, attempt->goal);
    for (int i = facts.count - 1; i >= 0 && (!proof || lacking->count); i--) {
        const Judgment *judgment = fact_judgment(facts.items[i]);
        if (!judgment->claims || fact_grade(facts.items[i]) > worst ||
            !system_within(&attempt->goal->system, &judgment->system))
            continue;
        if (lacking->count &&
            !count_entailed(arena, judgment, claims_split(attempt->call, *lacking)))
            continue;
        Attempt trial = *attempt;
        const ProofNode *joined =
            proof_join(&trial, proof, proof_fit_system(&trial, proof_fact(&trial, facts.items[i])));
        if (trial.refusal)
            continue;
        proof = joined;
        PUSH(arena, *used, facts.items[i]);
        const Claims before = *lacking;
        *lacking = (Claims){0};
        EACH (j, before)
            if (!judgment_entails(arena, &proof->judgment, before.items[j]))
                PUSH(attempt->call->keep, *lacking, before.items[j]);
    }
    return proof;
}

const ProofNode *proof_from_facts(Attempt *attempt, Facts facts, Grade worst, Facts *used) {
    Claims lacking = {0};
    *used = (Facts){0};
    if (!attempt->goal->claims)
        return independence_from(attempt, facts, worst, used);
    const ProofNode *proof = gather(attempt, facts, worst, used, &lacking);
    return proof && !lacking.count ? proof_fit(attempt, proof) : NULL;
}

static const ProofNode *strongest_proof(Attempt *attempt, Facts facts, Facts *used) {
    const ProofNode *proof = NULL;
    for (Grade grade = GRADE_PROVED; !proof && grade <= GRADE_ASSUMED; grade++)
        proof = proof_from_facts(attempt, facts, grade, used);
    return proof;
}

/* What the backend has said about the next goals that need it. */
typedef struct Outlook {
    Obligations obligations;
    Verifications verifications;
    int next;
} Outlook;

static Obligation obligation_of(Attempt *attempt) {
    Obligation obligation = {.system = &attempt->goal->system, .worst = STATUS_BOUNDED};
    Facts used = {0};
    gather(attempt, attempt->call->store->facts, GRADE_PROVED, &used, &obligation.claims);
    EACH (i, obligation.claims)
        PUSH(attempt->call->arena, obligation.vital, i);
    return obligation;
}

static bool may_follow_from(Obligations obligations, const Judgment *goal) {
    EACH (i, obligations)
        if (system_within(&goal->system, obligations.items[i].system))
            return true;
    return false;
}

/* The obligations of the first goal and, with --all, of the next ones. The list ends where closing
 * the goals in turn would fail, or could use a fact that is yet to be made. */
static Obligations obligations_ahead(Call *call) {
    const ProofNodes open = call->store->open;
    Obligations obligations = {0};
    Attempt attempt = attempt_start(call);
    PUSH(call->arena, obligations, obligation_of(&attempt));
    for (int i = 1; option(call, "all") && i < open.count && obligations.count < MOST_AHEAD; i++) {
        Facts used = {0};
        attempt = attempt_start(call);
        attempt.goal = &open.items[i]->judgment;
        if (strongest_proof(&attempt, call->store->facts, &used))
            continue;
        if (attempt.goal->claims ? may_follow_from(obligations, attempt.goal)
                                 : !tactic_strong_indep(&attempt))
            break;
        if (attempt.goal->claims)
            PUSH(call->arena, obligations, obligation_of(&attempt));
    }
    return obligations;
}

/* Adds to the store what the first goal needs beyond its proved facts. */
static void establish(Call *call, const Judgment *goal, Outlook *outlook) {
    if (!goal->claims) {
        derive(call, &(Application){.rule = RULE_STRONG_INDEP, .stated = *goal}, NULL);
        return;
    }
    if (outlook->next == outlook->verifications.count ||
        outlook->obligations.items[outlook->next].system != &goal->system) {
        const SearchOptions options = search_options(call, &goal->system);
        *outlook = (Outlook){.obligations = obligations_ahead(call)};
        outlook->verifications = run_obligations(call, outlook->obligations, options);
    }
    const Verification *verification = &outlook->verifications.items[outlook->next++];
    insist_on(call, store_results(call, &goal->system, verification), STATUS_BOUNDED);
    store_fact(call, verification->holding, true);
}

void discharge_with(Call *call, Facts facts) {
    Attempt attempt = attempt_start(call);
    Facts used = {0};
    Strings words = {0};
    const ProofNode *proof = strongest_proof(&attempt, facts, &used);
    if (!proof)
        attempt_refuse(&attempt, "the goal does not follow from that by the structural rules");
    PUSH(call->arena, words, "discharge");
    for (int i = used.count - 1; i >= 0; i--)
        PUSH(call->arena, words,
             string_format(call->arena, "#%d", facts_number(call->store->facts, used.items[i])));
    if (proof)
        say(call, "  By %s.",
            string_join(call->arena, (Strings){.items = words.items + 1, .count = used.count},
                        ", "));
    attempt_commit(&attempt, proof, words);
}

void command_discharge(Call *call) {
    Facts given = {0};
    Outlook outlook = {0};
    EACH (i, call->words)
        PUSH(call->arena, given, parse_fact(call, call->words.items[i]));
    do {
        Attempt attempt = attempt_start(call);
        Facts used = {0};
        if (!given.count && !strongest_proof(&attempt, call->store->facts, &used))
            establish(call, attempt.goal, &outlook);
        discharge_with(call, given.count ? given : call->store->facts);
    } while (option(call, "all") && call->store->open.count);
}
