/* The theorems read backward: from a goal to the premises that would give it. */
#include "tactic/tactic.h"

static const char NOT_SAT[] = "the goal is an independence, which `strong-indep` proves";

static const char TOO_WIDE[] = "the paper's links pass one value, of one type, between all of the "
                               "same roles; `frame` applies to any link";

const ProofNode *tactic_strong_indep(Attempt *attempt) {
    if (attempt->goal->claims)
        return attempt_refuse(attempt, "the goal is not an independence");
    return proof_rule(attempt, (Application){.rule = RULE_STRONG_INDEP, .stated = *attempt->goal},
                      NULL, NULL, NULL);
}

Protocols tied_members(Arena *arena, const System *system, Protocols start, Ports cut) {
    System tied = {0};
    EACH (i, start)
        if (system_index(&tied, start.items[i]) == NONE)
            PUSH(arena, tied.members, start.items[i]);
    EACH (next, tied.members)
        EACH (i, system->restrictions) {
            const Restriction *restriction = &system->restrictions.items[i];
            if (!restriction_mentions(restriction, tied.members.items[next]) ||
                ports_hold(cut, restriction->target))
                continue;
            EACH (j, system->members)
                if (restriction_mentions(restriction, system->members.items[j]) &&
                    system_index(&tied, system->members.items[j]) == NONE)
                    PUSH(arena, tied.members, system->members.items[j]);
        }
    return tied.members;
}

/* A premise in the making. */
typedef struct Side {
    System system;
    Claims claims;
} Side;

static Side side_of(const Attempt *attempt, Protocols named, bool inside) {
    Arena *keep = attempt->keep;
    const System *whole = &attempt->goal->system;
    Protocols members = {0};
    Side side = {0};
    EACH (i, whole->members) {
        if ((system_index(&(System){.members = named}, whole->members.items[i]) != NONE) != inside)
            continue;
        const Claims claims = claims_list(attempt->arena, attempt->goal->claims[i]);
        PUSH(keep, members, whole->members.items[i]);
        EACH (j, claims)
            PUSH(keep, side.claims, claims.items[j]);
    }
    side.system = system_project(keep, whole, members);
    return side;
}

static void want(const Attempt *attempt, Side *side, const Claim *claim) {
    const Judgment so_far = judgment_sat(attempt->arena, side->system, side->claims);
    if (!judgment_entails(attempt->arena, &so_far, claim))
        PUSH(attempt->keep, side->claims, claim);
}

static void want_everywhere(const Attempt *attempt, Side *side, Port port, ClaimKind kind,
                            bool at_end) {
    EACH (i, port.protocol->roles) {
        const int place = at_end ? port.protocol->roles.items[i].events.count : 0;
        want(attempt, side,
             claim_at(attempt->keep, port.protocol, i, place, kind,
                      claim_kind_has_value(kind) ? port.identifier : NONE));
    }
}

static const ProofNode *side_subgoal(Attempt *attempt, const Side *side) {
    return proof_subgoal(attempt, judgment_sat(attempt->keep, side->system, side->claims));
}

static const ProofNode *independence_subgoal(Attempt *attempt, const Side *sides) {
    return proof_subgoal(attempt, (Judgment){.system = {.members = sides[0].system.members},
                                             .other = {.members = sides[1].system.members}});
}

const ProofNode *tactic_parallel(Attempt *attempt, Protocols first) {
    if (!attempt->goal->claims)
        return attempt_refuse(attempt, NOT_SAT);
    const Side sides[2] = {side_of(attempt, first, true), side_of(attempt, first, false)};
    if (!sides[0].system.members.count || !sides[1].system.members.count)
        return attempt_refuse(
            attempt,
            "the goal's protocols do not fall into two sets that no link or input ties together");
    if (sides[0].system.restrictions.count + sides[1].system.restrictions.count !=
        attempt->goal->system.restrictions.count)
        return attempt_refuse(attempt, "a link or a shared input ties the two sides together");
    const ProofNode *independence = independence_subgoal(attempt, sides);
    const ProofNode *proof = NULL;
    for (int i = 0; i < 2; i++) {
        if (!sides[i].claims.count && (i || sides[1].claims.count))
            continue;
        const Application application = {.rule = RULE_PARALLEL,
                                         .restrictions = sides[1 - i].system.restrictions};
        proof = proof_join(
            attempt, proof,
            proof_rule(attempt, application, independence, side_subgoal(attempt, &sides[i]), NULL));
    }
    return attempt->refusal ? NULL : proof_fit(attempt, proof);
}

