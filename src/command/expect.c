/* Expectations, which make a transcript a test. */
#include "command/commands.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

void disappoint(Call *call, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *instead = string_vformat(call->arena, pattern, arguments);
    va_end(arguments);
    call->reply.severity = 1;
    /* What an exercise expects is often its answer. */
    if (call->session->is_checking)
        fail(call, "%s", instead);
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
        disappoint(call, "it is %s", grade);
    const Compromise compromise = fact_judgment(fact)->system.compromise;
    if (parse_compromise(call, compromise) != compromise)
        disappoint(call, "its compromise is %s", compromise_text(compromise));
    for (int i = 2; i < call->words.count; i++)
        parse_claims(call, &fact_judgment(fact)->system, call->words.items[i], &claims);
    EACH (i, claims)
        if (!judgment_entails(call->arena, fact_judgment(fact), claims.items[i]))
            disappoint(call, "it lacks %s", claim_line(call->arena, claims.items[i]));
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

/* A question that no run reaches has the answer `unreachable`, and is vacuous too. */
bool result_answers(const Result *result, const char *status) {
    return (result->verdict.vacuous && string_equal(status, "vacuous")) ||
           (!result_is_vacuous(result) && string_equal(status, result_status(result)));
}

static void expect_status(Call *call) {
    take_compromise(call);
    for (int i = 1; i < call->words.count; i++) {
        const Result *result = find_result(call, call->words.items[i], false);
        if (call->session->is_checking &&
            !store_has_protocol(call->store, claim_written(result->verdict.claim)->protocol))
            disappoint(call, "%s was checked in another version of the model",
                       call->words.items[i]);
        if (!result_answers(result, call->words.items[0]))
            disappoint(call, "%s is %s%s", call->words.items[i], result_status(result),
                       result_is_vacuous(result) ? " and vacuous" : "");
    }
}

static void expect_answer(Call *call) {
    for (int i = 1; call->store->answer && i < call->words.count; i++)
        if (strcasecmp(call->store->answer, call->words.items[i]) == 0)
            return;
    disappoint(call, "that answer was not given");
}

static void expect_used(Call *call) {
    const Strings used = call->session->student.used;
    for (int i = 1; i < call->words.count; i++)
        EACH (j, used)
            if (string_equal(used.items[j], call->words.items[i]))
                return;
    disappoint(call, "`%s` has done none of the work", call->words.items[1]);
}

static void expect_goals(Call *call) {
    if (parse_number(call, "expect goals", call->words.items[1], 0, INT_MAX) !=
        call->store->open.count)
        disappoint(call, "%d are open", call->store->open.count);
}

void command_expect(Call *call) {
    static const struct {
        const char *name;
        void (*run)(Call *call);
    } KINDS[] = {{"refusal", expect_refusal}, {"fact", expect_judgment}, {"result", expect_result},
                 {"model", expect_model},     {"answer", expect_answer}, {"used", expect_used},
                 {"goals", expect_goals}};
    expect_words(call, 2, INT_MAX);
    void (*run)(Call *) = is_fact_word(call->words.items[0]) ? expect_fact : expect_status;
    for (int i = 0; i < LENGTH(KINDS); i++)
        if (string_equal(KINDS[i].name, call->words.items[0]))
            run = KINDS[i].run;
    run(call);
}
