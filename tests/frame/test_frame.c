/* `frame` as a rule, as a tactic and in the planner, and `certify`. */
#include "catena/evidence.h"
#include "support/fixture.h"

/* Q sends a message that P accepts. `more` are its further events. */
static const char *neighbours(Fixture *f, const char *more) {
    return string_format(
        f->arena,
        "protocol P(a, b) { role a { fresh n: Nonce; send_1(a, b, {n}k(a, b)); claim_p1(a, Secret, "
        "n); }"
        " role b { var n: Nonce; recv_1(a, b, {n}k(a, b)); claim_p2(b, Secret, n); } }"
        "protocol Q(a, b) { role a { fresh m: Nonce; send_2(a, b, {m}k(a, b)); %s } role b { } }",
        more);
}

TEST(an_interference_is_a_subgoal_that_names_two_events) {
    load_text(f, neighbours(f, ""));
    ok(f, "goal");
    assert_contains(refused(f, "strong-indep P Q"), "`frame` applies");
    assert_contains(ok(f, "hint"), "frame");
    const char *left = ok(f, "frame");
    assert_contains(left, "1. sat({P, Q}, {p2})");
    assert_contains(left, "send_2 of Q.a may supply recv_1 of P.b");
    assert_contains(ok(f, "discharge"), "[frame]");
    assert_contains(ok(f, "qed"), "{p1, p2})  proved");
    ok(f, "audit");
}

TEST(the_holder_of_a_forwarded_ticket_is_left_with_the_send_that_made_it) {
    ok(f, "load sessions/models/kerberos.spdl");
    ok(f, "goal AS TGS --chain AS.key+tgt:TGS.key+tgt");
    assert_contains(ok(f, "frame"), "send_2 of AS.kdc may supply recv_3 of TGS.kdc");
}

TEST(a_harmful_interference_is_an_attack_across_protocols) {
    load_text(f, neighbours(f, "send_!3(a, b, m);"));
    ok(f, "verify P");
    assert_contains(refused(f, "frame #1 Q"), "Attack on p2");
    assert_contains(ok(f, "frame #1 Q --partial"), "sat({P, Q}, {p1})");
    assert_contains(ok(f, "frame #1 #1 Q --partial"), "sat({P, Q}, {p1})");
    const char *line = strstr(ok(f, "auto --json"), "\"label\":\"p2\"");
    assert_contains(line, "\"status\":\"underived\"");
    assert_contains(line, "\"role\":\"Q.a\"");
}

TEST(facts_lend_their_inputs_and_claims) {
    ok(f, "load sessions/models/note.spdl");
    ok(f, "verify Exchange");
    ok(f, "verify Note --input d=session");
    assert_contains(ok(f, "frame #1 #2"), "session(Note.d))  proved");
    assert_contains(ok(f, "frame #1 #2 --chain Exchange.c:Note.d"), "n3})  proved");
}

TEST(the_planner_takes_the_theorems_first_and_says_so) {
    ok(f, "load sessions/models/wimax-untagged.spdl");
    assert_lacks(ok(f, "auto P Q --chain P.c:Q.d --json"), "frame");
    assert_contains(text_string(&f->output), "\"Theorem 7\"");
    assert_contains(ok(f, "auto --chain P.c:Q.d --chain P.c:R.d --json"), "\"rules\":[\"frame\"]");
    assert_lacks(text_string(&f->output), "underived");
    assert_lacks(ok(f, "auto --chain P.c:Q.d --chain P.c:R.d --json --paper"), "\"proved\"");
    ok(f, "load sessions/models/note.spdl");
    assert_contains(ok(f, "auto --link Exchange.c:Note.d --json"), "\"Theorem 6");
}

TEST(a_forwarded_ticket_is_not_told_to_be_a_nonce) {
    ok(f, "load sessions/models/kerberos.spdl");
    assert_lacks(refused(f, "strong-indep AS TGS"), "Nonce");
    assert_contains(text_string(&f->output), "`frame` applies");
}

TEST(a_framed_claim_that_is_never_reached_is_vacuous) {
    load_text(
        f, "secret never; protocol P(a) { role a { fresh c: Nonce; recv_!1(a, a, never); } }"
           "protocol Q(a) { role a { param d: Ticket; send_!2(a, a, d); claim(a, Secret, d); } }");
    assert_contains(ok(f, "auto --chain P.c:Q.d"), "proved by frame, but vacuous");
    assert_contains(ok(f, "frame --link P.c:Q.d"), "in part vacuous");
}

