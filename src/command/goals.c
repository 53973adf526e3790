/* Stating a goal, and turning its finished proof into a fact. */
#include "command/proof.h"

void command_goal(Call *call) {
    Store *store = call->store;
    if (store->root)
        fail(call, "a goal is open; finish it with `qed`, or give it up with `abandon`");
    const ProofNode root = {.judgment = parse_judgment(call)};
    if (root.judgment.claims && !judgment_claims(call->arena, &root.judgment).count)
        fail(call, "there are no claims to prove; add some with `claim`");
    store->root = COPY(call->keep, ProofNode, &root, 1);
    store->open = (ProofNodes){0};
    PUSH(call->keep, store->open, store->root);
    store_journal(call, judgment_words(call->arena, "goal", &root.judgment));
    show_goals(call);
}

static const Value *judgment_value(Call *call, const Judgment *judgment) {
    static const char *const FIELDS[] = {"kind",   "statement",    "protocols",
                                         "others", "restrictions", "claims"};
    Value *map = value_new(call->arena, VALUE_MAP);
    for (int i = 0; i < LENGTH(FIELDS); i++)
        value_put(call->arena, map, FIELDS[i], judgment_field(call, judgment, FIELDS[i]));
    return map;
}

void command_goals(Call *call) {
    const ProofNodes open = call->store->open;
    Value *list = value_new(call->arena, VALUE_LIST);
    expect_words(call, 0, 0);
    if (!call->store->root)
        say(call, "  There is no goal; `goal` states one.");
    else if (!open.count)
        show_goals(call);
    EACH (i, open) {
        const Claims claims =
            i ? (Claims){0} : judgment_claims(call->arena, &open.items[i]->judgment);
        if (call->from_script)
            value_put(call->arena, list, NULL, judgment_value(call, &open.items[i]->judgment));
        say(call, "  %d. %s", i + 1, judgment_text(call->arena, &open.items[i]->judgment));
        EACH (j, claims)
            say(call, "       %s", claim_line(call->arena, claims.items[j]));
    }
    call->reply.values[0] = list;
}

void command_focus(Call *call) {
    Store *store = call->store;
    expect_words(call, 1, 1);
    attempt_start(call);
    const int chosen = parse_number(call, "focus", call->words.items[0], 1, store->open.count) - 1;
    ProofNodes open = {0};
    PUSH(call->keep, open, store->open.items[chosen]);
    EACH (i, store->open)
        if (i != chosen)
            PUSH(call->keep, open, store->open.items[i]);
    store->open = open;
    store_journal(call, call->typed);
    show_goals(call);
}

static void end_goal(Call *call) {
    expect_words(call, 0, 0);
    if (!call->store->root)
        fail(call, "there is no goal");
    call->store->root = NULL;
    call->store->open = (ProofNodes){0};
    store_journal(call, call->typed);
}

void command_abandon(Call *call) {
    end_goal(call);
    say(call, "  The goal is given up; the facts stay.");
}

typedef struct Builder {
    Call *call;
    ProofNodes nodes; /* those that have been built, and their facts */
    Facts facts;
} Builder;

static const Fact *build(Builder *builder, const ProofNode *node) {
    Call *call = builder->call;
    EACH (i, call->store->refinements)
        if (call->store->refinements.items[i].goal == node)
            node = call->store->refinements.items[i].proof;
    EACH (i, builder->nodes)
        if (builder->nodes.items[i] == node)
            return builder->facts.items[i];
    if (node->fact)
        return node->fact;
    const Fact *premises[3] = {NULL};
    Check check = {.arena = call->arena};
    for (int i = 0; i < rule_premise_count(node->application->rule); i++)
        premises[i] = build(builder, node->premises[i]);
    const Fact *fact = kernel_apply(call->keep, node->application, premises, &check);
    if (!fact)
        fail_check(call, rule_title(node->application), &check, NULL);
    store_fact(call, fact, false);
    PUSH(call->arena, builder->nodes, node);
    PUSH(call->arena, builder->facts, fact);
    return fact;
}

void command_qed(Call *call) {
    const ProofNode *root = call->store->root;
    const int open = call->store->open.count;
    const bool quiet = call->session->quiet;
    call->reply.severity = open > 0;
    if (open)
        fail(call, "%d goal%s still open; `goals` lists them", open, open == 1 ? " is" : "s are");
    call->session->quiet = true;
    const Fact *fact = root ? build(&(Builder){.call = call}, root) : NULL;
    call->session->quiet = quiet;
    end_goal(call);
    say(call, "  %s", fact_line(call->arena, fact, facts_number(call->store->facts, fact)));
    call->reply.values[0] = fact_value(call, fact);
}

void command_hint(Call *call) {
    expect_words(call, 0, 0);
    if (!tutorial_hint(call))
        hint_goal(call);
}