static void want_of_producer(const Attempt *attempt, Side *side, Rule rule, Port c) {
    Arena *keep = attempt->keep;
    if (rule == RULE_REVEAL_PASS || rule == RULE_SESSION_PASS)
        system_restrict(
            keep, &side->system,
            restriction_on(keep, rule == RULE_REVEAL_PASS ? LEAK_REVEAL : LEAK_PARTNER_KNOWS, c));
    if (rule != RULE_REVEAL_PASS)
        want_everywhere(attempt, side, c, rule == RULE_SESSION_PASS ? CLAIM_SESSION : CLAIM_SECRET,
                        true);
    if (rule == RULE_TRUSTED_SESSION_PASS)
        want_everywhere(attempt, side, c, CLAIM_ISYNCH, true);
}

const ProofNode *tactic_pass(Attempt *attempt, Rule rule, Ports producers, Ports consumers) {
    static const RestrictionKind INPUTS[RULE_COUNT] = {[RULE_REVEAL_PASS] = INPUT_ADVERSARY,
                                                       [RULE_SECRET_PASS] = INPUT_SECRET,
                                                       [RULE_SESSION_PASS] = INPUT_SESSION,
                                                       [RULE_TRUSTED_SESSION_PASS] =
                                                           INPUT_TRUSTED_SESSION};
    Arena *keep = attempt->keep;
    const Application application = {.rule = rule, .producers = producers, .consumers = consumers};
    Protocols fed = {0};
    attempt->title = rule_title(&application);
    if (system_is_wide(&attempt->goal->system))
        return attempt_refuse(attempt, TOO_WIDE);
    EACH (i, consumers)
        PUSH(keep, fed, consumers.items[i].protocol);
    fed = tied_members(keep, &attempt->goal->system, fed, consumers);
    Side sides[2] = {side_of(attempt, fed, false), side_of(attempt, fed, true)};
    EACH (i, producers) {
        if (system_index(&sides[0].system, producers.items[i].protocol) == NONE)
            return attempt_refuse(attempt,
                                  "another link or a shared input ties the two ends together");
        want_of_producer(attempt, &sides[0], rule, producers.items[i]);
    }
    system_restrict(keep, &sides[1].system,
                    (Restriction){.kind = INPUTS[rule], .ports = consumers});
    for (int i = 0; rule != RULE_REVEAL_PASS && i < consumers.count; i++)
        want_everywhere(attempt, &sides[1], consumers.items[i], CLAIM_SECRET, false);
    const ProofNode *independence = independence_subgoal(attempt, sides);
    const ProofNode *first = side_subgoal(attempt, &sides[0]);
    return proof_fit(attempt, proof_rule(attempt, application, independence, first,
                                         side_subgoal(attempt, &sides[1])));
}

static Port lower_port(const Protocol *composite, Port port, bool prefer_second) {
    if (port.protocol != composite)
        return port;
    const Port in_first = {composite->first,
                           identifier_lower(composite, composite->first, port.identifier)};
    const Port in_second = {composite->second,
                            identifier_lower(composite, composite->second, port.identifier)};
    return in_first.identifier == NONE || (prefer_second && in_second.identifier != NONE)
               ? in_second
               : in_first;
}

