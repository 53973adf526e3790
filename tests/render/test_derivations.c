/* Judgments and derivations in words. */
#include "support/fixture.h"

TEST(the_planners_claims_are_named) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "goal P Q R --chain P.c:Q.d --chain P.c:R.d");
    ok(f, "auto");
    ok(f, "qed");
    const char *const forms[] = {ok(f, "why"), ok(f, "why --dot"), ok(f, "why --latex"),
                                 written(f, "why", "d.svg"), written(f, "report", "r.html")};
    for (int i = 0; i < LENGTH(forms); i++) {
        assert_lacks(forms[i], "unlabelled");
        assert_contains(forms[i], "Secret d at the start of each role");
        assert_contains(forms[i], "runs P and then Q as one protocol");
    }
    assert_lacks(ok(f, "facts"), "unlabelled");
}

TEST(a_claim_of_one_role_is_not_said_of_each) {
    ok(f, "load sessions/models/wimax.spdl");
    assert_contains(ok(f, "verify P --claim p1,P.ms:Secret(c),P:Alive"),
                    "{p1; Secret c at the end of P.ms; Alive at the end of each role}");
}

TEST(bookkeeping_folds_away) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "verify P");
    ok(f, "subset #1 p1");
    ok(f, "subset #1 p2");
    ok(f, "join #2 #3");
    const char *folded = ok(f, "why");
    assert_contains(folded, "#4 join");
    assert_contains(folded, "└─ #1 backend");
    assert_contains(folded, "2 bookkeeping steps are folded away");
    assert_lacks(folded, "subset");
    assert_contains(ok(f, "why --all"), "#3 subset");
    assert_contains(ok(f, "why --dot"), "f1 -> f4;");
    assert_contains(ok(f, "why --dot --all"), "f1 -> f2;");
    refused(f, "why --all --proof");
    refused(f, "why --dot \"%s\"", temporary_path(f, "d.svg"));
}

TEST(a_slide_says_what_is_no_proof) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "assume P --claim p1");
    assert_contains(written(f, "why", "d.svg"), "assumed, not a proof");
}

TEST(a_step_by_frame_shows_its_stages_and_their_lemmas) {
    ok(f, "load sessions/models/note.spdl");
    ok(f, "frame --chain Exchange.c:Note.d --claim n1");
    const char *const forms[] = {ok(f, "why"), written(f, "why", "d.svg"),
                                 written(f, "report", "r.html")};
    for (int i = 0; i < LENGTH(forms); i++) {
        assert_contains(forms[i], "Note, after Exchange");
        assert_contains(forms[i], "claims: Secret m at the end of Note.i");
        assert_contains(forms[i], "lemmas: Secret c at the start of Note.i");
    }
    ok(f, "verify Exchange");
    assert_lacks(ok(f, "why"), "stage");
}

RUN_SUITE(CASE(a_step_by_frame_shows_its_stages_and_their_lemmas),
          CASE(the_planners_claims_are_named), CASE(a_claim_of_one_role_is_not_said_of_each),
          CASE(bookkeeping_folds_away), CASE(a_slide_says_what_is_no_proof))
