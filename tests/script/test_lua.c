#include "support/fixture.h"

TEST(scripts_and_prompt_share_the_store) {
    ok(f, "load sessions/models/wimax.spdl");
    ok(f, "verify P");
    assert_contains(ok(f, "lua catena.facts()[1].claims[2].argument"), "= c");
    ok(f, "lua fact = catena.subset('#1', 'p1')");
    assert_contains(ok(f, "why #2"), "subset");
    assert_contains(ok(f, "lua fact.premises[1] == catena.facts()[1], fact.protocols[1].roles"),
                    "= true\n  = {ms, bs}");
}

TEST(a_refusal_carries_its_conditions) {
    ok(f, "load tests/cases/unify.spdl");
    ok(f, "lua _, refusal = pcall(catena.strong_indep, 'P', 'Q')");
    assert_contains(ok(f, "lua #refusal.conditions, #refusal.failed, refusal.failed[1].name"),
                    "= 6\n  = 1\n  = encryptions");
    assert_contains(ok(f, "lua tostring(refusal)"), "Theorem 1 does not apply");
}

TEST(paths_are_relative_to_the_script) {
    temporary_file(f, "m.spdl", "protocol P(a) { role a { claim(a, Alive); } }");
    temporary_file(f, "helper.lua", "return 'helped'");
    const char *path =
        temporary_file(f, "s.lua",
                       "#!/usr/bin/env catena\ncatena.load('m.spdl')\nprint(require('helper'), "
                       "arg[1], (...))\ncatena.chain(7)");
    const char *output = refused(f, "run \"%s\" given", path);
    assert_contains(output, "helped\tgiven\tgiven");
    assert_contains(output, "s.lua:4: there is no fact #7");
}

TEST(incomplete_code_goes_on) {
    assert_true(session_is_incomplete(f->session, "lua for i = 1, 2 do"));
    assert_false(session_is_incomplete(f->session, "lua x"));
    assert_false(session_is_incomplete(f->session, "lua x = = 1"));
    assert_string_equal(ok(f, "lua for i = 1, 2 do\nprint(i) end"), "1\n2\n");
}

static const char ONLY_COMPONENTS[] =
    "lua for _, fact in ipairs(catena.facts()) do assert(fact.grade == 'proved');"
    " assert(fact.rule ~= 'verify' or (#fact.protocols == 1 and not fact.protocols[1].first)) end";

TEST(the_wimax_proofs_replay) {
    const char *const proofs[][2] = {{"lua/proofs/wimax.lua", "Theorem 6′"},
                                     {"lua/proofs/wimax-named.lua", "Theorem 6, Corollary 1"},
                                     {"sessions/wimax.session", "Theorem 6′"}};
    for (int i = 0; i < LENGTH(proofs); i++) {
        new_session(f);
        assert_contains(ok(f, "run %s", proofs[i][0]), proofs[i][1]);
        ok(f, "%s", ONLY_COMPONENTS);
        assert_contains(
            ok(f, "lua local last = table.remove(catena.facts()); return #last.claims, "
                  "last.statement"),
            "= 8\n  = sat({P·Q·R}, {Isynch, Session c, WSession e and WSession e2 at the "
            "end of each role})");
    }
}

TEST(the_real_suites_are_proved_and_none_of_it_is_vacuous) {
    const char *const proofs[] = {"kerberos", "wpa2", "key-update"};
    for (int i = 0; i < LENGTH(proofs); i++) {
        new_session(f);
        assert_contains(ok(f, "run lua/proofs/%s.lua", proofs[i]), "proved  [frame]");
        assert_lacks(ok(f, "facts"), "vacuous");
        ok(f, "crosscheck --max-runs 4");
    }
}

TEST(wimax_fails_with_the_attack_once_bs_is_unnamed) {
    const char *broken = temporary_file(f, "broken.spdl",
                                        replaced(f, file_text(f, "sessions/models/wimax.spdl"),
                                                 "{bsrand, bs}sk(ms)", "{bsrand}sk(ms)"));
    const char *output = refused(f, "run lua/proofs/wimax.lua \"%s\"", broken);
    assert_contains(output, "Attack on p3: Isynch");
    assert_contains(output, "bs = Eve");
}

TEST(nsl_must_be_chained) {
    const char *output = ok(f, "run lua/proofs/nsl.lua");
    assert_contains(output, "✗ Theorem 7: Q.d is carried for q1");
    assert_contains(output, "Attack on q1");
    assert_contains(output, "Isynch at the end of P·Q.r: proved");
}

TEST(slips_at_the_prompt_get_plain_answers) {
    assert_contains(ok(f, "lua {1, nil, 3}"), "{1, 3 = 3}");
    assert_contains(refused(f, "lua catena.register()"), "needs a `name`");
    assert_contains(refused(f, "lua catena.seq(' ')"), "tactic 1 is empty");
    assert_contains(ok(f, "lua io.open('catena:lua/proofs/wimax.lua')"), "built into Catena");
}

RUN_SUITE(CASE(the_real_suites_are_proved_and_none_of_it_is_vacuous),
          CASE(scripts_and_prompt_share_the_store), CASE(a_refusal_carries_its_conditions),
          CASE(paths_are_relative_to_the_script), CASE(incomplete_code_goes_on),
          CASE(the_wimax_proofs_replay), CASE(wimax_fails_with_the_attack_once_bs_is_unnamed),
          CASE(nsl_must_be_chained), CASE(slips_at_the_prompt_get_plain_answers))
