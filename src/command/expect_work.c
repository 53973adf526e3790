/* The expectations that look at what was proved, and of which model. Exercises are checked with
 * these, so each says how the nearest attempt falls short. */
#include "command/commands.h"

#include <string.h>

/* Reads the words from `first` on. In an exercise, all claims means those of the model, and not any
 * that the student has added on the way. */
static Judgment wanted_judgment(Call *call, const Command *syntax, int first) {
    const Strings words = call->words;
    call->command = syntax;
    call_parse(call, (Strings){.items = words.items + first - 1, .count = words.count - first + 1});
    const Judgment wanted = parse_judgment(call);
    call->words = words;
    if (!call->session->is_checking || option(call, "claim") || !wanted.claims)
        return wanted;
    const Claims all = judgment_claims(call->arena, &wanted);
    Claims claims = {0};
    EACH (i, all) {
        const Claim *written = claim_written(all.items[i]);
        if (written->label && !written->protocol->first &&
            store_written(call->store, written->protocol, written->label))
            PUSH(call->arena, claims, all.items[i]);
    }
    return judgment_sat(call->arena, wanted.system, claims);
}

static bool is_composed(Facts steps) {
    EACH (i, steps) {
        const Protocols members = fact_judgment(steps.items[i])->system.members;
        if (fact_application(steps.items[i])->rule == RULE_BACKEND &&
            (members.count > 1 || members.items[0]->first))
            return false;
    }
    return true;
}

/* NULL without --by. */
static const char *wanted_rule(Call *call) {
    Strings names = {0};
    for (int rule = 0; rule < RULE_COUNT; rule++) {
        if (string_equal(rule_name((Rule)rule), option(call, "by")))
            return option(call, "by");
        PUSH(call->arena, names, rule_name((Rule)rule));
    }
    if (option(call, "by"))
        fail_unknown(call, "rule", option(call, "by"), names, "name its command, such as `chain`");
    return NULL;
}

static bool takes_rule(Facts steps, const char *rule) {
    EACH (i, steps)
        if (string_equal(rule_name(fact_application(steps.items[i])->rule), rule))
            return true;
    return !rule;
}

static bool has_namesakes(const System *a, const System *b) {
    int found = 0;
    EACH (i, a->members)
        EACH (j, b->members)
            found += string_equal(a->members.items[i]->name, b->members.items[j]->name);
    return found == a->members.count && found == b->members.count;
}

/* How an attempt falls short. The nearer it comes, the more it is worth telling. */
typedef enum Nearness { FAR, OTHER_VERSION, OTHER_SYSTEM, LACKS_CLAIM, WEAK, MET } Nearness;
typedef struct Shortfall {
    Nearness nearness;
    const char *reason;
} Shortfall;

/* The two are not equal. */
static Shortfall compare_systems(Arena *arena, const System *system, const System *wanted) {
    if (system_same_members(system, wanted))
        return (Shortfall){
            OTHER_SYSTEM,
            string_format(arena, "is about %s, which is not the system asked for; check %s",
                          system_text(arena, system),
                          system->compromise != wanted->compromise ? "--compromise"
                                                                   : "--input, --link and --leak")};
    return (Shortfall){has_namesakes(system, wanted) ? OTHER_VERSION : FAR,
                       "is about another version of the model"};
}

static Shortfall weigh_fact(Call *call, const Fact *fact, const Judgment *wanted,
                            const char *rule) {
    Arena *arena = call->arena;
    const Judgment *judgment = fact_judgment(fact);
    if (wanted->claims ? !judgment->claims
                       : !judgment_separates(judgment, &wanted->system, &wanted->other))
        return (Shortfall){FAR, NULL};
    if (wanted->claims && !system_equal(&judgment->system, &wanted->system))
        return compare_systems(arena, &judgment->system, &wanted->system);
    const Claims claims = judgment_claims(arena, wanted);
    EACH (i, claims)
        if (!judgment_entails(arena, judgment, claims.items[i]))
            return (Shortfall){LACKS_CLAIM, string_format(arena, "does not include %s",
                                                          claim_line(arena, claims.items[i]))};
    const Facts steps = fact_ancestry(arena, fact);
    const char *reason =
        fact_grade(fact) == GRADE_ASSUMED   ? "rests on `assume`, so it is not proved"
        : fact_grade(fact) == GRADE_BOUNDED ? "is bounded: it holds only up to a number of runs"
        : fact_is_vacuous(fact)             ? "is vacuous: no trusted run reaches a claim in it"
        : !is_composed(steps) ? "comes from a search of the whole, and not from single components"
        : !takes_rule(steps, rule) ? string_format(arena, "was not derived by `%s`", rule)
                                   : NULL;
    return (Shortfall){reason ? WEAK : MET, reason};
}

