#include "support/fixture.h"

static const char *state_of(Fixture *f) {
    return string_format(f->arena, "%s%s%s", ok(f, "facts"), ok(f, "goals"), ok(f, "show"));
}

static const char *save_and_reopen(Fixture *f) {
    const char *path = temporary_path(f, "work.session");
    const char *before = state_of(f);
    ok(f, "save \"%s\"", path);
    new_session(f);
    ok(f, "load \"%s\"", path);
    assert_string_equal(state_of(f), before);
    return path;
}

TEST(every_kind_of_step_is_saved) {
    const char *const scripts[] = {"lua/proofs/nsl.lua", "lua/proofs/wimax-named.lua",
                                   "tests/release/format-1.session"};
    for (int i = 0; i < LENGTH(scripts); i++) {
        new_session(f);
        ok(f, "run %s", scripts[i]);
        save_and_reopen(f);
    }
}

TEST(format_1_opens_whole) {
    ok(f, "load tests/release/format-1.session");
    assert_contains(ok(f, "facts"), "assumed");
    assert_contains(ok(f, "attack"), "Attack on");
    ok(f, "expect goals 2");
    ok(f, "discharge --all");
    assert_contains(ok(f, "qed"), "sat({P·Q}");
}

TEST(a_session_opens_after_other_work) {
    ok(f, "load tests/cases/replay.spdl");
    ok(f, "verify");
    ok(f, "load sessions/wimax.session");
    assert_contains(ok(f, "show #11"), "WSession e2");
}

TEST(a_changed_model_names_the_first_step_that_fails) {
    const char *model = file_text(f, "sessions/models/wimax.spdl");
    load_text(f, model);
    ok(f, "verify R --input d=session");
    ok(f, "auto --chain P.c:Q.d --chain P.c:R.d");
    const char *path = save_and_reopen(f);
    assert_contains(file_text(f, path), "\nload model.spdl\n");
    temporary_file(f, "model.spdl", replaced(f, model, "{bsrand, bs}sk(ms)", "{bsrand}sk(ms)"));
    new_session(f);
    const char *error = refused(f, "load \"%s\"", path);
    assert_contains(error, "does not hold: verify P ");
    assert_contains(error, "Attack on");
    assert_contains(ok(f, "facts"), "no facts");
    assert_contains(ok(f, "load \"%s\" --partial", path), "Only part of the file");
    assert_contains(ok(f, "facts"), "#1 sat({R}");
}

TEST(a_model_that_was_edited_meanwhile_is_kept_in_the_file) {
    const char *model = file_text(f, "sessions/models/nsl-parallel.spdl");
    load_text(f, model);
    ok(f, "verify P");
    load_text(f, replaced(f, model, "{First, ni, nr, r}", "{First, ni, nr}"));
    ok(f, "verify P");
    ok(f, "subset #1 p2");
    assert_contains(file_text(f, save_and_reopen(f)), "--text=");
}

TEST(an_edited_file_smuggles_nothing_in) {
    load_text(f, file_text(f, "sessions/models/wimax-printed.spdl"));
    ok(f, "verify P --claim p1");
    const char *text = file_text(f, save_and_reopen(f));
    const char *const edits[][3] = {{"P.p1", "P.p2", "Attack on p2"},
                                    {"catena-session 1", "catena-session 2", "newer Catena"},
                                    {"expect goals 0\n", "", "cut short"},
                                    {"expect goals 0", "subset #1 p2", "does not apply"}};
    for (int i = 0; i < LENGTH(edits); i++) {
        new_session(f);
        assert_contains(refused(f, "load \"%s\"",
                                temporary_file(f, "edited.session",
                                               replaced(f, text, edits[i][0], edits[i][1]))),
                        edits[i][2]);
    }
}

