#include "support/fixture.h"

TEST(an_error_changes_nothing) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "verify P");
    const char *before = ok(f, "facts");
    const char *const mistakes[] = {"verfy",
                                    "verify X",
                                    "verify P --inptu d=secret",
                                    "verify Q --input d=sekret",
                                    "verify Q --input",
                                    "chain #9",
                                    "chain #1",
                                    "join #1",
                                    "claim P.ms Secret nope",
                                    "claim P.ms Secret c --at start",
                                    "load missing.spdl",
                                    "show \"P",
                                    "theorem 12",
                                    "undo 7",
                                    "set max-runs many",
                                    "verify P Q --chain P.c:Q.d --timeout x",
                                    "lua catena.verify('P'); error('late')",
                                    "attack p1"};
    for (int i = 0; i < LENGTH(mistakes); i++) {
        refused(f, "%s", mistakes[i]);
        assert_string_equal(ok(f, "facts"), before);
    }
    assert_lacks(ok(f, "show"), "P·Q");
}

TEST(mistakes_get_a_guess) {
    ok(f, "load sessions/models/wimax.spdl");
    assert_contains(refused(f, "verfy"), "did you mean `verify`?");
    assert_contains(refused(f, "verify --inptu x"), "did you mean `--input`?");
    assert_contains(refused(f, "verify Q --input d=sesion"), "did you mean `session`?");
    assert_contains(refused(f, "claim P secret c"), "did you mean `Secret`?");
}

TEST(undo_takes_back_one_command) {
    ok(f, "run sessions/wimax.session");
    ok(f, "claim P Alive");
    ok(f, "facts");
    ok(f, "undo");
    assert_lacks(ok(f, "show P"), "Alive");
    assert_contains(ok(f, "facts"), "#10");
    ok(f, "undo");
    assert_contains(ok(f, "show"), "Nothing is loaded");
    refused(f, "undo");
}

TEST(adding_a_claim_keeps_old_facts_usable) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "verify P");
    assert_contains(ok(f, "claim P.ms Secret c"), "p2");
    ok(f, "claim P.ms Secret c --at recv_P2 --as early");
    ok(f, "verify P --claim early");
    assert_contains(ok(f, "join #1 #2"), "early");
}

TEST(a_missing_independence_is_one_condition_among_all) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "verify P");
    ok(f, "verify Q --input d=trusted-session");
    const char *text = refused(f, "session-pass #1 #2 P.c Q.d");
    assert_string_equal(failed_conditions(f), "independent secret-d");
    assert_contains(text, "Theorem 6′ does not apply");
    assert_contains(text, "✓ P.c is fresh in a role");
    assert_contains(text, "lacks it in Q.ms and Q.bs");
}

TEST(likely_surprises_get_a_warning) {
    const char *model = file_text(f, "sessions/models/note.spdl");
    load_text(f, model);
    assert_contains(ok(f, "verify"), "Note.d may hold any value");
    assert_lacks(ok(f, "verify --chain Exchange.c:Note.d --unbounded"), "warning");
    temporary_file(f, "model.spdl", "// edited");
    assert_contains(ok(f, "verify Exchange"), "has changed since it was loaded");
    assert_contains(refused(f, "parallel 1"), "as #1");
}

static const char *completions(Fixture *f, const char *line) {
    bool files = false;
    const char *words = string_join(f->arena, session_complete(f->session, line, &files), " ");
    return files ? "(files)" : words;
}

TEST(completion_follows_the_table) {
    ok(f, "run sessions/wimax.session");
    assert_string_equal(completions(f, "str"), "strong-indep");
    assert_string_equal(completions(f, "verify P"), "P P*Q P*Q*R");
    assert_string_equal(completions(f, "strong-indep P,R"), "P,R");
    assert_string_equal(completions(f, "attack r"), "r1 r2 r3 r4 r5 r6");
    assert_string_equal(completions(f, "why #1"), "#1 #10");
    assert_string_equal(completions(f, "verify Q --inp"), "--input");
    assert_string_equal(completions(f, "verify Q --input Q.d=se"), "Q.d=secret Q.d=session");
    assert_string_equal(completions(f, "claim P.m"), "P.ms");
    assert_string_equal(completions(f, "verify --input "), "Q.d= R.d=");
    assert_string_equal(completions(f, "goal --chain P.c"), "P.c:");
    assert_string_equal(completions(f, "load x"), "(files)");
}

TEST(every_command_has_help) {
    ok(f, "help");
    Strings names = {0};
    EACH (i, f->reply.values[0]->fields)
        PUSH(f->arena, names,
             string_copy(f->arena, f->reply.values[0]->fields.items[i].value->string));
    assert_true(names.count > 25);
    EACH (i, names) {
        const char *help = ok(f, "help %s", names.items[i]);
        assert_contains(help, names.items[i]);
        if (!string_equal(names.items[i], "lua"))
            assert_string_equal(ok(f, "%s --help", names.items[i]), help);
    }
}

TEST(a_transcript_fails_with_its_step) {
    const char *path = temporary_file(f, "t.session",
                                      "load catena:sessions/models/wimax-printed.spdl\r\nverify "
                                      "\\\r\n  P\r\nexpect proved p2\r\n");
    assert_contains(refused(f, "run \"%s\"", path),
                    "t.session:4: step 3 does not hold: expect proved p2\nexpected proved p2, but "
                    "p2 is attack");
}

TEST(a_line_that_belongs_elsewhere_is_told_where) {
    assert_contains(refused(f, "prove --chain P.c:Q.d"), "`auto`");
    assert_contains(refused(f, "catena verify m.spdl"), "leave that word out");
    assert_contains(refused(f, "catena.facts()"), "put `lua` before");
    assert_contains(refused(f, "A -> B: n;"), "`edit FILE.spdl`");
    assert_contains(refused(f, "chart P*Q"), "`compose P.c Q.d`");
}

TEST(an_expected_result_is_about_its_own_protocol) {
    load_text(f, "protocol P(i, r) { i: fresh n: Nonce; i -> r: {n}pk(r); claim_p(i, Secret, n); }"
                 "protocol Q(i, r) { i: fresh n: Nonce; i -> r: n; claim_q(i, Secret, n); }");
    ok(f, "verify");
    ok(f, "expect result proved P Q --claim p");
    ok(f, "expect result attack P Q --claim q");
    refused(f, "expect result proved P Q --claim q");
    refused(f, "expect result attack P Q --claim p");
}

TEST(an_attack_on_a_mended_model_is_not_drawn) {
    const char *model =
        "protocol P(i, r) { i: fresh n: Nonce; i -> r: {n}sk(i); claim_p(i, Secret, n); }";
    load_text(f, model);
    ok(f, "verify");
    load_text(f, replaced(f, model, "sk(i)", "pk(r)"));
    assert_contains(ok(f, "attack p"), "Attack on p");
    ok(f, "verify");
    assert_contains(refused(f, "attack p"), "it is proved");
}

RUN_SUITE(CASE(a_line_that_belongs_elsewhere_is_told_where), CASE(an_error_changes_nothing),
          CASE(mistakes_get_a_guess), CASE(undo_takes_back_one_command),
          CASE(adding_a_claim_keeps_old_facts_usable),
          CASE(a_missing_independence_is_one_condition_among_all),
          CASE(likely_surprises_get_a_warning), CASE(completion_follows_the_table),
          CASE(every_command_has_help), CASE(a_transcript_fails_with_its_step),
          CASE(an_expected_result_is_about_its_own_protocol),
          CASE(an_attack_on_a_mended_model_is_not_drawn))
