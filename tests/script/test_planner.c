#include "support/fixture.h"

/* The key ladder with this many stages. The broken one, if any, sends its key in clear. */
static const char *load_ladder(Fixture *f, int stages, int broken) {
    const char *three = file_text(f, "sessions/models/ladder.spdl");
    const char *second = strstr(three, "const T2a");
    const char *stage =
        string_slice(f->arena, second, (size_t)(strstr(three, "const T3a") - second));
    Text model = text_new(f->arena);
    Text links = text_new(f->arena);
    text_add_bytes(&model, three, (size_t)(second - three));
    for (int i = 2; i <= stages; i++) {
        text_add(
            &model,
            replaced(f,
                     i == broken ? replaced(f, stage, ", c2}h(d, i, r)", "}h(d, i, r), c2") : stage,
                     "2", string_format(f->arena, "%d", i)));
        text_format(&links, " --chain S%d.c%d:S%d.d", i - 1, i - 1, i);
    }
    load_text(f, text_string(&model));
    return text_string(&links);
}

TEST(a_hundred_stages_take_one_obligation_each) {
    assert_lacks(ok(f, "auto %s", load_ladder(f, 100, 0)), "underived");
    assert_int_equal(f->reply.severity, 0);
    assert_string_equal(ok(f,
                           "lua local n = 0; for _, fact in ipairs(catena.quietly(catena.facts)) "
                           "do if fact.rule == 'verify' then"
                           " n = n + 1; assert(#fact.protocols == 1 and not "
                           "fact.protocols[1].first) end end print(n)"),
                        "100\n");
}

TEST(a_broken_stage_is_named_with_its_attack) {
    const char *output = ok(f, "auto %s", load_ladder(f, 100, 57));
    assert_contains(output, "The root cause: there is an attack on Secret c57 in S57.i");
    assert_contains(output, "Attack on Secret c57 at the end of S57.i");
    ok(f, "expect proved s56a s56d");
    ok(f, "expect underived s57b s100a");
    assert_contains(ok(f, "attack s100b"), "S57");
}

TEST(each_link_gets_its_own_route) {
    const char *const cases[][3] = {{"wimax-named", "P Q --chain P.c:Q.d", "Theorem 6,"},
                                    {"wimax", "P Q --chain P.c:Q.d", "Theorem 6′"},
                                    {"signed-chained", "--chain P.nr:Q.d", "Theorem 3"}};
    for (int i = 0; i < LENGTH(cases); i++) {
        ok(f, "load sessions/models/%s.spdl", cases[i][0]);
        assert_lacks(ok(f, "auto %s", cases[i][1]), "underived");
        assert_contains(ok(f, "why"), cases[i][2]);
    }
    ok(f, "load sessions/conditions/parts.spdl");
    assert_lacks(ok(f, "auto Replayable Uses --chain Replayable.c:Uses.d --claim Uses:Secret(d)"),
                 "underived");
    assert_contains(ok(f, "why"), "Theorem 4");
}

TEST(chains_and_parallel_protocols_mix) {
    ok(f, "load sessions/conditions/parts.spdl");
    ok(f, "claim Handshake Secret c");
    const char *output =
        ok(f, "auto Handshake Confirms HashKeyed Holds --chain Handshake.c:Confirms.d --input "
              "Holds.d=secret --claim "
              "y,h1,HashKeyed.s,Holds.d,Handshake*Confirms.r:Session(c),Holds:Reachable");
    ok(f, "expect proved y h1 HashKeyed.s Holds.d Handshake*Confirms.r:Session(c)");
    assert_contains(output, "Reachable is a question");
    ok(f, "crosscheck");
}

TEST(a_bounded_claim_does_not_taint_the_others) {
    load_text(f, replaced(f,
                          replaced(f,
                                   replaced(f, file_text(f, "tests/search/unsettled.spdl"),
                                            "Endless(a)", "Endless(a, u, v, w)"),
                                   "}\n\nprotocol @steps(u, v, w) {", ""),
                          "claim_s", "claim_t(a, Alive, a); claim_s"));
    ok(f, "auto --max-runs 2");
    ok(f, "expect proved t");
    ok(f, "expect bounded s");
}

TEST(a_stage_that_blocks_makes_later_claims_vacuous) {
    ok(f, "load sessions/conditions/parts.spdl");
    assert_contains(
        ok(f, "auto OnlyWithEve Uses --chain OnlyWithEve.g:Uses.d --claim Uses.r:Alive(r)"),
        "no trusted run gets past recv_!2 of OnlyWithEve.r");
}

static const char *parallel_protocols(Fixture *f, int count) {
    Text model = text_new(f->arena);
    for (int i = 0; i < count; i++)
        text_format(&model,
                    "const T%d; protocol P%d(i, r) { role i { fresh n: Nonce;"
                    " send_1(i, r, {T%d, n}k(i, r)); claim_s%d(i, Secret, n); }"
                    " role r { var n: Nonce; recv_1(i, r, {T%d, n}k(i, r)); } }\n",
                    i, i, i, i, i);
    return text_string(&model);
}

TEST(many_protocols_are_halved_and_a_clash_costs_only_its_two) {
    load_text(f, parallel_protocols(f, 50));
    assert_contains(ok(f, "auto --summary"), "50 claims: 50 proved.");
    ok(f, "audit");
    load_text(f, replaced(f, parallel_protocols(f, 50), "{T41, ", "{T7, "));
    assert_contains(ok(f, "auto --summary --paper"), "50 claims: 48 proved, 2 underived.");
    ok(f, "expect underived s7 s41");
    assert_contains(ok(f, "auto --summary"), "50 claims: 50 proved.");
    load_text(f, replaced(f, parallel_protocols(f, 50), "var n: Nonce; recv_1(i, r, {T3,",
                          "var n; recv_1(i, r, {T3,"));
    assert_contains(ok(f, "auto --summary --paper"), "50 claims: 50 underived.");
    assert_contains(ok(f, "auto --summary"), "50 claims: 50 proved.");
}

TEST(a_stage_without_a_proof_keeps_its_compromise) {
    const char *model = replaced(f, file_text(f, "tests/search/unsettled.spdl"), "Endless(a)",
                                 "Endless(a, u, v, w)");
    model = replaced(f, model, "}\n\nprotocol @steps(u, v, w) {", "");
    for (const char *role = "auvw"; *role; role++)
        model = replaced(f, model, string_format(f->arena, "k(%c, %c)", *role, *role), "Group");
    load_text(f, string_format(f->arena, "secret Group; %s", model));
    ok(f, "auto --max-runs 2 --compromise actor");
    ok(f, "expect bounded s --compromise actor");
}

RUN_SUITE(CASE(many_protocols_are_halved_and_a_clash_costs_only_its_two),
          CASE(a_hundred_stages_take_one_obligation_each),
          CASE(a_broken_stage_is_named_with_its_attack), CASE(each_link_gets_its_own_route),
          CASE(chains_and_parallel_protocols_mix), CASE(a_bounded_claim_does_not_taint_the_others),
          CASE(a_stage_that_blocks_makes_later_claims_vacuous),
          CASE(a_stage_without_a_proof_keeps_its_compromise))
