#include "support/fixture.h"

static void load_parts(Fixture *f) {
    ok(f, "load sessions/conditions/parts.spdl");
}

TEST(parallel_cites_by_kind) {
    ok(f, "load sessions/models/nsl-parallel.spdl");
    ok(f, "verify P");
    ok(f, "theorem 1 P Q");
    assert_contains(ok(f, "theorem 2 #1"),
                    "sat({P, Q}, {p1, p3, p2, p4})  proved  [Theorem 2, Theorem 5]");
    assert_contains(ok(f, "drop #3 Q"), "sat({P}, {p1, p3, p2, p4})");
}

TEST(theorems_3_and_4_take_several_producers_and_consumers) {
    load_parts(f);
    ok(f, "verify Relays RelaysToo --input Relays.c,RelaysToo.c=secret --claim "
          "Relays:Secret(c),RelaysToo:Secret(c)");
    ok(f, "verify Holds HoldsOnce --input Holds.d,HoldsOnce.d=secret");
    ok(f, "strong-indep Relays,RelaysToo Holds,HoldsOnce");
    assert_contains(ok(f, "theorem 4 #1 #2 Relays.c,RelaysToo.c Holds.d,HoldsOnce.d"),
                    "IO(Relays.c, RelaysToo.c → HoldsOnce.d)");
    refused(f, "secret-pass #1 #2 Relays.c Holds.d");
    assert_contains(failed_conditions(f), "input");
    ok(f, "verify Relays RelaysToo --input Relays.c,RelaysToo.c=secret --leak Relays.c=reveal "
          "--claim Relays:Alive");
    ok(f, "verify Holds HoldsOnce --input Holds.d,HoldsOnce.d=adversary --claim none");
    assert_contains(ok(f, "theorem 3 #5 #6 Relays.c Holds.d,HoldsOnce.d"),
                    "reveal(Relays.c), IO(Relays.c → Holds.d), IO(Relays.c → HoldsOnce.d))  proved "
                    " [Theorem 3, extension]");
}

TEST(each_chaining_theorem_carries_its_own_claims) {
    load_parts(f);
    ok(f, "verify Handshake Confirms --link Handshake.c:Confirms.d=IO! --claim "
          "y,Handshake:Isynch,Handshake:DataAgree(c),Confirms.r:Session(d),Confirms.r:WSession(d),"
          "Confirms.i:Secret(d),Confirms.i:SessionUnique(x),Confirms.r:Niagree,Confirms.r:Alive");
    const char *const carried[][2] = {{"theorem 7", "r:Isynch"},
                                      {"theorem 8", "i:Secret(c)"},
                                      {"theorem 9", "i:SessionUnique(x)"},
                                      {"corollary 2", "r:Session(c)"}};
    for (int i = 0; i < LENGTH(carried); i++) {
        assert_contains(ok(f, "%s #1", carried[i][0]), "Not carried: Niagree");
        for (int j = 0; j < LENGTH(carried); j++) {
            ok(f, "holds #%d Handshake*Confirms.%s", i + 2, carried[j][1]);
            assert_int_equal(f->reply.values[0]->number, i == j);
        }
    }
    ok(f, "chain #1");
    ok(f, "expect #6 proved Handshake*Confirms.r:Alive Handshake*Confirms.r:Nisynch");
}

TEST(claims_split_merge_weaken_and_move) {
    load_parts(f);
    ok(f, "verify Handshake --claim "
          "Handshake.r:Session(c),Handshake.r:Isynch,Handshake.i@start:Secret(c),Handshake.i@recv_"
          "2:Synch");
    ok(f, "split #1");
    assert_contains(ok(f, "show #2"), "SessionUnique c at the end of Handshake.r");
    assert_contains(ok(f, "merge #2"), "[merge]");
    assert_contains(ok(f, "show #3"), "Session c at the end");
    assert_contains(ok(f, "weaken #1 Handshake.r:Isynch Niagree"),
                    "Niagree at the end of Handshake.r");
    refused(f, "weaken #4 Isynch");
    assert_contains(ok(f, "later #1 Handshake.i@start:Secret(c) --at send_1"),
                    "Secret c after send_1 of Handshake.i");
    refused(f, "later #1 Handshake.i@recv_2:Synch");
    refused(f, "later #1 Handshake.r:Secret(c) --at recv_1");
    ok(f, "join #4 #5");
    ok(f, "expect #6 proved Handshake.r:Niagree Handshake.i:Secret(c)");
}

