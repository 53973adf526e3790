/* Traces with powers, revealed keys and huge terms, in each form. */
#include "support/fixture.h"

TEST(an_attack_shows_when_keys_are_revealed) {
    ok(f, "load sessions/conditions/parts.spdl");
    assert_contains(ok(f, "verify Sealed --compromise after --json"),
                    "\"event\":\"reveal\",\"message\":\"sk(");
    assert_contains(text_string(&f->output), "\"keys\":[\"sk(");
    const char *const forms[] = {ok(f, "attack"), written(f, "attack", "a.svg"),
                                 written(f, "report", "r.html")};
    for (int i = 0; i < LENGTH(forms); i++) {
        assert_contains(forms[i], "gets all keys");
        assert_contains(forms[i], "uses sk(");
    }
    ok(f, "walk");
    assert_contains(ok(f, "derive s#1"), "can by step 3");
    assert_contains(ok(f, "step all"), "learns s#1");
    assert_contains(ok(f, "derive s#1"), "revealed in step 3");
    assert_contains(ok(f, "knows"), "everybody's long-term keys");
}

TEST(only_needed_keys_are_named) {
    ok(f, "load sessions/models/dh.spdl");
    /* Either private key gives g^sk(i)^sk(r), with the other's public one. */
    const char *attack = ok(f, "verify Implicit --compromise after --attacks first");
    assert_true(!strstr(attack, "uses sk(Alice).") != !strstr(attack, "uses sk(Bob)."));
}

TEST(powers_are_drawn_and_read_back) {
    ok(f, "load sessions/models/dh.spdl");
    assert_contains(ok(f, "chart Signed"), "1: g^x");
    ok(f, "walk Signed");
    assert_contains(ok(f, "step all"), "Every role has finished");
    assert_contains(ok(f, "derive g^x#1^Alice"), "this, raised to that");
    assert_contains(ok(f, "derive g^x#1^(1/Alice)"), "to the inverse of that");
    assert_contains(ok(f, "derive exp(g, x#1)^Bob^(1/Bob)"), "g^x#1: seen in step 3");
    assert_contains(ok(f, "derive g^y#2^x#1"), "at any step");
    static const char *const BAD[] = {"exp", "exp(g)", "g^", "g^z#1", "g g", "{g}", "g,"};
    for (int i = 0; i < LENGTH(BAD); i++)
        assert_contains(refused(f, "derive %s", BAD[i]), "not a term of this trace");
}

TEST(a_failed_origin_names_the_partner) {
    ok(f, "load sessions/models/claims.spdl");
    assert_contains(ok(f, "verify Plain --claim Plain.r:Origin(i,n) --attacks first"),
                    "has not signalled Running in role i on Eve#1, for anyone");
}

/* Each variable doubles the one before. */
static void load_doubling(Fixture *f, int levels) {
    Text text = text_new(f->arena);
    text_add(
        &text,
        "hashfunction h; const T1; protocol P(a) { role a { fresh x0: Nonce; send_!1(a, a, x0);");
    for (int i = 1; i <= levels; i++)
        text_format(&text, "var x%d: Ticket; match(x%d, h(x%d, x%d));", i, i, i - 1, i - 1);
    text_format(&text, "send_!2(a, a, {T1}x%d); } }", levels);
    load_text(f, text_string(&text));
}

TEST(a_huge_term_is_told_as_a_graph) {
    load_doubling(f, 60);
    ok(f, "walk P");
    const char *const forms[] = {ok(f, "step all"), ok(f, "knows"), ok(f, "derive TT55")};
    for (int i = 0; i < LENGTH(forms); i++) {
        assert_contains(forms[i], "TT55 = h(TT54, TT54)");
        assert_in_range(strlen(forms[i]), 0, 30000);
    }
    assert_contains(forms[2], "as shown elsewhere");
}

TEST(json_spells_terms_out) {
    load_doubling(f, 7);
    assert_lacks(ok(f, "verify --json --claim P.a:Secret(x7)"), "TT1");
    assert_contains(ok(f, "attack"), "where TT1 = ");
}

TEST(a_huge_forgery_is_marked_as_a_graph) {
    Text text = text_new(f->arena);
    text_add(&text, "hashfunction h; macro m0 = n;");
    for (int i = 1; i <= 40; i++)
        text_format(&text, "macro m%d = h(m%d, m%d);", i, i - 1, i - 1);
    text_add(&text,
             "protocol P(a, b) { role a { fresh n: Nonce; send_1(a, b, n, m40, {a, b}sk(a)); }"
             "role b { var n: Nonce; recv_1(a, b, n, m40, {a, b}sk(a)); claim(b, Niagree); } }");
    load_text(f, text_string(&text));
    const char *attack = ok(f, "verify --max-runs 2 --attacks first");
    assert_contains(attack, "«Eve#1»");
    assert_contains(attack, "the first has n#1 where the second has Eve#1");
    assert_in_range(strlen(attack), 0, 30000);
}

RUN_SUITE(CASE(a_huge_forgery_is_marked_as_a_graph), CASE(only_needed_keys_are_named),
          CASE(an_attack_shows_when_keys_are_revealed), CASE(powers_are_drawn_and_read_back),
          CASE(a_failed_origin_names_the_partner), CASE(a_huge_term_is_told_as_a_graph),
          CASE(json_spells_terms_out))
