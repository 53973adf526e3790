/* Terms that are small as graphs and huge as trees. A step that walks one as a tree never ends. */
#include "support/fixture.h"

enum { ROUNDS = 60 };

static const char TOP[] = "hashfunction h, kdf; secret function prf; const TagP, TagQ;\n";

/* Macros t0 to t60, and a message for each if there is an `event`. */
static const char *rounds(Fixture *f, const char *start, const char *event) {
    Text text = text_new(f->arena);
    text_format(&text, "macro t0 = h(%s); macro k0 = kdf(%s);\n", start, start);
    for (int i = 0; i < ROUNDS; i++) {
        text_format(&text, "macro k%d = kdf(k%d); macro t%d = h(t%d, {t%d, A}kdf(k%d));\n", i + 1,
                    i, i + 1, i, i, i);
        if (event)
            text_format(&text, "%s_r%d(A, B, {t%d}k%d);\n", event, i, i + 1, i);
    }
    return text_string(&text);
}

/* P makes c, and Q takes it as d. */
static const char *transcripts(Fixture *f, const char *second_tag) {
    const char *second = string_format(f->arena, "%s, d", second_tag);
    return string_format(f->arena,
                         "%s protocol P(A, B) { role A { fresh c: Nonce; send_1(A, B, {c}k(A, B)); "
                         "%s send_2(A, B, prf(t60)); }"
                         "role B { var c: Nonce; recv_1(A, B, {c}k(A, B)); %s recv_2(A, B, "
                         "prf(t60)); claim(B, Secret, t60); } }"
                         "protocol Q(A, B) { role A { param d: Nonce; %s }"
                         "role B { param d: Nonce; %s claim(B, Secret, t60); } }",
                         TOP, rounds(f, "TagP, c", "send"), rounds(f, "TagP, c", "recv"),
                         rounds(f, second, "send"), rounds(f, second, "recv"));
}

static const Protocol *composite_of(Fixture *f, const Model *model) {
    const Protocol *p = model->protocols.items[0];
    const Protocol *q = model->protocols.items[1];
    return protocol_chain(f->arena, p, protocol_identifier(p, "c"), q, protocol_identifier(q, "d"));
}

static void check_round_trip(Fixture *f, const Model *model) {
    const char *printed = spdl_print(f->arena, model);
    const Model *again = model_of(f, printed);
    assert_true(strlen(printed) < 100000);
    assert_true(signature_equal(model->signature, again->signature));
    EACH (i, model->protocols)
        assert_true(protocol_equal(model->protocols.items[i], again->protocols.items[i]));
}

TEST(transcripts_load_and_print) {
    const char *text = transcripts(f, "TagQ");
    assert_string_equal(diagnostics_of(f, text), "");
    check_round_trip(f, model_of(f, text));
    check_round_trip(
        f, model_of(f, string_format(f->arena,
                                     "%s var v; const A; %s compromised t60; protocol P(B) { role "
                                     "B { recv_!1(B, B, v, t60); } }"
                                     "protocol Q(B) { role B { fresh @t1; send_!1(B, B, @t1); } }",
                                     TOP, rounds(f, "TagP", NULL))));
}

TEST(a_mistake_deep_in_a_transcript_is_found) {
    const char *text =
        string_format(f->arena,
                      "%s protocol P(A, B) { role A { fresh n: Nonce; %s send_1(A, B, t60); }"
                      "role B { var n: Nonce; %s recv_1(A, B, t60); } }",
                      TOP, rounds(f, "n, k(A, B)", NULL), rounds(f, "n, k(B, A)", NULL));
    assert_contains(diagnostics_of(f, text), "the honest run of P blocks at recv_1");
    assert_contains(diagnostics_of(f, text), "B takes `n` from");
}

TEST(transcripts_are_chained_and_cut_into_stages) {
    const Protocol *whole = composite_of(f, model_of(f, transcripts(f, "TagQ")));
    const Claims claims = protocol_claims(f->arena, whole);
    const System system = {.members = {.items = &whole, .count = 1}};
    const Staging *staging = system_stage(f->arena, &system, claims);
    assert_int_equal(staging_system(staging)->members.count, 2);
    assert_int_equal(staging_claims(staging).items[1]->argument->size, HUGE_TERM);
    assert_true(claim_same(claim_lower(f->arena, whole, whole->second, claims.items[1]),
                           whole->second->claims.items[0]));
    assert_false(identifier_is_carried(f->arena, whole->second, 1, 1, ROUNDS));
    assert_true(identifier_is_carried(f->arena, whole->second, whole->parameter, 1, ROUNDS));
    assert_null(spdl_why_blocked(f->arena, whole, &(int){0}, &(int){0}));
    assert_contains(spdl_print_protocol(f->arena, whole, claims), "macro @t1 = ");
    assert_true(strlen(claim_text(f->arena, claims.items[1])) < 1000);
}

TEST(transcripts_go_through_theorem_1) {
    load_text(f, transcripts(f, "TagQ"));
    ok(f, "strong-indep P Q");
    new_session(f);
    load_text(f, transcripts(f, "TagP"));
    assert_contains(refused(f, "strong-indep P Q"), "unifies with");
}

TEST(powers_survive_renumbering) {
    const Protocol *whole = composite_of(
        f, model_of(f, "expfunction exp; protocol P(A) { role A { fresh n, c: Nonce; } }"
                       "protocol Q(A) { role A { param d: Nonce; send_!1(A, A, exp(A, d)); "
                       "claim(A, Secret, exp(A, d)); } }"));
    const Staging *staging =
        system_stage(f->arena, &(System){.members = {.items = &whole, .count = 1}},
                     protocol_claims(f->arena, whole));
    const Claim *claim = staging_claims(staging).items[0];
    assert_int_equal(claim->argument->kind, TERM_POWER);
    assert_true(
        term_equal(claim->argument, claim->protocol->roles.items[0].events.items[0]->message));
}

TEST(only_positions_within_reach_count_as_a_tree) {
    const char *const rows[][3] = {
        {"h(m)", "", NULL},
        {"{A}m", "", NULL},
        {"exp(A, m)", "", NULL},
        {"m", "", "over the limit of 20000"},
        {"{m}pk(A)", "", "over the limit of 20000"},
        {"exp(m, A)", "", "over the limit of 20000"},
        {"A", "compromised m;", "over the limit of 20000"},
        {"h(m)", "protocol Q(A) { inversekeys(h, c); role A { } }", "over the limit of 20000"}};
    Text text = text_new(f->arena);
    text_add(&text, "hashfunction h; expfunction exp; const c; macro m = c;");
    text_repeat(&text, "macro m = m, m;", ROUNDS);
    for (int i = 0; i < LENGTH(rows); i++) {
        const char *said = diagnostics_of(
            f, string_format(f->arena, "%s protocol P(A) { role A { send_!1(A, A, %s); } } %s",
                             text_string(&text), rows[i][0], rows[i][1]));
        if (rows[i][2])
            assert_contains(said, rows[i][2]);
        else
            assert_string_equal(said, "");
    }
}

RUN_SUITE(CASE(transcripts_load_and_print), CASE(a_mistake_deep_in_a_transcript_is_found),
          CASE(transcripts_are_chained_and_cut_into_stages), CASE(transcripts_go_through_theorem_1),
          CASE(powers_survive_renumbering), CASE(only_positions_within_reach_count_as_a_tree))
