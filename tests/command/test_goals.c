#include "support/fixture.h"

static void state_wimax(Fixture *f) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "goal --chain P.c:Q.d --chain P.c:R.d");
}

TEST(wimax_from_the_goal) {
    state_wimax(f);
    const char *const steps[] = {"chain", "theorem 6'", "strong-indep", "theorem 7",
                                 "session-pass P.c Q.d --by 6'"};
    for (int i = 0; i < LENGTH(steps); i++)
        ok(f, "%s", steps[i]);
    assert_contains(refused(f, "qed"), "4 goals are still open");
    assert_contains(ok(f, "facts"), "no facts");
    ok(f, "focus 3");
    assert_contains(ok(f, "goals"), "Secret d at the start of Q.ms");
    ok(f, "discharge --all");
    assert_contains(ok(f, "qed"), "sat({P·Q·R}, {p1, p2, p3, … 12 more, r6})  proved");
    assert_contains(ok(f, "why"), "Theorem 6′");
    ok(f, "crosscheck --max-runs 3");
}

TEST(a_tactic_adds_the_leak_and_a_wrong_route_shows_its_attack) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "goal P Q --link P.c:Q.d=IO!");
    assert_contains(ok(f, "session-pass"), "partner-knows(P.c)");
    ok(f, "discharge");
    assert_contains(refused(f, "discharge"), "c#2 leaks");
    ok(f, "expect goals 2");
    ok(f, "undo 2");
    ok(f, "auto");
    assert_contains(ok(f, "qed"), "IO!(P.c → Q.d))  proved");
}

TEST(a_tactic_checks_its_side_conditions_at_once) {
    ok(f, "load sessions/models/nsl-unchained.spdl");
    ok(f, "goal --chain P.nr:Q.d");
    refused(f, "chain");
    assert_string_equal(failed_conditions(f), "7-carried-d");
    const char *hint = ok(f, "hint");
    assert_contains(hint, "✗ chain");
    assert_contains(hint, "Q.d is carried for");
    assert_contains(hint, "the goal has no link");
}

TEST(discharge_uses_the_store_first) {
    ok(f, "load sessions/models/nsl-parallel.spdl");
    ok(f, "verify P --claim p1,p2");
    ok(f, "verify P --claim P:Session(nr)");
    ok(f, "assume Q");
    ok(f, "goal");
    ok(f, "parallel");
    ok(f, "discharge");
    assert_contains(ok(f, "hint"), "✓ discharge, from the store");
    assert_contains(ok(f, "discharge"), "By #1, #2.");
    refused(f, "discharge #1");
    ok(f, "discharge");
    assert_contains(ok(f, "qed"), "assumed");
}

TEST(structural_rules_work_backward) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "goal Q --input d=session --claim q2,Q.ms:Niagree");
    assert_contains(ok(f, "narrow --input d=trusted-session"), "trusted-session");
    refused(f, "narrow --input d=adversary");
    ok(f, "join q2");
    assert_contains(ok(f, "split"), "Secret d, SessionUnique d and DataAgree d at the end of Q.ms");
    ok(f, "focus 2");
    refused(f, "subset q2");
    ok(f, "subset q1");
    ok(f, "discharge --all");
    assert_contains(ok(f, "qed"), "session(Q.d))  proved");
}

TEST(tactics_combine_in_lua) {
    state_wimax(f);
    ok(f, "lua catena.try(catena.seq('chain', 'parallel'))()");
    assert_contains(ok(f, "goals"), "{P·Q·R}");
    assert_contains(refused(f, "lua catena.orelse('chain', discharge)"), "tactic 2 is nil");
    assert_contains(refused(f, "lua catena.try(function() nonsense() end)()"), "nonsense");
    assert_contains(refused(f, "lua catena.orelse('parallel', 'strong-indep')()"),
                    "no alternative applies");
    ok(f, "lua catena.register{name = 'unroll', summary = 'Take a chain apart.', usage = '[P]', "
          "completes = {'protocols'},"
          " run = catena.rep(catena.orelse('strong-indep', catena.seq('chain', \"session-pass --by "
          "6'\"), 'discharge'))}");
    assert_contains(ok(f, "help"), "Take a chain apart.");
    bool files = false;
    assert_string_equal(session_complete(f->session, "unr", &files).items[0], "unroll");
    assert_string_equal(session_complete(f->session, "unroll R", &files).items[0], "R");
    ok(f, "unroll");
    ok(f, "expect goals 0");
    ok(f, "undo");
    ok(f, "expect goals 1");
    refused(f, "lua catena.register{name = 'qed', run = 'chain'}");
}

TEST(crosscheck_finds_a_false_assumption) {
    ok(f, "load tests/cases/unify.spdl");
    ok(f, "assume");
    assert_contains(refused(f, "crosscheck #1"), "the fact is false");
}

RUN_SUITE(CASE(wimax_from_the_goal),
          CASE(a_tactic_adds_the_leak_and_a_wrong_route_shows_its_attack),
          CASE(a_tactic_checks_its_side_conditions_at_once), CASE(discharge_uses_the_store_first),
          CASE(structural_rules_work_backward), CASE(tactics_combine_in_lua),
          CASE(crosscheck_finds_a_false_assumption))