TEST(certify_frees_both_wimax_proofs_from_the_theorems) {
    const char *const scripts[] = {"lua/proofs/wimax.lua", "lua/proofs/wimax-named.lua"};
    for (int i = 0; i < LENGTH(scripts); i++) {
        new_session(f);
        ok(f, "run %s", scripts[i]);
        ok(f, "certify");
        const Fact *fact = f->reply.values[0]->fact;
        assert_int_equal(fact_grade(fact), GRADE_PROVED);
        assert_string_equal(string_join(f->arena, fact_rules(f->arena, fact), " "), "frame");
    }
}

TEST(a_saved_fact_asks_the_same_question_again) {
    const char *session = temporary_path(f, "partial.session");
    ok(f, "load tests/frame/resumption.spdl");
    ok(f, "frame --link Full.psk+tk,Resume.psk2+tk2:Resume.psk+tk=IO --claim s3,s4 --keep s4");
    const char *before = string_format(f->arena, "%s", ok(f, "facts"));
    assert_contains(before, "{s4}");
    assert_contains(ok(f, "certify"), "certified as it is");
    ok(f, "save \"%s\"", session);
    new_session(f);
    ok(f, "load \"%s\"", session);
    assert_string_equal(ok(f, "facts"), before);
}

TEST(a_ticket_that_a_match_makes_an_atom_is_sent_as_one) {
    load_text(f, "hashfunction h; protocol P(a, b) { role b { fresh n: Nonce; send_0(b, a, {n, a, "
                 "b}k(b, a)); }"
                 " role a { var n: Nonce; var o: Ticket; recv_0(b, a, {n, a, b}k(b, a)); match(o, "
                 "h(n)); claim(a, Secret, n); } }"
                 "protocol Q(a, b) { role a { param d, e: Ticket; send_!1(a, b, {e, b, a}h(d, a, "
                 "b)); } role b { fresh e: Nonce; } }");
    assert_contains(ok(f, "frame --chain P.o+n:Q.d+e"), "proved");
}

TEST(the_kernel_refuses_a_proof_from_a_smaller_system) {
    load_text(f, neighbours(f, "send_!3(a, b, m);"));
    ok(f, "verify P --claim p2");
    ok(f, "subset #1 p2");
    const Application *alone = fact_application(fact_premise(f->reply.values[0]->fact, 0));
    ok(f, "assume P Q --claim p2");
    const System *both = &fact_judgment(f->reply.values[0]->fact)->system;
    const Application frame = {.rule = RULE_FRAME,
                               .staging = system_stage(f->arena, both, alone->claims),
                               .certificates = alone->certificates};
    Check check = {.arena = f->arena};
    assert_null(kernel_apply(f->arena, &frame, NULL, &check));
    assert_true(check.refused);
}

TEST(certify_refuses_what_is_only_assumed) {
    load_text(f, neighbours(f, "send_!3(a, b, m);"));
    ok(f, "assume");
    assert_contains(refused(f, "certify"), "p2: Secret n at the end of P.b is not certified");
}

static const char *ladder(Fixture *f, int stages) {
    const char *text = file_text(f, "sessions/models/ladder-derived.spdl");
    const char *second = strstr(text, "const T2a");
    const Strings stage = string_split(
        f->arena, string_slice(f->arena, second, (size_t)(strstr(text, "const T3a") - second)),
        '2');
    Text model = text_new(f->arena);
    text_add_bytes(&model, text, (size_t)(second - text));
    for (int i = 2; i <= stages; i++)
        text_add(&model, string_join(f->arena, stage, string_format(f->arena, "%d", i)));
    return text_string(&model);
}

static const char *proof_of_ladder(Fixture *f, const char *model, int stages, const char *summary) {
    const char *path = temporary_path(f, "ladder.cert");
    Text chains = text_new(f->arena);
    for (int i = 1; i < stages; i++)
        text_format(&chains, " --chain S%d.c%d:S%d.d", i, i, i + 1);
    load_text(f, model);
    assert_contains(ok(f, "auto --summary --certificate \"%s\"%s", path, text_string(&chains)),
                    summary);
    assert_null(evidence_check(f->arena, model_of(f, model), file_text(f, path)).fault);
    return file_text(f, path);
}

