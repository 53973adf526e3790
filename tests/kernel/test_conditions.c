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
        for (int i = 1; i < lines.count; i++) {
            if (!string_starts(lines.items[i], REFUSAL)) {
                ok(f, "%s",
                   string_starts(lines.items[i], "load ")
                       ? replaced(f, lines.items[i], "load ", "load sessions/conditions/")
                       : lines.items[i]);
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
    assert_string_equal(independence_fault(f, "", "fresh n: Nonce; send_!1(a, a, sk(n));", ""),
                        "F2");
    assert_string_equal(independence_fault(f, "", "fresh n: Nonce; send_!1(a, a, k(n, a));", ""),
                        "F2");
}

/* If y could hold f, the key y(r) would have the inverse g(r), which Q sends. */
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
    assert_string_equal(
        independence_fault(f, "", "recv_!1(a, a, {a}sk(a));", "send_!1(a, a, {a}sk(a));"),
        "encryptions");
    assert_string_equal(
        independence_fault(f, "", "send_!1(a, a, {a}sk(a));", "match({a}sk(a), a);"),
        "encryptions");
}

TEST(a_clash_shows_terms_places_and_unifier) {
    ok(f, "load tests/cases/unify.spdl");
    const char *text = refused(f, "strong-indep P Q");
    assert_contains(text, "{s, x, i, i}pk(r) in send_P2 of P.i unifies with {u, v, i, r}pk(r) in "
                          "send_Q1 of Q.i, by P.s = Q.u");
    assert_contains(text, "✓ F1");
}

/* An example in sessions/conditions shows one clause of a condition, in one rule. The tests below
 * cover the other clauses and rules, on assumed premises. */
static const char CLAUSES[] =
    "protocol P(a, b) { role a { fresh c, own: Nonce; send_1(a, b, c); recv_2(b, a, c); }"
    " role b { var c: Nonce; recv_1(a, b, c); send_2(b, a, c); } }"
    "protocol Q(a, b) { role a { param d: Nonce; } role b { param d: Nonce; } }"
    "protocol Two(a, b) { role a { param d, e: Nonce; } role b { param d, e: Nonce; } }"
    "protocol Half(a, b) { role a { param d: Nonce; } role b { } }"
    "protocol Named(x, y) { role x { param d: Nonce; } role y { param d: Nonce; } }"
    "protocol Once(a, b) { singular role a { param d: Nonce; } role b { param d: Nonce; } }"
    "protocol Loose(a, b) { role a { param d: Nonce; var t; recv_!1(b, a, t); }"
    " role b { param d: Nonce; } }"
    "protocol @Aid(a, b) { role a { param d: Nonce; } role b { param d: Nonce; } }"
    "protocol Seals(a, b) { role a { fresh c: Nonce; send_!1(a, b, {c}k(a, b)); }"
    " role b { fresh c: Nonce; } }"
    "protocol Talks(a, b) { role a { param d: Nonce; send_1(a, b, d); recv_2(b, a, d); }"
    " role b { param d: Nonce; recv_1(a, b, d); send_2(b, a, d); } }"
    "protocol Other(a, b) { role a { fresh c: Nonce; } role b { fresh c: Nonce; } }";

static void refuses_for(Fixture *f, const char *condition, const char *rule, const char *first,
                        const char *second, const char *sides) {
    new_session(f);
    load_text(f, CLAUSES);
    ok(f, "assume %s", first);
    if (second)
        ok(f, "assume %s", second);
    if (sides)
        ok(f, "assume --indep %s", sides);
    refused(f, "%s", rule);
    assert_string_equal(failed_conditions(f), condition);
}

