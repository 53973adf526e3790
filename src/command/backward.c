/* A rule's command without facts among its arguments works on the first open goal. */
#include "command/proof.h"

static bool works_on_goal(const Call *call) {
    if (string_equal(call->command->name, "strong-indep"))
        return !call->words.count;
    return !call->words.count || (call->store->root && !is_fact_word(call->words.items[0]));
}

static const Protocol *first_composite(const System *system) {
    EACH (i, system->members)
        if (system->members.items[i]->first)
            return system->members.items[i];
    return NULL;
}

static const ProofNode *go_parallel(Attempt *attempt) {
    Call *call = attempt->call;
    const System *system = &attempt->goal->system;
    expect_words(call, 0, 1);
    if (call->words.count)
        return tactic_parallel(attempt, parse_protocols(call, system, call->words.items[0]));
    return tactic_parallel(
        attempt, tied_members(call->arena, system,
                              (Protocols){.items = system->members.items, .count = 1}, (Ports){0}));
}

static const ProofNode *go_pass(Attempt *attempt) {
    Call *call = attempt->call;
    const System *system = &attempt->goal->system;
    call->reply.severity = 1;
    const Restriction *link = parse_link(call, system, 0);
    const Ports consumers = call->words.count
                                ? parse_ports(call, system, call->words.items[1])
                                : restriction_on(call->keep, link->kind, link->target).ports;
    return tactic_pass(attempt, passing_rule(call, NULL), link->ports, consumers);
}

/* The structural rules: `split`, `narrow`, `join CLAIM…` and `subset CLAIM…`. */
static const ProofNode *go_structural(Attempt *attempt, const char *name) {
    Call *call = attempt->call;
    const Judgment *goal = attempt->goal;
    const Claims all = judgment_claims(call->keep, goal);
    Claims named = {0};
    if (!goal->claims)
        return attempt_refuse(attempt, "the goal is an independence");
    EACH (i, call->words)
        parse_claims(call, &goal->system, call->words.items[i], &named);
    if (string_equal(name, "narrow") && call->options.count)
        return proof_fit(
            attempt,
            proof_subgoal(attempt, (Judgment){.system = {goal->system.members,
                                                         revised_restrictions(call, &goal->system)},
                                              .claims = goal->claims}));
    if (string_equal(name, "split")) {
        named = claims_split(call, all);
        if (named.count == all.count)
            return attempt_refuse(attempt, "the goal has no Session or WSession claim");
    }
    if (!named.count)
        fail_usage(call);
    const Judgment chosen = judgment_sat(call->keep, goal->system, named);
    const ProofNode *proof = proof_subgoal(attempt, chosen);
    Claims rest = {0};
    for (int i = 0; string_equal(name, "join") && i < all.count; i++)
        if (!judgment_entails(call->arena, &chosen, all.items[i]))
            PUSH(call->keep, rest, all.items[i]);
    if (rest.count)
        proof = proof_join(attempt, proof,
                           proof_subgoal(attempt, judgment_sat(call->keep, goal->system, rest)));
    return proof_fit(attempt, proof);
}

bool applied_to_goal(Call *call) {
    if (!works_on_goal(call))
        return false;
    Attempt attempt = attempt_start(call);
    const char *name = call->command->name;
    const System *system = &attempt.goal->system;
    const ProofNode *proof = NULL;
    if (string_equal(name, "strong-indep"))
        proof = tactic_strong_indep(&attempt);
    else if (string_equal(name, "parallel"))
        proof = go_parallel(&attempt);
    else if (string_ends(name, "-pass"))
        proof = go_pass(&attempt);
    else if (!string_equal(name, "chain"))
        proof = go_structural(&attempt, name);
    else if (call->words.count > 1)
        fail_usage(call);
    else
        proof = tactic_chain(&attempt, call->words.count
                                           ? parse_protocol(call, system, call->words.items[0])
                                           : first_composite(system));
    if (!proof && attempt.check.clashes.count)
        fail_check(call, attempt.title, &attempt.check,
                   repair_advice(call, attempt.goal, &attempt.check));
    attempt_commit(&attempt, proof, call->typed);
    return true;
}

static void report(Attempt *attempt, const ProofNode *proof, const char *command, Value *hints) {
    Call *call = attempt->call;
    Value *hint = value_new(call->arena, VALUE_MAP);
    const char *why = proof ? NULL
                      : attempt->check.refused
                          ? attempt->refusal
                          : string_format(call->arena, "  %s\n", attempt->refusal);
    value_put_string(call->arena, hint, "command", command);
    value_put(call->arena, hint, "applies", value_boolean(call->arena, proof != NULL));
    value_put_string(call->arena, hint, "reason", why ? style_strip(call->arena, why) : NULL);
    value_put(call->arena, hints, NULL, hint);
    say(call, "  %s" MARK_PLAIN " %s%s", proof ? MARK_GOOD "✓" : MARK_BAD "✗", command,
        string_starts(command, attempt->title)
            ? ""
            : string_format(call->arena, "  (%s)", attempt->title));
    if (why)
        say(call, "%s", style_indent(call->arena, why, "    "));
    for (int i = 0; proof && i < attempt->subgoals.count; i++)
        say(call, "      leaves %s",
            judgment_text(call->arena, &attempt->subgoals.items[i]->judgment));
    *attempt = attempt_start(call);
}

static void hint_links(Attempt *attempt, Value *hints) {
    Call *call = attempt->call;
    const Restrictions restrictions = attempt->goal->system.restrictions;
    bool linked = false;
    EACH (i, restrictions) {
        const Restriction *link = &restrictions.items[i];
        linked |= restriction_is_link(link);
        for (Rule rule = RULE_REVEAL_PASS;
             restriction_is_link(link) && rule <= RULE_TRUSTED_SESSION_PASS; rule++) {
            const ProofNode *proof =
                tactic_pass(attempt, rule, link->ports,
                            restriction_on(call->keep, link->kind, link->target).ports);
            const char *command = string_format(
                call->arena, "%s %s %s%s", rule_name(rule),
                port_word(call->arena, link->ports.items[0]), port_word(call->arena, link->target),
                rule == RULE_TRUSTED_SESSION_PASS ? " --by 6'" : "");
            report(attempt, proof, command, hints);
        }
    }
    if (linked)
        return;
    attempt->title = "reveal-pass";
    report(attempt, attempt_refuse(attempt, "the goal has no link"),
           "reveal-pass, secret-pass, session-pass", hints);
}

void hint_goal(Call *call) {
    Attempt attempt = attempt_start(call);
    Value *hints = value_new(call->arena, VALUE_LIST);
    Facts used = {0};
    const System *system = &attempt.goal->system;
    call->reply.values[0] = hints;
    say(call, "  For %s:", judgment_text(call->arena, attempt.goal));
    attempt.title = "discharge";
    const ProofNode *stored = proof_from_facts(&attempt, call->store->facts, GRADE_ASSUMED, &used);
    if (stored)
        report(&attempt, stored, "discharge, from the store", hints);
    attempt = attempt_start(call);
    if (!attempt.goal->claims) {
        report(&attempt, tactic_strong_indep(&attempt), "strong-indep", hints);
        return;
    }
    attempt.title = "chain";
    report(&attempt, tactic_chain(&attempt, first_composite(system)), "chain", hints);
    hint_links(&attempt, hints);
    attempt.title = "parallel";
    report(&attempt, go_parallel(&attempt), "parallel", hints);
    if (!stored)
        say(call, "  `discharge` gives %s to the backend, and `auto` tries all routes.",
            system->members.count > 1 || first_composite(system) ? "the whole of it" : "it");
}