TEST(each_stage_adds_as_many_lines_to_the_proof) {
    int lines[3];
    for (int i = 0; i < LENGTH(lines); i++) {
        const int stages = 20 * (i + 1);
        lines[i] =
            string_split(f->arena,
                         proof_of_ladder(f, ladder(f, stages), stages,
                                         string_format(f->arena, ": %d proved.", 4 * stages)),
                         '\n')
                .count;
    }
    assert_int_equal(lines[2] - lines[1], lines[1] - lines[0]);
}

TEST(a_stage_that_fails_takes_only_its_own_claims) {
    const char *model = replaced(f, ladder(f, 5), "claim_s5d(", "send_!x(r, i, c5); claim_s5d(");
    proof_of_ladder(f, model, 5, "18 proved, 2 underived");
    ok(f, "expect underived s5b s5d");
}

TEST(a_file_cannot_pass_a_stage_off_as_a_protocol) {
    const char *model = ladder(f, 2);
    const char *text = proof_of_ladder(f, model, 2, "8 proved");
    const char *const edits[][3] = {
        {"show 1\n", "member *3\nfact 2 verify\n", "a stage is no protocol"},
        {"show 1\n", "chain *4 *2.c1 *3.c1\n", "a stage cannot be chained"},
        {"show 1\n", "fact 2 frame\n", "`stages` comes before"},
        {"stages\n", "stages\nmember S1\n", "starts no line"},
        {"show 1\n", "widen *4 S1 nobody\n", "no further role"},
        {"show 1\n", "also S2.d S1.c1\n", "follows a link"},
        {" agreed=c1", "", "does not close"}};
    for (int i = 0; i < LENGTH(edits); i++)
        assert_contains(evidence_check(f->arena, model_of(f, model),
                                       replaced(f, text, edits[i][0], edits[i][1]))
                            .fault,
                        edits[i][2]);
}

TEST(theorem_1_sees_every_stage_of_a_chain_that_it_has_seen_before) {
    load_text(
        f, string_format(f->arena,
                         "%s protocol X(i, r) { role i { var n: Nonce; recv_!1(r, i, {T1c, "
                         "n}pk(r)); } role r { } }"
                         "protocol Y(i, r) { role i { var n: Nonce; send_!1(i, r, h(T3c, i, r)); } "
                         "role r { fresh n: Nonce; send_!2(r, i, {T3a, n}h(n, i, r)); } }",
                         file_text(f, "sessions/models/ladder.spdl")));
    ok(f, "compose S1.c1 S2.d");
    ok(f, "compose S1*S2.c2 S3.d");
    refused(f, "strong-indep S1*S2*S3 Y");
    ok(f, "strong-indep S1*S2 Y");
    refused(f, "strong-indep S1*S2 X");
    refused(f, "strong-indep S1*S2*S3 X");
}

RUN_SUITE(CASE(the_kernel_refuses_a_proof_from_a_smaller_system),
          CASE(a_saved_fact_asks_the_same_question_again),
          CASE(a_ticket_that_a_match_makes_an_atom_is_sent_as_one),
          CASE(the_holder_of_a_forwarded_ticket_is_left_with_the_send_that_made_it),
          CASE(an_interference_is_a_subgoal_that_names_two_events),
          CASE(a_harmful_interference_is_an_attack_across_protocols),
          CASE(facts_lend_their_inputs_and_claims),
          CASE(the_planner_takes_the_theorems_first_and_says_so),
          CASE(a_forwarded_ticket_is_not_told_to_be_a_nonce),
          CASE(a_framed_claim_that_is_never_reached_is_vacuous),
          CASE(certify_frees_both_wimax_proofs_from_the_theorems),
          CASE(certify_refuses_what_is_only_assumed),
          CASE(each_stage_adds_as_many_lines_to_the_proof),
          CASE(a_stage_that_fails_takes_only_its_own_claims),
          CASE(a_file_cannot_pass_a_stage_off_as_a_protocol),
          CASE(theorem_1_sees_every_stage_of_a_chain_that_it_has_seen_before))