TEST(each_passing_rule_checks_its_own_row) {
    const char *pass = "session-pass #1 #2 P.c Q.d";
    const char *for_6 = "P --leak c=partner-knows --claim P:Session(c)";
    const char *for_6_prime = "P --claim P:Secret(c),P:Isynch";
    const char *session = "Q --input d=session --claim Q.*@start:Secret(d)";
    const char *trusted = "Q --input d=trusted-session --claim Q.*@start:Secret(d)";
    refuses_for(f, "leak", pass, "P --claim P:Session(c)", session, "P Q");
    refuses_for(f, "leak", "reveal-pass #1 #2 P.c Q.d", for_6, "Q --input d=adversary", "P Q");
    refuses_for(f, "secret-c", pass, "P --claim P:Isynch", trusted, "P Q");
    refuses_for(f, "secret-c", pass, "P --claim P.a:Secret(c),P:Isynch", trusted, "P Q");
    refuses_for(f, "input", "theorem 6 #1 #2 P.c Q.d", for_6, trusted, "P Q");
    refuses_for(f, "input", "theorem 6' #1 #2 P.c Q.d", for_6_prime, session, "P Q");
    refuses_for(f, "input", "secret-pass #1 #2 P.c Q.d", for_6_prime, session, "P Q");
    refuses_for(f, "secret-d", pass, for_6, "Q --input d=session", "P Q");
    refuses_for(f, "secret-d", pass, for_6_prime, "Q --input d=trusted-session", "P Q");
    refuses_for(f, "secret-d", "secret-pass #1 #2 P.c Q.d", for_6_prime, "Q --input d=secret",
                "P Q");
    refuses_for(f, "c-origin", "session-pass #1 #2 Talks.d Q.d",
                "Talks --input d=secret --leak d=partner-knows --claim Talks:Session(d)", session,
                "Talks Q");
    refuses_for(
        f, "one-each", "session-pass #1 #2 P.c Q.d,Talks.d", for_6,
        "Q Talks --input Q.d,Talks.d=session --claim Q.*@start:Secret(d),Talks.*@start:Secret(d)",
        "P Q,Talks");
    refuses_for(f, "claim-terms", "reveal-pass #1 #2 Seals.c Q.d", "Seals --leak c=reveal",
                "Q --input d=adversary --claim Q.a:Secret({d}k(a,b))", "Seals Q");
}

TEST(both_ends_of_a_link_must_fit) {
    const char *leaks = "P --leak c=reveal --leak own=reveal";
    refuses_for(f, "linkable", "reveal-pass #1 #2 P.own Q.d", leaks, "Q --input d=adversary",
                "P Q");
    refuses_for(f, "linkable", "reveal-pass #1 #2 P.c Half.d", leaks, "Half --input d=adversary",
                "P Half");
    refuses_for(f, "linkable", "reveal-pass #1 #2 P.c Named.d", leaks, "Named --input d=adversary",
                "P Named");
}

TEST(every_rule_that_needs_the_fragment_checks_it) {
    const char *leaks = "P --leak c=reveal";
    refuses_for(f, "F1", "parallel #1 --input d=secret", "P", NULL, "P Loose");
    refuses_for(f, "F5", "parallel #1 --input d=secret", "P", NULL, "P Once");
    refuses_for(f, "F1", "reveal-pass #1 #2 P.c Loose.d", leaks, "Loose --input d=adversary",
                "P Loose");
    refuses_for(f, "F4", "reveal-pass #1 #2 P.c Two.d", leaks, "Two --input d=adversary", "P Two");
    refuses_for(f, "independent", "reveal-pass #3 #1 #2 P.c Q.d", leaks, "Q --input d=adversary",
                "P Two");
    assert_string_equal(independence_fault(f, "", "send_!1(a, a, sk(a));", ""), "F2");
    assert_string_equal(independence_fault(f, "secret s;", "send_!1(a, a, s);", ""), "F2");
}

TEST(chaining_needs_one_unique_link_between_plain_roles) {
    refuses_for(f, "chain-link", "chain #1", "P Q --link P.c:Q.d=IO", NULL, NULL);
    refuses_for(f, "chain-link", "chain #1", "P Other Q --link P.c,Other.c:Q.d=IO!", NULL, NULL);
    refuses_for(f, "chain-alone", "chain #1 P.c Two.d",
                "P Other Two --link P.c:Two.d=IO! --link Other.c:Two.e=IO!", NULL, NULL);
    refuses_for(f, "chain-plain", "chain #1", "P Once --link P.c:Once.d=IO!", NULL, NULL);
    refuses_for(f, "chain-plain", "chain #1", "P @Aid --link P.c:@Aid.d=IO!", NULL, NULL);
}

