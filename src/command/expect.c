/* Expectations, which make a transcript a test. */
#include "command/commands.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

_Noreturn static void disappoint(Call *call, const char *instead) {
    call->reply.severity = 1;
    fail(call, "expected %s, but %s", words_join(call->arena, call->words), instead);
}

/* Other words that start with dashes may be labels. */
static void take_compromise(Call *call) {
    Strings words = {0};
    EACH (i, call->words) {
        const char *word = call->words.items[i];
        if (string_starts(word, "--compromise="))
            PUSH(call->arena, call->options, (Option){"compromise", strchr(word, '=') + 1});
        else if (string_equal(word, "--compromise") && i + 1 < call->words.count)
            PUSH(call->arena, call->options, (Option){"compromise", call->words.items[++i]});
        else
            PUSH(call->arena, words, word);
    }
    call->words = words;
    expect_words(call, 2, INT_MAX);
}

static void expect_fact(Call *call) {
    take_compromise(call);
    const Fact *fact = parse_fact(call, call->words.items[0]);
    const char *grade = grade_name(fact_grade(fact));
    Claims claims = {0};
    if (!string_equal(call->words.items[1], grade))
        disappoint(call, string_format(call->arena, "it is %s", grade));
    const Compromise compromise = fact_judgment(fact)->system.compromise;
    if (parse_compromise(call, compromise) != compromise)
        disappoint(call,
                   string_format(call->arena, "its compromise is %s", compromise_text(compromise)));
    for (int i = 2; i < call->words.count; i++)
        parse_claims(call, &fact_judgment(fact)->system, call->words.items[i], &claims);
    EACH (i, claims)
        if (!judgment_entails(call->arena, fact_judgment(fact), claims.items[i]))
            disappoint(call, string_format(call->arena, "it lacks %s",
                                           claim_line(call->arena, claims.items[i])));
}

static void expect_refusal(Call *call) {
    const Reply reply = session_call(
        call->session, (Strings){.items = call->words.items + 1, .count = call->words.count - 1},
        false);
    if (!reply.error)
        disappoint(call, "the command succeeded");
    /* A typing error is not the refusal that was meant. */
    if (reply.severity == 2)
        fail(call, "%s", reply.error);
    say(call, "%s", reply.error);
}

static void expect_status(Call *call) {
    take_compromise(call);
    for (int i = 1; i < call->words.count; i++) {
        const Result *result = find_result(call, call->words.items[i], false);
        if (!string_equal(call->words.items[0],
                          result->verdict.vacuous ? "vacuous" : result_status(result)))
            disappoint(call, string_format(call->arena, "%s is %s%s", call->words.items[i],
                                           result_status(result),
                                           result->verdict.vacuous ? " and vacuous" : ""));
    }
}

static bool is_composed(Call *call, const Fact *fact) {
    const Facts steps = fact_ancestry(call->arena, fact);
    EACH (i, steps) {
        const Protocols members = fact_judgment(steps.items[i])->system.members;
        if (fact_application(steps.items[i])->rule == RULE_BACKEND &&
            (members.count > 1 || members.items[0]->first))
            return false;
    }
    return true;
}

/* Some proved fact states the judgment, and the backend was given single components only. */
static void expect_judgment(Call *call) {
    static const Command SYNTAX = {
        .name = "expect", .usage = "fact JUDGMENT", .options = SYSTEM_OPTIONS " indep"};
    const Strings words = call->words;
    call->command = &SYNTAX;
    call_parse(call, words);
    const Judgment wanted = parse_judgment(call);
    const Claims claims = judgment_claims(call->arena, &wanted);
    call->words = words;
    EACH (i, call->store->facts) {
        const Fact *fact = call->store->facts.items[i];
        const Judgment *judgment = fact_judgment(fact);
        bool states = wanted.claims
                          ? judgment->claims && system_equal(&judgment->system, &wanted.system)
                          : judgment_separates(judgment, &wanted.system, &wanted.other);
        EACH (j, claims)
            states = states && judgment_entails(call->arena, judgment, claims.items[j]);
        if (states && fact_grade(fact) == GRADE_PROVED && !fact_is_vacuous(fact) &&
            is_composed(call, fact))
            return;
    }
    disappoint(call, "no fact that is proved from single components says so");
}

static void expect_answer(Call *call) {
    for (int i = 1; call->store->answer && i < call->words.count; i++)
        if (strcasecmp(call->store->answer, call->words.items[i]) == 0)
            return;
    disappoint(call, "that answer was not given");
}

void command_expect(Call *call) {
    expect_words(call, 2, INT_MAX);
    const char *what = call->words.items[0];
    if (is_fact_word(what))
        expect_fact(call);
    else if (string_equal(what, "refusal"))
        expect_refusal(call);
    else if (string_equal(what, "fact"))
        expect_judgment(call);
    else if (string_equal(what, "answer"))
        expect_answer(call);
    else if (!string_equal(what, "goals"))
        expect_status(call);
    else if (parse_number(call, "expect goals", call->words.items[1], 0, INT_MAX) !=
             call->store->open.count)
        disappoint(call, string_format(call->arena, "%d are open", call->store->open.count));
}
