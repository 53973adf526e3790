/* What the language means. The first tests are the points on which Scyther 1.3.0 is wrong. */
#include "support/fixture.h"

/* Role a has the secret s, and claims it after its events. */
static const char *secrecy(Fixture *f, const char *declarations, const char *a, const char *b) {
    return statuses(f,
                    string_format(f->arena,
                                  "%s protocol P(a, b) { role a { fresh s: Nonce; %s claim(a, "
                                  "Secret, s); } role b { %s } }",
                                  declarations, a, b),
                    "");
}

TEST(a_leak_after_the_claim_counts) {
    assert_string_equal(
        statuses(
            f,
            "protocol P(a) { role a { fresh s: Nonce; claim(a, Secret, s); send_!1(a, a, s); } }",
            ""),
        "attack");
}

TEST(attacks_inside_tickets_are_found) {
    assert_string_equal(secrecy(f, "", "send_!1(a, b, {a, {s, a}pk(b)}pk(b));",
                                "var t: Ticket; recv_!2(a, b, {t}pk(b)); send_!3(b, a, t);"),
                        "attack");
    assert_string_equal(secrecy(f, "", "send_!1(a, b, {s}pk(b));",
                                "var t: Ticket; recv_!2(a, b, t); send_!3(b, a, t);"),
                        "proved");
}

TEST(a_variable_key_has_the_inverse_of_its_value) {
    const char *uses_key = "var t; recv_!1(b, a, {t}k(b, a)); send_!2(a, b, {s}t);";
    assert_string_equal(secrecy(f, "", uses_key, "send_!3(b, a, {pk(b)}k(b, a));"), "proved");
    assert_string_equal(secrecy(f, "", uses_key, "send_!3(b, a, {sk(b)}k(b, a));"), "attack");
    const char *uses_function =
        "var g: Function; recv_!1(b, a, {g}k(b, a)); send_!2(a, b, {s}g(b));";
    assert_string_equal(secrecy(f, "", uses_function, "send_!3(b, a, {pk}k(b, a));"), "proved");
    assert_string_equal(secrecy(f, "", uses_function, "send_!3(b, a, {sk}k(b, a));"), "attack");
}

TEST(a_compromised_application_can_be_hashed) {
    assert_string_equal(secrecy(f, "secret g: Function; const c; hashfunction h; compromised g(c);",
                                "send_!1(a, b, {s}h(g(c)));", ""),
                        "attack");
    assert_string_equal(secrecy(f, "secret g: Function; const c; hashfunction h;",
                                "send_!1(a, b, {s}h(g(c)));", ""),
                        "proved");
}

TEST(eve_has_all_her_shared_keys) {
    assert_string_equal(secrecy(f, "", "send_!1(a, b, {s}k(Eve, b));", ""), "attack");
    assert_string_equal(secrecy(f, "", "send_!1(a, b, {s}k(b, Eve));", ""), "attack");
    assert_string_equal(
        secrecy(f, "const M: Agent; untrusted M;", "send_!1(a, b, {s}k(b, M), {s}pk(M));", ""),
        "proved");
}

TEST(pk_is_one_way) {
    assert_string_equal(secrecy(f, "", "send_!1(a, b, pk(s));", ""), "proved");
}

TEST(an_unreachable_claim_is_vacuous) {
    assert_string_equal(
        secrecy(f, "",
                "recv_!1(b, a, b); recv_!2(b, a, {a}sk(b)); send_!3(a, b, s); recv_!4(b, a, b);",
                ""),
        "proved*");
    assert_contains(text_string(&f->output), "\"blocked\":\"recv_!2 of P.a\"");
    assert_contains(ok(f, "verify"),
                    "proved, but vacuous\n      no trusted run gets past recv_!2 of P.a");
    assert_contains(ok(f, "facts"), "in part vacuous");
}

TEST(a_tuple_is_secret_as_a_whole) {
    assert_string_equal(statuses(f,
                                 "protocol P(a) { role a { fresh s, t: Nonce; send_!1(a, a, s); "
                                 "claim(a, Secret, s, t); claim(a, Secret, s, a); } }",
                                 ""),
                        "proved attack");
}

TEST(functions_and_inverses) {
    assert_string_equal(secrecy(f, "const g: Function;", "send_!1(a, b, g(s));", ""), "attack");
    assert_string_equal(secrecy(f, "const g: Function; secret u: Function; inversekeys(g, u);",
                                "send_!1(a, b, g(s));", ""),
                        "proved");
    assert_string_equal(secrecy(f, "const g: Function; secret u: Function; inversekeys(g, u);",
                                "send_!1(a, b, {s}g(b));", ""),
                        "attack");
    assert_string_equal(secrecy(f, "hashfunction g; secret function u; inversekeyfunctions(g, u);",
                                "send_!1(a, b, {s}g(b));", ""),
                        "proved");
    assert_string_equal(secrecy(f,
                                "const pk: Function; secret sk, k: Function; inversekeys(pk, sk);",
                                "send_!1(a, b, {s}pk(b), {s}k(a, b));", ""),
                        "proved");
    assert_string_equal(
        secrecy(f, "const Al: Agent; compromised sk(Al);", "send_!1(a, b, {s}pk(b));", ""),
        "attack");
}

static const char OPENS[] = "var x: Nonce; recv_!2(a, b, {x}pk(b)); %s send_!3(b, a, x);";

static const char *opening(Fixture *f, const char *check) {
    return replaced(f, OPENS, "%s", check);
}

