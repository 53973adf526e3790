/* A claim that no trusted run is found to reach is never shown as plainly proved. */
#include "support/fixture.h"

static const char BLOCKED[] =
    "const T, U; secret never;\n"
    "protocol P(i, r) {\n"
    "  role i { fresh c: Nonce; send_1(i, r, {T, c}k(i, r)); }\n"
    "  role r { var c: Nonce; recv_1(i, r, {T, c}k(i, r)); recv_!2(i, r, never); } }\n"
    "protocol Q(i, r) {\n"
    "  role i { param d: Nonce; fresh n: Nonce; send_1(i, r, {U, n}k(i, r)); claim_a(i, Secret, "
    "n); }\n"
    "  role r { param d: Nonce; var n: Nonce; recv_1(i, r, {U, n}k(i, r)); claim_b(r, Secret, n); "
    "} }\n";

static const char *vacuous_labels(Fixture *f, const char *json) {
    const Strings lines = string_split(f->arena, json, '\n');
    Strings labels = {0};
    EACH (i, lines)
        if (strstr(lines.items[i], "\"vacuous\":true"))
            PUSH(f->arena, labels, json_field(f, lines.items[i], "label"));
    return string_join(f->arena, labels, " ");
}

TEST(a_replaced_planner_cannot_hide_vacuity) {
    load_text(f, BLOCKED);
    assert_string_equal(vacuous_labels(f, ok(f, "auto --json --chain P.c:Q.d")), "b");
    ok(f, "lua local plan = require('catena.planner') package.loaded['catena.planner'] = "
          "function(problem) return { proved = plan(problem).proved } end");
    assert_string_equal(vacuous_labels(f, ok(f, "auto --json --chain P.c:Q.d")), "b");
}

TEST(a_planner_that_never_asks_leaves_it_in_doubt) {
    load_text(f, BLOCKED);
    ok(f, "lua package.loaded['catena.planner'] = function() return catena.quietly(function() "
          "local apart = catena.strong_indep('P', 'Q') "
          "local p = catena.verify('P', { leak = 'P.c=reveal', claim = 'none' }) "
          "local q = catena.verify('Q', { input = 'Q.d=adversary' }) "
          "local linked = catena.reveal_pass(apart, p, q, 'P.c', 'Q.d') "
          "linked = catena.narrow(linked, { link = 'P.c:Q.d=IO!', leak = 'P.c=none' }) "
          "return { proved = catena.chain(linked) } end) end");
    const char *output = ok(f, "auto --chain P.c:Q.d");
    assert_contains(output, "proved, but perhaps vacuous");
    assert_contains(output, "no premise shows that a trusted run finishes P.r");
}

TEST(a_search_for_vacuity_that_does_not_finish_says_so) {
    /* Reaching the claim takes a ciphertext that a large system can only make from another.
     * However far the search gets, it finds no such run. */
    Text model = text_new(f->arena);
    text_add(&model, "hashfunction h; protocol P(i, r) { role i { var x: Ticket;"
                     "  recv_!1(r, i, {x}k(i, r)); claim(i, Alive, i); } role r { } }");
    for (int i = 0; i < 30; i++)
        text_format(&model,
                    "const c%d; protocol Q%d(i, r) { role i { } role r { var y: Ticket;"
                    "  recv_!1(i, r, {y}k(i, r)); send_!2(r, i, {h(y, c%d)}k(i, r)); } }",
                    i, i, i);
    load_text(f, text_string(&model));
    const char *output = ok(f, "verify --max-runs 30 --timeout 0.5 --strict");
    assert_contains(output, "vacuous");
    assert_int_equal(f->reply.severity, 1);
}

TEST(a_vacuous_claim_stands_apart_in_the_count) {
    load_text(f, BLOCKED);
    assert_contains(ok(f, "verify --summary --chain P.c:Q.d"), "2 claims: 1 proved, 1 vacuous.");
    assert_int_equal(f->reply.severity, 0);
    assert_contains(ok(f, "auto --strict --chain P.c:Q.d"), "--strict is not met");
    assert_int_equal(f->reply.severity, 1);
    assert_contains(refused(f, "lua catena.verify{ chain = 'P.c:Q.d', strict = true }"),
                    "--strict");
}

TEST(a_key_that_locks_itself_keeps_the_mark) {
    const char *model = replaced(f, file_text(f, "tests/cases/locked-under-itself.spdl"),
                                 "claim_i(I, Secret, n);", "recv_!3(R, I, n); claim(I, Alive, I);");
    assert_string_equal(statuses(f, model, ""), "proved*");
}

TEST(unreachable_can_be_expected) {
    load_text(f,
              "secret never; protocol P(i) { role i { recv_!1(i, i, never); claim_a(i, Reachable);"
              " claim_b(i, Alive); } }");
    ok(f, "verify --claim a,b");
    ok(f, "expect unreachable a");
    ok(f, "expect result unreachable P --claim a");
    ok(f, "expect vacuous b");
    refused(f, "expect reachable a");
    refused(f, "expect proved b");
}

RUN_SUITE(CASE(a_replaced_planner_cannot_hide_vacuity),
          CASE(a_planner_that_never_asks_leaves_it_in_doubt),
          CASE(a_search_for_vacuity_that_does_not_finish_says_so),
          CASE(a_vacuous_claim_stands_apart_in_the_count),
          CASE(a_key_that_locks_itself_keeps_the_mark), CASE(unreachable_can_be_expected))
