#include "support/fixture.h"

static const char *between(Fixture *f, const char *a, const char *b) {
    return string_format(f->arena, "protocol P(a, b) { role a { %s } role b { %s } }", a, b);
}

TEST(synch_needs_the_order_and_niagree_does_not) {
    const char *text = between(f, "fresh n: Nonce; send_1(a, b, a); send_2(a, b, {n}k(a, b));",
                               "var n: Nonce; recv_1(a, b, a); recv_2(a, b, {n}k(a, b)); claim(b, "
                               "Niagree); claim(b, Nisynch); claim(b, Synch);");
    assert_string_equal(statuses(f, text, ""), "proved attack attack");
}

TEST(synch_casts_every_role) {
    assert_string_equal(statuses(f,
                                 between(f, "send_1(a, b, a); claim(a, Nisynch); claim(a, Synch);",
                                         "recv_1(a, b, a);"),
                                 ""),
                        "proved attack");
}

TEST(synch_compares_messages_between_other_roles) {
    const char *text =
        "protocol P(a, b, c) { role a { fresh n: Nonce; send_1(a, b, n, {a, b, c}sk(a)); }"
        " role b { var n: Nonce; recv_1(a, b, n, {a, b, c}sk(a)); send_2(b, c, {a, b, c}k(b, c)); }"
        " role c { recv_2(b, c, {a, b, c}k(b, c)); claim(c, Weakagree); claim(c, Synch); } }";
    assert_string_equal(statuses(f, text, ""), "proved attack");
}

TEST(uniqueness_counts_untrusted_runs) {
    const char *text = between(f,
                               "fresh n: Nonce; var m: Nonce; recv_!0(b, a, m); send_1(a, b, n); "
                               "claim(a, SessionUnique, n); claim(a, SessionUnique, m);",
                               "var n: Nonce; recv_1(a, b, n);");
    assert_string_equal(statuses(f, text, ""), "proved attack");
}

TEST(leaks_happen_at_the_end) {
    const char *text = between(f, "fresh c: Nonce; send_1(a, b, {c}k(b, b)); claim(a, Secret, c);",
                               "var c: Nonce; recv_1(a, b, {c}k(b, b));");
    assert_string_equal(statuses(f, text, ""), "proved");
    assert_string_equal(statuses(f, text, "--leak c=reveal"), "attack");
    assert_string_equal(statuses(f, text, "--leak c=partner-knows"), "attack");
    assert_string_equal(
        statuses(f, replaced(f, text, "k(b, b)", "k(a, b)"), "--leak c=partner-knows"), "proved");
}

TEST(links_differ_in_sharing_a_producer) {
    const char *text = "protocol P(a) { role a { fresh c: Nonce; } } protocol Q(a) { role a { "
                       "param d: Nonce; claim(a, WSession, d); } }";
    assert_string_equal(statuses(f, text, "--link P.c:Q.d=IO"), "attack");
    assert_string_equal(statuses(f, text, "--link P.c:Q.d=IO!"), "proved");
}

TEST(consumers_can_share_a_pool) {
    const char *text = "protocol Q(a) { role a { param d: Nonce; claim(a, Secret, d); } } protocol "
                       "R(a) { role a { param d: Nonce; send_!1(a, a, d); } }";
    assert_string_equal(statuses(f, text, "--input Q.d=secret --input R.d=secret"), "proved");
    assert_string_equal(statuses(f, text, "--input Q.d,R.d=secret"), "attack");
}

static const char DEEP[] = "protocol P(a) { role a { fresh s: Nonce; var x: Ticket; recv_!1(a, a, "
                           "x); send_!2(a, a, {x}sk(a));"
                           " recv_!3(a, a, {{{{s}sk(a)}sk(a)}sk(a)}sk(a)); } } "
                           "protocol Q(a) { role a { fresh s: Nonce; recv_!1(a, a, "
                           "{{{a}sk(a)}sk(a)}sk(a)); send_!2(a, a, s); claim(a, Secret, s); } }";

