/* Second looks at a fact. */
#include "command/commands.h"

void command_crosscheck(Call *call) {
    expect_words(call, 0, 1);
    const Judgment *judgment = fact_judgment(fact_or_latest(call));
    if (!judgment->claims)
        fail(call, "the backend decides claims, and an independence has none");
    const SearchOptions options = search_options(call, &judgment->system);
    Results results = {0};
    int undecided = 0;
    run_backend(call, &judgment->system, judgment_claims(call->keep, judgment), &options, &results);
    EACH (i, results) {
        const Verdict *verdict = &results.items[i]->verdict;
        undecided += verdict->status > STATUS_BOUNDED;
        if (!verdict->trace)
            continue;
        call->reply.severity = 1;
        fail(call, "the fact is false: %s.\n%s",
             fact_grade(fact_or_latest(call)) == GRADE_PROVED
                 ? "this is a fault in Catena; please report it"
                 : "a bounded or assumed premise is wrong",
             attack_text(call, results.items[i]));
    }
    if (undecided)
        say(call, "  No attack was found, but %d of the searches did not finish.", undecided);
    else
        say(call, "  No attack on the whole system, with up to %d runs.",
            options.max_runs ? options.max_runs : RUN_LIMIT);
    call->reply.values[0] = value_boolean(call->arena, !undecided);
}
