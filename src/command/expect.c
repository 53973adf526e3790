/* Expectations, which make a transcript a test. */
#include "command/commands.h"

#include <limits.h>

_Noreturn static void disappoint(Call *call, const char *instead) {
    call->reply.severity = 1;
    fail(call, "expected %s, but %s", words_join(call->arena, call->words), instead);
}

static void expect_fact(Call *call) {
    const Fact *fact = parse_fact(call, call->words.items[0]);
    const char *grade = grade_name(fact_grade(fact));
    Claims claims = {0};
    if (!string_equal(call->words.items[1], grade))
        disappoint(call, string_format(call->arena, "it is %s", grade));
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
    for (int i = 1; i < call->words.count; i++) {
        const Result *result = find_result(call, call->words.items[i], false);
        if (!string_equal(call->words.items[0],
                          result->verdict.vacuous ? "vacuous" : result_status(result)))
            disappoint(call, string_format(call->arena, "%s is %s%s", call->words.items[i],
                                           result_status(result),
                                           result->verdict.vacuous ? " and vacuous" : ""));
    }
}

void command_expect(Call *call) {
    expect_words(call, 2, INT_MAX);
    const char *what = call->words.items[0];
    if (is_fact_word(what))
        expect_fact(call);
    else if (string_equal(what, "refusal"))
        expect_refusal(call);
    else if (!string_equal(what, "goals"))
        expect_status(call);
    else if (parse_number(call, "expect goals", call->words.items[1], 0, INT_MAX) !=
             call->store->open.count)
        disappoint(call, string_format(call->arena, "%d are open", call->store->open.count));
}