TEST(a_bound_is_never_a_proof) {
    assert_string_equal(statuses(f, DEEP, "--max-runs 3"), "bounded");
    assert_contains(text_string(&f->output), "there IS an attack with 4 runs");
    assert_contains(ok(f, "facts"), "no facts");
    assert_string_equal(statuses(f, DEEP, "--max-runs 4"), "attack");
    assert_string_equal(statuses(f, DEEP, "--max-runs 0"), "attack");
}

TEST(a_proof_does_not_wait_for_an_endless_question_of_vacuity) {
    ok(f, "load tests/search/unsettled.spdl");
    assert_contains(ok(f, "verify --max-runs 0 --claim Endless:Alive"), "proved, but vacuous");
}

TEST(the_shortest_attack_is_reported) {
    statuses(f, DEEP, "--max-runs 9");
    assert_contains(ok(f, "attack"), "run 4");
    assert_lacks(ok(f, "attack"), "run 5");
}

TEST(an_interrupt_stops_the_search_and_keeps_the_store) {
    load_text(f, DEEP);
    ok(f, "assume P");
    atomic_store(&f->interrupt, 1);
    assert_contains(refused(f, "verify"), "interrupted");
    atomic_store(&f->interrupt, 0);
    assert_lacks(ok(f, "facts"), "#2");
    assert_contains(ok(f, "facts"), "#1");
}

static void count_leaf(void *context, const CaseSplit *split) {
    *(int *)context += split->cases - (split->depth > 1);
}

TEST(the_case_tree_can_be_recorded) {
    const Model *model = model_of(f, file_text(f, "sessions/models/nsl-parallel.spdl"));
    const System system = {.members = model->protocols};
    int unvisited = 0;
    const Verdict *verdicts = search_decide(
        f->arena, &system, model->protocols.items[0]->claims,
        &(SearchOptions){
            .max_runs = 5, .skip_vacuity = true, .on_split = count_leaf, .context = &unvisited});
    assert_int_equal(verdicts[1].status, STATUS_PROVED);
    assert_true(verdicts[1].states > 0);
    assert_int_equal(unvisited, 0);
}

/* A second run that has Eve as its server is no instance, and so needs no cast. */
TEST(injectivity_counts_only_runs_that_trust_the_roles_of_earlier_stages) {
    const char *text =
        "hashfunction h; secret Shared; protocol P(a, b, s) { "
        "role a { fresh c: Nonce; var out: Ticket; send_0(a, s, {c, s, b, a}k(a, s)); "
        "recv_1(s, a, {c, s, b, a}sk(s)); match(out, h(a)); } role b { } "
        "role s { var c: Nonce; recv_0(a, s, {c, s, b, a}k(a, s)); send_1(s, a, {c, s, b, "
        "a}sk(s)); } } "
        "protocol Q(a, b) { role a { param d: Ticket; fresh n: Nonce; send_0(a, b, n); "
        "recv_!1(b, a, {n, b, a}Shared); claim(a, Isynch); } "
        "role b { var n: Nonce; recv_0(a, b, n); send_!1(b, a, {n, b, a}Shared); } }";
    const char *status = statuses(f, text, "--chain P.out:Q.d --max-runs 6");
    assert_lacks(status, "undecided");
    assert_lacks(status, "attack");
}

RUN_SUITE(CASE(injectivity_counts_only_runs_that_trust_the_roles_of_earlier_stages),
          CASE(synch_needs_the_order_and_niagree_does_not), CASE(synch_casts_every_role),
          CASE(synch_compares_messages_between_other_roles), CASE(uniqueness_counts_untrusted_runs),
          CASE(leaks_happen_at_the_end), CASE(links_differ_in_sharing_a_producer),
          CASE(consumers_can_share_a_pool), CASE(a_bound_is_never_a_proof),
          CASE(a_proof_does_not_wait_for_an_endless_question_of_vacuity),
          CASE(the_shortest_attack_is_reported),
          CASE(an_interrupt_stops_the_search_and_keeps_the_store),
          CASE(the_case_tree_can_be_recorded))