/* The latest result for the claim in just this system, with this status if that is not NULL. */
static const Result *result_for(const Call *call, const System *system, const Claim *claim,
                                const char *status) {
    for (int i = call->store->results.count - 1; i >= 0; i--) {
        const Result *result = call->store->results.items[i];
        if (claim_same(result->verdict.claim, claim) && system_equal(&result->system, system) &&
            protocol_holds(result->system.members.items[result->verdict.member], claim->protocol) &&
            (!status || result_answers(result, status)))
            return result;
    }
    return NULL;
}

void expect_judgment(Call *call) {
    static const Command SYNTAX = {.name = "expect",
                                   .usage = "fact JUDGMENT [--by RULE]",
                                   .options = SYSTEM_OPTIONS " indep by="};
    const Judgment wanted = wanted_judgment(call, &SYNTAX, 1);
    const Claims claims = judgment_claims(call->arena, &wanted);
    const char *rule = wanted_rule(call);
    Shortfall nearest = {FAR, NULL};
    int number = 0;
    EACH (i, call->store->facts) {
        const Shortfall shortfall = weigh_fact(call, call->store->facts.items[i], &wanted, rule);
        if (shortfall.nearness == MET)
            return;
        /* Of the same rank, a student's latest try is the one to speak of. */
        if (shortfall.nearness >= nearest.nearness) {
            nearest = shortfall;
            number = i + 1;
        }
    }
    EACH (i, claims) {
        const Result *latest = result_for(call, &wanted.system, claims.items[i], NULL);
        const char *claim = claim_line(call->arena, claims.items[i]);
        if (result_for(call, &wanted.system, claims.items[i], "attack"))
            disappoint(call, "there is an attack on %s", claim);
        if (latest && latest->verdict.status == STATUS_BOUNDED)
            disappoint(call, "%s is only bounded; a higher --max-runs may settle it", claim);
    }
    if (nearest.nearness != FAR)
        disappoint(call, "the nearest fact, #%d, %s", number, nearest.reason);
    if (!wanted.claims)
        disappoint(call, "no fact says that the two are independent");
    System members = {.members = wanted.system.members};
    disappoint(call, "no fact is about %s", system_text(call->arena, &members));
}

void expect_result(Call *call) {
    static const Command SYNTAX = {
        .name = "expect", .usage = "result STATUS JUDGMENT", .options = SYSTEM_OPTIONS};
    const char *status = call->words.items[1];
    const Judgment wanted = wanted_judgment(call, &SYNTAX, 2);
    const Claims claims = judgment_claims(call->arena, &wanted);
    if (!claims.count)
        fail(call, "there are no claims to expect a result for");
    EACH (i, claims) {
        if (result_for(call, &wanted.system, claims.items[i], status))
            continue;
        const Result *other = result_for(call, &wanted.system, claims.items[i], NULL);
        const char *claim = claim_line(call->arena, claims.items[i]);
        if (other)
            disappoint(call, "the result for %s is `%s`", claim,
                       result_is_vacuous(other) ? "vacuous" : result_status(other));
        disappoint(call, "%s has not been checked in %s", claim,
                   system_text(call->arena, &wanted.system));
    }
}

/* The file is only read, so that its protocols replace none of those that are loaded. */
static const Model *read_pattern(Call *call, const char *word) {
    const char *path = resolve_input(call, word);
    const Source source = {path, read_file(call, path)};
    Diagnostics diagnostics = {.arena = call->arena};
    const Model *model = spdl_parse(call->arena, &source, 1, (ModelOptions){0},
                                    call->session->host.include_path, &diagnostics);
    if (!model)
        fail(call, "the model cannot be read\n%s", diagnostics_text(call->arena, &diagnostics));
    return model;
}

void expect_model(Call *call) {
    const Strings words = call->words;
    const bool may_add = words.count == 4 && string_equal(words.items[2], "extends");
    if (words.count != 4 || (!may_add && !string_equal(words.items[2], "is")))
        fail(call, "write `expect model P is FILE` or `expect model P extends FILE`");
    const Model *patterns = read_pattern(call, words.items[3]);
    const Protocols protocols = parse_protocols(call, NULL, words.items[1]);
    EACH (i, protocols) {
        const Protocol *protocol = protocols.items[i];
        const Protocol *pattern = protocols_find(patterns->protocols, protocol->name);
        if (!pattern)
            fail(call, "%s has no protocol %s", words.items[3], protocol->name);
        const char *fault = likeness_fault(call->arena, protocol, pattern, may_add);
        if (fault)
            disappoint(call, "%s", fault);
        if (store_model(call->store, protocol->signature)->flaws > patterns->flaws)
            disappoint(call, "loading the model gave warnings, which must be mended first");
    }
}