/* Synch does not give Nisynch outright: here Synch holds and Nisynch does not. */
TEST(synch_gives_nisynch_only_if_it_compares_as_much) {
    const char *text =
        "protocol P(a, b) { role a { var n: Nonce; recv_1(b, a, n); send_!2(a, b, {a, b}sk(a)); }"
        " role b { fresh n: Nonce; send_1(b, a, n); recv_!2(a, b, {a, b}sk(a)); claim_s(b, Synch); "
        "claim_n(b, Nisynch); } }";
    assert_string_equal(statuses(f, text, ""), "proved attack");
    refused(f, "weaken #1 Nisynch");
    assert_string_equal(failed_conditions(f), "entailed");
}

TEST(restrictions_narrow_one_way) {
    load_parts(f);
    ok(f, "assume Makes Holds Publishes --link Makes.c:Holds.d=IO --leak Makes.s=reveal");
    const char *const steps[] = {
        "--input Publishes.d=secret",   "--input Publishes.d=trusted-session",
        "--input Publishes.d=session",  "--link Makes.c:Holds.d=IO!",
        "--leak Makes.s=partner-knows", "--leak Makes.s=none"};
    for (int i = 0; i < LENGTH(steps); i++)
        ok(f, "narrow #%d %s", i + 1, steps[i]);
    const char *const wider[] = {"--input Publishes.d=secret", "--input Publishes.d=adversary",
                                 "--link Makes.c:Holds.d=IO",  "--leak Makes.s=partner-knows",
                                 "--input Holds.d=session",    "--exactly",
                                 "--link Makes.s:Holds.d=IO!"};
    for (int i = 0; i < LENGTH(wider); i++) {
        refused(f, "narrow #7 %s", wider[i]);
        assert_string_equal(failed_conditions(f), "narrower");
    }
}

TEST(the_grade_is_the_weakest) {
    ok(f, "load sessions/models/nsl-parallel.spdl");
    ok(f, "verify P");
    ok(f, "assume --indep P Q");
    assert_contains(ok(f, "parallel #2 #1"), "assumed, not a proof");
    ok(f, "load tests/search/unsettled.spdl");
    assert_contains(ok(f, "verify --max-runs 2"),
                    "#4 sat({Endless, @steps}, {s})  bounded (2 runs), not a proof");
    assert_contains(ok(f, "subset #4 s"), "bounded (2 runs)");
    refused(f, "assume --claim Endless:Reachable");
}

TEST(a_question_or_an_attack_beyond_the_bound_makes_no_fact) {
    load_text(f, "secret s; protocol P(a) { role a { recv_!1(a, a, s); claim(a, Reachable); } }");
    assert_contains(ok(f, "verify"), "unreachable");
    ok(f, "load tests/search/obligations.spdl");
    const char *result = ok(f, "verify Leaks --max-runs 5 --json");
    assert_contains(result, "\"status\":\"bounded\"");
    assert_contains(ok(f, "attack l"), "run 7");
    assert_contains(ok(f, "facts"), "no facts");
}

TEST(a_fact_is_about_what_was_loaded_then) {
    const char *text = file_text(f, "sessions/models/nsl-parallel.spdl");
    load_text(f, text);
    ok(f, "verify P");
    ok(f, "strong-indep P Q");
    load_text(f, text);
    ok(f, "verify P");
    ok(f, "join #1 #3");
    load_text(f, replaced(f, text, "{First, nr}pk(r)", "{First, nr, i}pk(r)"));
    ok(f, "verify P");
    refused(f, "join #1 #5");
    refused(f, "parallel #2 #5");
    assert_contains(failed_conditions(f), "independent");
    ok(f, "parallel #2 #1");
    load_text(f, "compromised sk; protocol R(i) { role i { } }");
    assert_contains(refused(f, "strong-indep P R"), "load their files together");
}

RUN_SUITE(CASE(parallel_cites_by_kind), CASE(theorems_3_and_4_take_several_producers_and_consumers),
          CASE(each_chaining_theorem_carries_its_own_claims),
          CASE(claims_split_merge_weaken_and_move),
          CASE(synch_gives_nisynch_only_if_it_compares_as_much), CASE(restrictions_narrow_one_way),
          CASE(the_grade_is_the_weakest),
          CASE(a_question_or_an_attack_beyond_the_bound_makes_no_fact),
          CASE(a_fact_is_about_what_was_loaded_then))