TEST(matches_bind_and_block) {
    assert_string_equal(
        secrecy(f, "", "send_!1(a, b, {s}pk(b));", opening(f, "fresh n: Nonce; match(x, n);")),
        "proved");
    assert_string_equal(
        secrecy(f, "", "send_!1(a, b, {s}pk(b));", opening(f, "fresh n: Nonce; not match(x, n);")),
        "attack");
    assert_string_equal(secrecy(f, "", "send_!1(a, b, {s}pk(b));",
                                opening(f, "var y; match(y, x); not match(y, x);")),
                        "proved");
    assert_string_equal(
        secrecy(f, "", "var t, u; match(t, {s}k(a, b)); match({u}k(a, b), t); send_!1(a, b, u);",
                ""),
        "attack");
}

TEST(types_can_be_flawed_on_request) {
    const char *atom = "fresh d: Data; send_!1(a, b, {d}pk(b), {s}d);";
    assert_string_equal(secrecy(f, "", atom, opening(f, "")), "proved");
    assert_string_equal(secrecy(f, "option \"--match=1\";", atom, opening(f, "")), "attack");
    assert_string_equal(
        secrecy(f, "option \"--match=1\";", "send_!1(a, b, {s, a}pk(b));", opening(f, "")),
        "proved");
    assert_string_equal(
        secrecy(f, "option \"-m 2\";", "send_!1(a, b, {s, a}pk(b));", opening(f, "")), "attack");
    assert_string_equal(secrecy(f, "", atom, replaced(f, opening(f, ""), "Nonce", "Nonce, Data")),
                        "attack");
}

TEST(singular_roles_and_one_role_per_agent_narrow) {
    const char *twice =
        "protocol P(a, b) { role a { fresh s: Nonce; send_!1(a, b, {{s}pk(b)}pk(b)); claim(a, "
        "Secret, s); } role b { var t; recv_!2(a, b, {t}pk(b)); send_!3(b, a, t); } }";
    assert_string_equal(statuses(f, twice, ""), "attack");
    assert_string_equal(statuses(f, replaced(f, twice, "role b", "singular role b"), ""), "proved");
    assert_string_equal(secrecy(f, "", "send_!1(a, b, {s}pk(a));", opening(f, "")), "attack");
    assert_string_equal(
        secrecy(f, "option \"--one-role-per-agent\";", "send_!1(a, b, {s}pk(a));", opening(f, "")),
        "proved");
    assert_contains(text_string(&f->output), "\"options\":[\"--one-role-per-agent\"]");
    assert_contains(ok(f, "verify"), "In {P}; --one-role-per-agent:");
}

static const char SIGNED[] =
    "protocol P(a, b) { role a { fresh n: Nonce; claim(a, Running, b, (n, a), b); send_1(a, b, {n, "
    "b}sk(a)); }"
    " role b { var n: Nonce; recv_1(a, b, {n, b}sk(a)); claim(b, Alive); claim(b, Weakagree); "
    "claim(b, Niagree); claim(b, Commit, a, n, a, b); claim(b, Reachable); } }";

TEST(the_authentication_claims) {
    assert_string_equal(statuses(f, SIGNED, ""), "proved proved proved proved reachable");
    assert_string_equal(statuses(f, replaced(f, SIGNED, "{n, b}sk(a)", "{n}sk(a)"), ""),
                        "proved attack attack attack reachable");
    assert_string_equal(statuses(f, replaced(f, SIGNED, "{n, b}sk(a)", "n, {b}sk(a)"), ""),
                        "proved proved attack attack reachable");
    assert_string_equal(statuses(f, replaced(f, SIGNED, "protocol P", "protocol @P"), ""),
                        "attack attack proved proved reachable");
    assert_string_equal(
        statuses(f, replaced(f, SIGNED, "recv_1(a, b, {n, b}sk(a))", "recv_1(a, b, {b, n}sk(a))"),
                 ""),
        "proved* proved* proved* proved* unreachable");
}

TEST(claims_can_be_made_and_filtered) {
    const char *path = temporary_file(f, "signed.spdl", SIGNED);
    ok(f, "load \"%s\" --auto-claims --filter=P,b2", path);
    assert_string_equal(ok(f, "verify --grade none"), "  P.b  b2  Alive  proved\n");
    assert_contains(ok(f, "show P"), "claim_a1(a, Secret, n);\n    claim_a2(a, Alive);");
    ok(f, "load \"%s\" --filter=Q", path);
    assert_contains(refused(f, "verify"), "no claim passes");
}

TEST(a_term_that_explodes_costs_only_its_own_claim) {
    Text matches = text_new(f->arena);
    for (int i = 0; i < 60; i++)
        text_format(&matches, "var x%d; match(x%d, (x%d, x%d));", i + 1, i + 1, i, i);
    const char *text = string_format(f->arena,
                                     "protocol P(a, b) { role a { fresh x0; %s claim(a, Secret, "
                                     "x60); } role b { fresh s; claim(b, Secret, s); } }",
                                     text_string(&matches));
    assert_string_equal(statuses(f, text, ""), "out-of-memory proved");
}

RUN_SUITE(CASE(a_leak_after_the_claim_counts), CASE(attacks_inside_tickets_are_found),
          CASE(a_variable_key_has_the_inverse_of_its_value),
          CASE(a_compromised_application_can_be_hashed), CASE(eve_has_all_her_shared_keys),
          CASE(pk_is_one_way), CASE(an_unreachable_claim_is_vacuous),
          CASE(a_tuple_is_secret_as_a_whole), CASE(functions_and_inverses),
          CASE(matches_bind_and_block), CASE(types_can_be_flawed_on_request),
          CASE(singular_roles_and_one_role_per_agent_narrow), CASE(the_authentication_claims),
          CASE(claims_can_be_made_and_filtered),
          CASE(a_term_that_explodes_costs_only_its_own_claim))