TEST(writing_never_hits_a_model_or_a_foreign_file) {
    load_text(f, file_text(f, "sessions/models/nsl-parallel.spdl"));
    assert_contains(refused(f, "export P \"%s\"", temporary_path(f, "model.spdl")),
                    "is a loaded model");
    assert_contains(refused(f, "save \"%s\"", temporary_path(f, ".bashrc")),
                    "must end in .session");
    assert_contains(refused(f, "save /nonexistent/a.session"), "cannot write");
    ok(f, "verify");
    const char *const writers[][2] = {{"show --model", "a.spdl"}, {"export P", "b.spdl"},
                                      {"script", "a.lua"},        {"save", "a.session"},
                                      {"why", "a.tex"},           {"why", "a.dot"},
                                      {"chart P", "a.svg"},       {"report", "a.html"}};
    for (int i = 0; i < LENGTH(writers); i++) {
        const char *path = temporary_path(f, writers[i][1]);
        ok(f, "%s \"%s\"", writers[i][0], path);
        ok(f, "subset #1 p%d", 1 + i % 4);
        ok(f, "%s \"%s\"", writers[i][0], path);
        temporary_file(f, writers[i][1], "my own work");
        assert_contains(refused(f, "%s \"%s\"", writers[i][0], path), "your own work");
        assert_string_equal(file_text(f, path), "my own work");
    }
    ok(f, "export P \"%s\" --force", temporary_path(f, "b.spdl"));
}

TEST(a_derivation_replays_as_a_script) {
    ok(f, "load \"%s\"",
       temporary_file(f, "it's odd]].spdl", file_text(f, "sessions/models/wimax.spdl")));
    ok(f, "auto --chain P.c:Q.d --chain P.c:R.d --script \"%s\"", temporary_path(f, "proof.lua"));
    new_session(f);
    assert_contains(ok(f, "run \"%s\"", temporary_path(f, "proof.lua")),
                    "sat({P·Q·R}, {p1, p2, p3, … 12 more, r6})  proved");
}

TEST(export_gives_plain_spdl) {
    ok(f, "run sessions/wimax.session");
    const char *output = ok(f, "export P*Q*R \"%s\"", temporary_path(f, "whole.spdl"));
    assert_contains(output, "q2 (Session c) is weakened to Secret");
    assert_contains(output, "h1 (DataAgree c) is left out");
    assert_contains(refused(f, "export Q"), "no parameters");
    assert_lacks(statuses(f, file_text(f, temporary_path(f, "whole.spdl")), ""), "attack");
}

TEST(repair_writes_a_model_that_is_independent) {
    const char *const cases[][3] = {{"wimax-untagged", "Q R", "--chain P.c:Q.d --chain P.c:R.d"},
                                    {"unify", "P Q", ""},
                                    {"hash-leak", "P Q", "--chain P.c:Q.d"}};
    for (int i = 0; i < LENGTH(cases); i++) {
        new_session(f);
        ok(f, "load %s", case_path(f, string_format(f->arena, "%s.spdl", cases[i][0])));
        assert_contains(refused(f, "strong-indep %s", cases[i][1]), "These tags would mend it");
        ok(f, "repair %s \"%s\" --force", cases[i][1], temporary_path(f, "tagged.spdl"));
        assert_lacks(ok(f, "load \"%s\"", temporary_path(f, "tagged.spdl")), "warning");
        assert_lacks(ok(f, "auto %s", cases[i][2]), "underived");
        assert_lacks(text_string(&f->output), "vacuous");
    }
    ok(f, "load tests/cases/key-as-content.spdl");
    assert_contains(refused(f, "repair P Q"), "Tags alone cannot mend this");
}

RUN_SUITE(CASE(every_kind_of_step_is_saved), CASE(format_1_opens_whole),
          CASE(a_session_opens_after_other_work),
          CASE(a_changed_model_names_the_first_step_that_fails),
          CASE(a_model_that_was_edited_meanwhile_is_kept_in_the_file),
          CASE(an_edited_file_smuggles_nothing_in),
          CASE(writing_never_hits_a_model_or_a_foreign_file),
          CASE(a_derivation_replays_as_a_script), CASE(export_gives_plain_spdl),
          CASE(repair_writes_a_model_that_is_independent))