/* A link may leave P·Q only from Q. */
static System unchain(Arena *keep, const System *system, const Protocol *composite) {
    System apart = {.compromise = system->compromise};
    EACH (i, system->members) {
        PUSH(keep, apart.members,
             system->members.items[i] == composite ? composite->first : system->members.items[i]);
        if (system->members.items[i] == composite)
            PUSH(keep, apart.members, composite->second);
    }
    EACH (i, system->restrictions) {
        const Restriction *old = &system->restrictions.items[i];
        Restriction lowered = {.kind = old->kind,
                               .target = lower_port(composite, old->target, false)};
        EACH (j, old->ports)
            PUSH(keep, lowered.ports,
                 lower_port(composite, old->ports.items[j], restriction_is_link(old)));
        system_restrict(keep, &apart, lowered);
    }
    Restriction link =
        restriction_on(keep, LINK_IO_UNIQUE, (Port){composite->first, composite->passed});
    link.target = (Port){composite->second, composite->parameter};
    system_restrict(keep, &apart, link);
    return apart;
}

static void want_for_theorem_7(const Attempt *attempt, Side *side, const Protocol *composite,
                               const Claim *in_second) {
    Arena *keep = attempt->keep;
    const Port c = {composite->first, composite->passed};
    want(attempt, side,
         in_second->kind == CLAIM_SYNCH ? in_second
                                        : claim_at(keep, composite->second, in_second->role,
                                                   in_second->place, CLAIM_SYNCH, NONE));
    want(attempt, side,
         claim_at(keep, composite->second, in_second->role, in_second->place, CLAIM_DATA_AGREE,
                  composite->parameter));
    want_everywhere(attempt, side, c, CLAIM_ISYNCH, true);
    want_everywhere(attempt, side, c, CLAIM_DATA_AGREE, true);
    if (!protocol_count_kind(c.protocol, c.identifier, IDENTIFIER_FRESH))
        want_everywhere(attempt, side, c, CLAIM_SESSION_UNIQUE, true);
}

/* A claim goes to the part that it was written in. Any other goes to the first part if it can,
 * except uniqueness, which a later part is more likely to give. */
static void want_lowered(Attempt *attempt, Side *side, const Protocol *composite,
                         const Claim *claim) {
    Arena *keep = attempt->keep;
    const Claim *first = claim_lower(keep, composite, composite->first, claim);
    const Claim *second = claim_lower(keep, composite, composite->second, claim);
    const bool unique = claim->kind == CLAIM_SESSION_UNIQUE || claim->kind == CLAIM_WSESSION ||
                        claim->kind == CLAIM_SESSION;
    if (first && (!second || first->label || (!second->label && !unique)))
        want(attempt, side, first);
    else if (!second)
        attempt_refuse(attempt, string_format(attempt->arena, "%s is about both parts at once",
                                              claim_line(attempt->arena, claim)));
    else if (claim_kind_compares_messages(second->kind))
        want_for_theorem_7(attempt, side, composite, second);
    else
        want(attempt, side, second);
}

const ProofNode *tactic_chain(Attempt *attempt, const Protocol *composite) {
    const System *system = &attempt->goal->system;
    if (!attempt->goal->claims)
        return attempt_refuse(attempt, NOT_SAT);
    if (!composite || !composite->first || system_index(system, composite) == NONE)
        return attempt_refuse(attempt, "that needs a composite in the goal");
    if (system_is_wide(system))
        return attempt_refuse(attempt, TOO_WIDE);
    Side side = {.system = unchain(attempt->keep, system, composite)};
    EACH (member, system->members) {
        const Claims claims = claims_list(attempt->arena, attempt->goal->claims[member]);
        EACH (i, claims) {
            if (system->members.items[member] == composite)
                want_lowered(attempt, &side, composite, claims.items[i]);
            else
                want(attempt, &side, claims.items[i]);
        }
    }
    return proof_fit(attempt,
                     proof_rule(attempt, (Application){.rule = RULE_CHAIN, .protocol = composite},
                                side_subgoal(attempt, &side), NULL, NULL));
}
