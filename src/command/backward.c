/* A rule's command without facts among its arguments works on the first open goal. */
#include "command/commands.h"

enum { SECONDS_FOR_A_HINT = 1 };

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

static const ProofNode *go_parallel(Call *call, Attempt *attempt) {
    const System *system = &attempt->goal->system;
    expect_words(call, 0, 1);
    if (call->words.count)
        return tactic_parallel(attempt, parse_protocols(call, system, call->words.items[0]));
    return tactic_parallel(
        attempt, tied_members(call->arena, system,
                              (Protocols){.items = system->members.items, .count = 1}, (Ports){0}));
}

static const ProofNode *go_pass(Call *call, Attempt *attempt) {
    const System *system = &attempt->goal->system;
    call->reply.severity = 1;
    const Restriction *link = parse_link(call, system, 0);
    const Ports consumers = call->words.count
                                ? parse_ports(call, system, call->words.items[1])
                                : restriction_on(call->keep, link->kind, link->target).ports;
    return tactic_pass(attempt, passing_rule(call, NULL), link->ports, consumers);
}

/* The structural rules: `split`, `narrow`, `join CLAIM…` and `subset CLAIM…`. */
static const ProofNode *go_structural(Call *call, Attempt *attempt, const char *name) {
    const Judgment *goal = attempt->goal;
    Claims named = {0};
    if (!goal->claims)
        return attempt_refuse(attempt, "the goal is an independence");
    EACH (i, call->words)
        parse_claims(call, &goal->system, call->words.items[i], &named);
    if (string_equal(name, "narrow") && call->options.count)
        return tactic_narrow(attempt, revised_restrictions(call, &goal->system),
                             parse_compromise(call, goal->system.compromise));
    if (string_equal(name, "split"))
        return tactic_split(attempt);
    if (!named.count)
        fail_usage(call);
    return string_equal(name, "join") ? tactic_join(attempt, named) : tactic_subset(attempt, named);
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
        proof = go_parallel(call, &attempt);
    else if (string_ends(name, "-pass"))
        proof = go_pass(call, &attempt);
    else if (!string_equal(name, "chain"))
        proof = go_structural(call, &attempt, name);
    else if (call->words.count > 1)
        fail_usage(call);
    else
        proof = tactic_chain(&attempt, call->words.count
                                           ? parse_protocol(call, system, call->words.items[0])
                                           : first_composite(system));
    if (!proof && attempt.check.clashes.count)
        fail_check(call, attempt.title, &attempt.check,
                   repair_advice(call, attempt.goal, &attempt.check));
    attempt_commit(call, &attempt, proof, call->typed);
    return true;
}

static void report(Call *call, Attempt *attempt, const ProofNode *proof, const char *command,
                   Value *hints) {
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
    for (int i = 0; proof && i < attempt->subgoals.count; i++) {
        say(call, "      leaves %s",
            judgment_text(call->arena, &attempt->subgoals.items[i]->judgment));
        show_interference(call, attempt->subgoals.items[i], "        ");
    }
    *attempt = attempt_start(call);
}

static void hint_links(Call *call, Attempt *attempt, Value *hints) {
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
            report(call, attempt, proof, command, hints);
        }
    }
    if (linked)
        return;
    attempt->title = "reveal-pass";
    report(call, attempt, attempt_refuse(attempt, "the goal has no link"),
           "reveal-pass, secret-pass, session-pass", hints);
}

void hint_goal(Call *call) {
    Attempt attempt = attempt_start(call);
    Value *hints = value_new(call->arena, VALUE_LIST);
    Facts used = {0};
    const System *system = &attempt.goal->system;
    call->reply.values[0] = hints;
    say(call, "  For %s:", judgment_text(call->arena, attempt.goal));
    if (call->store->open.items[0]->interference) {
        show_interference(call, call->store->open.items[0], "    ");
        say(call, "  `discharge` closes what `frame` has left here, or shows the attack.");
        return;
    }
    attempt.title = "discharge";
    const ProofNode *stored = proof_from_facts(&attempt, call->store->facts, GRADE_ASSUMED, &used);
    if (stored)
        report(call, &attempt, stored, "discharge, from the store", hints);
    attempt = attempt_start(call);
    if (!attempt.goal->claims) {
        report(call, &attempt, tactic_strong_indep(&attempt), "strong-indep", hints);
        return;
    }
    attempt.title = "chain";
    report(call, &attempt, tactic_chain(&attempt, first_composite(system)), "chain", hints);
    hint_links(call, &attempt, hints);
    attempt.title = "parallel";
    report(call, &attempt, go_parallel(call, &attempt), "parallel", hints);
    SearchOptions options = search_options(call, system);
    options.timeout = options.timeout > 0 ? options.timeout : SECONDS_FOR_A_HINT;
    attempt.title = "frame";
    report(call, &attempt, tactic_frame(&attempt, call->store, &options), "frame", hints);
    if (!stored)
        say(call, "  `discharge` gives %s to the backend, and `auto` tries all routes.",
            system->members.count > 1 || first_composite(system) ? "the whole of it" : "it");
}
