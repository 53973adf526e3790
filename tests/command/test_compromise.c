/* A compromise is part of a judgment wherever one is stated, kept or shown. */
#include "support/fixture.h"

static const char MODEL[] = "load sessions/models/dh.spdl";
#define CHAIN "Signed Record --chain Signed.key:Record.d"

TEST(every_form_of_a_judgment_shows_it) {
    ok(f, "load sessions/conditions/parts.spdl");
    assert_contains(ok(f, "verify Sealed --compromise actor"), "In {Sealed}; compromise(actor):");
    const char *const forms[] = {ok(f, "facts"),     ok(f, "why"),
                                 ok(f, "why --dot"), ok(f, "why --latex"),
                                 ok(f, "audit"),     written(f, "report", "r.html")};
    for (int i = 0; i < LENGTH(forms); i++)
        assert_contains(forms[i], "compromise(actor)");
    assert_string_equal(
        json_field(f, ok(f, "verify Sealed --compromise after --compromise actor --json"),
                   "compromise"),
        "actor,after");
    assert_lacks(ok(f, "verify Sealed --json"), "compromise");
    ok(f,
       "lua assert(catena.facts()[1].compromise == 'actor' and not catena.facts()[2].compromise)");
    assert_contains(refused(f, "verify --compromise later"), "no kind of compromise");
    assert_contains(refused(f, "goal --indep Sealed Idle --compromise actor"),
                    "takes no compromise");
}

TEST(a_fact_serves_only_weaker_goals) {
    ok(f, "load sessions/conditions/parts.spdl");
    ok(f, "verify Sealed Idle --compromise actor");
    ok(f, "goal Sealed --compromise after");
    refused(f, "discharge #1");
    assert_contains(refused(f, "discharge"), "Attack on");
    refused(f, "auto");
    ok(f, "abandon");
    ok(f, "goal Sealed");
    assert_contains(ok(f, "discharge"), "By #1");
    assert_lacks(ok(f, "qed"), "compromise");
    ok(f, "expect #2 proved --compromise actor");
    refused(f, "expect #3 proved --compromise actor");
    ok(f, "verify Sealed");
    refused(f, "expect fact Sealed --compromise after");
    refused(f, "expect proved Sealed.s --compromise after");
}

TEST(the_structural_rules_keep_it) {
    ok(f, "load sessions/conditions/parts.spdl");
    ok(f, "assume Holds Idle --compromise after");
    assert_contains(ok(f, "narrow #1 --input d=secret --exactly"), "compromise(after)");
    assert_contains(ok(f, "drop #2 Idle"), "compromise(after)");
    assert_contains(ok(f, "subset #3 Holds.d"), "compromise(after)");
    ok(f, "goal Holds --input d=session --compromise actor");
    assert_contains(ok(f, "narrow --input d=secret"), "compromise(actor)");
    refused(f, "narrow --compromise none");
    assert_contains(ok(f, "narrow --compromise actor,after"), "compromise(actor,after)");
}

TEST(the_planner_goes_to_frame) {
    ok(f, "load sessions/models/note.spdl");
    assert_contains(ok(f, "auto Exchange --compromise after"), "underived");
    assert_contains(ok(f, "auto --chain Exchange.c:Note.d --compromise after --paper"),
                    "only `frame` takes a compromise");
    ok(f, "goal --chain Exchange.c:Note.d --compromise after");
    refused(f, "chain");
    assert_string_equal(failed_conditions(f), "no-compromise");
    new_session(f);
    ok(f, MODEL);
    assert_contains(ok(f, "auto Signed --compromise after"), "compromise(after))  proved");
    assert_contains(ok(f, "auto " CHAIN " --paper"), "only `frame` takes an expfunction");
    assert_contains(ok(f, "auto " CHAIN " --compromise after --claim c"), "proved by frame");
}

TEST(frame_and_certify_keep_it) {
    ok(f, "load sessions/conditions/parts.spdl");
    ok(f, "verify Sealed");
    refused(f, "frame #1 Idle --compromise after");
    ok(f, "assume Sealed --compromise actor");
    assert_contains(ok(f, "frame #2 Idle"), "compromise(actor))  proved");
    assert_contains(ok(f, "certify #2"), "compromise(actor))  proved");
    assert_lacks(ok(f, "frame #2 Idle --compromise none"), "compromise");
}

