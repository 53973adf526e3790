/* sessions/conditions has an example for each side condition, in which it alone fails. */
#include "support/fixture.h"

static const char REFUSAL[] = "expect refusal ";

TEST(each_condition_can_fail_alone) {
    for (int condition = 0; condition < CONDITION_COUNT; condition++) {
        const char *name = condition_name((SideCondition)condition);
        const Strings lines = string_split(
            f->arena, file_text(f, string_format(f->arena, "sessions/conditions/%s.session", name)),
            '\n');
        int refusals = 0;
        new_session(f);
        ok(f, "load sessions/conditions/parts.spdl");
        for (int i = 1; i < lines.count; i++) {
            if (!string_starts(lines.items[i], REFUSAL)) {
                ok(f, "%s", string_starts(lines.items[i], "load") ? "" : lines.items[i]);
                continue;
            }
            refused(f, "%s", lines.items[i] + strlen(REFUSAL));
            assert_string_equal(failed_conditions(f), name);
            refusals++;
        }
        assert_int_equal(refusals, 1);
    }
}

static const char *independence_fault(Fixture *f, const char *declarations, const char *p,
                                      const char *q) {
    load_text(f, string_format(f->arena,
                               "%s protocol P(a) { role a { %s } } protocol Q(a) { role a { %s } }",
                               declarations, p, q));
    try_line(f, "strong-indep P Q");
    return failed_conditions(f);
}

TEST(the_fragment_in_detail) {
    assert_string_equal(independence_fault(f, "option \"--match=1\";", "", ""), "F1");
    assert_string_equal(independence_fault(f, "", "var g: Function; recv_!1(a, a, g);", ""), "F1");
    assert_string_equal(independence_fault(f, "", "param p;", ""), "F1");
    assert_string_equal(independence_fault(f, "", "send_!1(a, a, {k(a, a)}pk(a));", ""), "F2");
    assert_string_equal(independence_fault(f, "secret g: Function;", "send_!1(a, a, g(a));", ""),
                        "F2");
    assert_string_equal(independence_fault(f, "secret s; compromised {s}sk(Eve);", "", ""), "F2");
    assert_string_equal(independence_fault(f, "", "var x: Nonce; fresh n: Nonce; match(x, n);", ""),
                        "F3");
    assert_string_equal(independence_fault(f, "", "var x: Nonce; recv_!1(a, a, {a}x);", ""), "F3");
}

/* F1 in its first form lets y hold f, so that the key y(r) has the inverse g(r), which Q sends. */
TEST(no_variable_holds_half_of_a_key_pair) {
    assert_string_equal(
        statuses(
            f,
            "const f: Nonce; secret g: Data; inversekeyfunctions(f, g);"
            "protocol P(i) { role i { var y: Nonce; fresh s: Nonce; send_!1(i, i, {f}k(i, i)); "
            "recv_!2(i, i, {y}k(i, i)); send_!3(i, i, {s, s}y(i)); claim(i, Secret, s); } }"
            "protocol Q(i) { role i { send_!1(i, i, g(i)); } }",
            "P"),
        "proved");
    assert_contains(ok(f, "verify"), "attack");
    refused(f, "strong-indep P Q");
    assert_string_equal(failed_conditions(f), "F1");
}

TEST(clashes_in_detail) {
    const char *hashed = "fresh n: Nonce; send_!1(a, a, {a}h(n));";
    assert_string_equal(independence_fault(f, "hashfunction h;", hashed,
                                           "fresh n: Nonce; send_!1(a, a, {n, n}h(n));"),
                        "");
    assert_string_equal(independence_fault(f, "hashfunction h;", "send_!1(a, a, h(a), pk(a));",
                                           "send_!1(a, a, h(a), {a}pk(a));"),
                        "");
    assert_string_equal(
        independence_fault(f, "const g: Function;", "send_!1(a, a, g(a));", "recv_!1(a, a, g(a));"),
        "encryptions");
    assert_string_equal(
        independence_fault(f, "", "recv_!1(a, a, {a}sk(a));", "recv_!1(a, a, {a}sk(a));"), "");
    assert_string_equal(
        independence_fault(f, "", "send_!1(a, a, {a}sk(a));", "claim(a, Secret, {a}sk(a));"),
        "encryptions");
    assert_string_equal(
        independence_fault(f, "hashfunction g; secret function u; inversekeyfunctions(g, u);",
                           "fresh n: Nonce; send_!1(a, a, {a}g(n));",
                           "fresh n: Nonce; send_!1(a, a, u(n));"),
        "one-way");
}

TEST(a_clash_shows_terms_places_and_unifier) {
    ok(f, "load tests/cases/unify.spdl");
    const char *text = refused(f, "strong-indep P Q");
    assert_contains(text, "{s, x, i, i}pk(r) in send_P2 of P.i unifies with {u, v, i, r}pk(r) in "
                          "send_Q1 of Q.i, by P.s = Q.u");
    assert_contains(text, "✓ F1");
}

RUN_SUITE(CASE(each_condition_can_fail_alone), CASE(the_fragment_in_detail),
          CASE(no_variable_holds_half_of_a_key_pair), CASE(clashes_in_detail),
          CASE(a_clash_shows_terms_places_and_unifier))
