/* Origin, and the forms of Scyther's branch for compromise. */
#include "support/fixture.h"

static const char *two_roles(Fixture *f, const char *a, const char *b) {
    return string_format(
        f->arena, "protocol P(A, B) { role A { fresh n: Nonce; %s } role B { var n: Nonce; %s } }",
        a, b);
}

static int events_of(Fixture *f, const char *text, int role) {
    return model_of(f, text)->protocols.items[0]->roles.items[role].events.count;
}

TEST(origin_is_written_like_commit) {
    const char *text = two_roles(f, "claim(A, Running, B, n); send_1(A, B, n);",
                                 "recv_1(A, B, n); claim_o(B, Origin, A, n);");
    assert_string_equal(diagnostics_of(f, text), "");
    assert_contains(spdl_print(f->arena, model_of(f, text)), "claim_o(B, Origin, A, n);");
    assert_contains(diagnostics_of(f, replaced(f, text, "Origin, A,", "Origin,")),
                    "Origin needs a role");
    assert_contains(diagnostics_of(f, replaced(f, text, "claim(A, Running, B, n);", "")),
                    "Origin without Running");
    load_text(f, text);
    const char *plain = ok(f, "export P");
    assert_contains(plain, "claim_o(B, Alive, A);");
    assert_contains(plain, "is weakened to Alive");
}

TEST(origin_is_no_term_unless_it_is_declared) {
    const char *text = two_roles(f, "send_!1(A, B, Origin);", "");
    assert_contains(diagnostics_of(f, text), "`Origin` is not declared");
    assert_string_equal(diagnostics_of(f, string_format(f->arena, "const Origin; %s", text)), "");
}

TEST(symmetric_role_has_no_effect) {
    const char *text = two_roles(f, "send_1(A, B, n);", "recv_1(A, B, n);");
    const char *marked = string_format(f->arena, "symmetric-role\n%s", text);
    assert_string_equal(diagnostics_of(f, marked), "");
    assert_true(protocol_equal(model_of(f, text)->protocols.items[0],
                               model_of(f, marked)->protocols.items[0]));
    assert_contains(diagnostics_of(f, string_format(f->arena, "symmetric-role const c; %s", text)),
                    "error");
}

TEST(sends_that_share_the_label_compromise_are_left_out) {
    const char *send = "send_Compromise(A, B, n);";
    const char *receive = "recv_Compromise(A, B, n);";
    const char *both = two_roles(f, send, "send_Compromise(B, B, B);");
    assert_contains(diagnostics_of(f, both), "the 2 sends of P with the label Compromise");
    assert_int_equal(events_of(f, both, 0) + events_of(f, both, 1), 0);
    assert_int_equal(events_of(f, two_roles(f, send, ""), 0), 1);
    assert_int_equal(events_of(f, two_roles(f, send, receive), 0), 1);
    assert_string_equal(diagnostics_of(f, two_roles(f, send, receive)), "");
    assert_contains(
        diagnostics_of(f, replaced(f, both, "B, B, B);", "B, B, B); recv_Compromise(A, B, n);")),
        "a second send has the label");
}

RUN_SUITE(CASE(origin_is_written_like_commit), CASE(origin_is_no_term_unless_it_is_declared),
          CASE(symmetric_role_has_no_effect),
          CASE(sends_that_share_the_label_compromise_are_left_out))