static const char *row(Fixture *f, const char *options) {
    const Strings lines = string_split(f->arena, ok(f, "threats --json %s", options), '\n');
    Strings cells = {0};
    EACH (i, lines)
        if (lines.items[i][0] == '{')
            PUSH(f->arena, cells, json_field(f, lines.items[i], "status"));
    return string_join(f->arena, cells, " ");
}

TEST(the_table_tells_the_exchanges_apart) {
    ok(f, MODEL);
    assert_string_equal(row(f, "Plain"), "attack attack attack attack attack");
    assert_string_equal(row(f, "Transport"), "proved attack attack attack attack");
    assert_string_equal(row(f, "Implicit"), "proved attack proved attack attack");
    assert_int_equal(f->reply.severity, 1);
    assert_string_equal(row(f, "Implicit --compromise after-synch --compromise none"),
                        "proved proved");
    assert_int_equal(f->reply.severity, 0);
    assert_contains(ok(f, "attack m --compromise actor"), "uses sk(Alice)");
    assert_contains(refused(f, "attack m --compromise after-synch"), "it is proved");
    refused(f, "threats Plain --claim Plain.i:Reachable");
}

TEST(weaker_cells_come_from_the_kernel) {
    ok(f, MODEL);
    ok(f, "lua cells = catena.threats('Signed', {claim = 's1'})");
    ok(f, "lua for _, cell in ipairs(cells) do assert(cell.fact.grade == 'proved' and "
          "(cell.fact.compromise or 'none') == cell.compromise) end");
    ok(f, "lua assert(#cells == 5 and cells[2].fact.rule == 'narrow' and cells[2].fact.premises[1] "
          "== cells[5].fact)");
}

TEST(a_claim_that_only_stolen_keys_reach_stays_vacuous_without_them) {
    load_text(f,
              "const A; protocol P(a) { role a { recv_!1(a, a, {A}sk(a)); claim_c(a, Alive); } }");
    assert_contains(ok(f, "threats"), "vacuous  proved  vacuous      vacuous  proved");
}

TEST(the_table_fits_and_the_report_links_its_attacks) {
    ok(f, MODEL);
    const Strings lines = string_split(f->arena, ok(f, "threats Implicit Transport"), '\n');
    EACH (i, lines)
        assert_in_range(string_width(lines.items[i]), 0, 79);
    ok(f, "threats Implicit Transport");
    const char *page = written(f, "report", "r.html");
    assert_contains(page, "<th>after-synch");
    assert_lacks(strstr(page, "<table class='threats'>") + 1, "<table class='threats'>");
    assert_contains(page, "href='#trace2'");
    assert_contains(page, "id='trace2'");
}

TEST(a_saved_session_keeps_it) {
    ok(f, MODEL);
    ok(f, "threats Implicit");
    ok(f, "threats Signed");
    ok(f, "frame " CHAIN " --compromise actor,after --claim c");
    ok(f, "assume Plain --compromise after");
    ok(f, "narrow #%ld --compromise none", f->reply.values[0]->number);
    ok(f, "goal Signed --compromise after-synch");
    ok(f, "narrow --compromise after");
    const char *facts = ok(f, "facts");
    const char *goals = ok(f, "goals");
    const char *saved = written(f, "save", "a.session");
    new_session(f);
    ok(f, "load \"%s\"", temporary_path(f, "a.session"));
    assert_string_equal(ok(f, "facts"), facts);
    assert_string_equal(ok(f, "goals"), goals);
    assert_string_equal(written(f, "save", "b.session"), saved);
    ok(f, "attack m --compromise after");
}

TEST(the_kinds_complete) {
    bool files = false;
    const Strings words = session_complete(f->session, "threats --compromise actor,after-", &files);
    assert_int_equal(words.count, 1);
    assert_string_equal(words.items[0], "actor,after-synch");
}

RUN_SUITE(CASE(every_form_of_a_judgment_shows_it), CASE(a_fact_serves_only_weaker_goals),
          CASE(the_structural_rules_keep_it), CASE(the_planner_goes_to_frame),
          CASE(frame_and_certify_keep_it), CASE(the_table_tells_the_exchanges_apart),
          CASE(weaker_cells_come_from_the_kernel),
          CASE(a_claim_that_only_stolen_keys_reach_stays_vacuous_without_them),
          CASE(the_table_fits_and_the_report_links_its_attacks), CASE(a_saved_session_keeps_it),
          CASE(the_kinds_complete))