TEST(theorem_7_needs_agreement_no_later_than_synch) {
    refuses_for(f, "7-agree-d", "chain #1",
                "P Talks --link P.c:Talks.d=IO! --claim "
                "P:Isynch,P:DataAgree(c),Talks.b@1:Synch,Talks.b:DataAgree(d)",
                NULL, NULL);
}

TEST(structural_rules_widen_no_leak_and_change_no_partner) {
    refuses_for(f, "narrower", "narrow #1 --leak c=reveal", "P --leak c=partner-knows", NULL, NULL);
    refuses_for(f, "entailed", "subset #1 P.a:Alive(b)", "P --claim P.a:Alive(a)", NULL, NULL);
}

TEST(every_theorem_refuses_a_compromise_in_any_premise) {
    static const char *const RULES[] = {"reveal-pass #1 #2 P.c Q.d", "secret-pass #1 #2 P.c Q.d",
                                        "theorem 6 #1 #2 P.c Q.d", "theorem 6' #1 #2 P.c Q.d"};
    for (int i = 0; i < LENGTH(RULES); i++) {
        refuses_for(f, "no-compromise", RULES[i], "P --compromise actor", "Q", "P Q");
        refuses_for(f, "no-compromise", RULES[i], "P", "Q --compromise after-synch", "P Q");
    }
    refuses_for(f, "no-compromise", "parallel #1", "P --compromise after", NULL, "P Other");
    refuses_for(f, "no-compromise", "chain #1", "P Q --link P.c:Q.d=IO! --compromise after", NULL,
                NULL);
    assert_contains(text_string(&f->output), "`frame`");
}

TEST(every_theorem_refuses_an_expfunction) {
    static const char *const RULES[] = {"strong-indep P Q", "assume --indep P Q", "chain #1"};
    load_text(f, string_format(f->arena, "expfunction exp; %s", CLAUSES));
    ok(f, "assume P Q --link P.c:Q.d=IO!");
    for (int i = 0; i < LENGTH(RULES); i++) {
        assert_contains(refused(f, "%s", RULES[i]), "`frame`");
        assert_string_equal(failed_conditions(f), "no-powers");
    }
}

TEST(a_compromise_narrows_to_its_subsets_only) {
    new_session(f);
    load_text(f, CLAUSES);
    for (Compromise from = 0; from <= COMPROMISE_ALL; from++)
        for (Compromise to = 0; compromise_text(from) && to <= COMPROMISE_ALL; to++) {
            if (!compromise_text(to))
                continue;
            ok(f, "assume P --compromise %s", compromise_text(from));
            const long number = f->reply.values[0]->number;
            const bool narrows = try_line(f, string_format(f->arena, "narrow #%ld --compromise %s",
                                                           number, compromise_text(to)));
            assert_int_equal(narrows, (from | to) == from);
            if (narrows)
                assert_int_equal(fact_judgment(f->reply.values[0]->fact)->system.compromise, to);
        }
    refuses_for(f, "same-system", "join #1 #2", "P --compromise actor", "P", NULL);
}

RUN_SUITE(CASE(every_theorem_refuses_a_compromise_in_any_premise),
          CASE(every_theorem_refuses_an_expfunction),
          CASE(a_compromise_narrows_to_its_subsets_only),
          CASE(each_passing_rule_checks_its_own_row), CASE(both_ends_of_a_link_must_fit),
          CASE(every_rule_that_needs_the_fragment_checks_it),
          CASE(chaining_needs_one_unique_link_between_plain_roles),
          CASE(theorem_7_needs_agreement_no_later_than_synch),
          CASE(structural_rules_widen_no_leak_and_change_no_partner),
          CASE(each_condition_can_fail_alone), CASE(the_fragment_in_detail),
          CASE(no_variable_holds_half_of_a_key_pair), CASE(clashes_in_detail),
          CASE(a_clash_shows_terms_places_and_unifier))
