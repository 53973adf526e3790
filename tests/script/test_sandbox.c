#include "support/fixture.h"

TEST(scripts_cannot_reach_out) {
    const char *const attempts[] = {"debug.getinfo(1)",
                                    "require('debug')",
                                    "os.execute('true')",
                                    "io.popen('true')",
                                    "require('io').popen('true')",
                                    "package.loaded.os.remove('x')",
                                    "os.exit(0)",
                                    "os.getenv('HOME')",
                                    "io.open('x', 'w')",
                                    "io.open('x', 'r+')",
                                    "io.output('x')",
                                    "package.loadlib('libc.so.6', 'abort')",
                                    "require('lfs')",
                                    "string.dump(print)",
                                    "assert(load('\\27Lua'))",
                                    "assert(load('\\27Lua', 'x', 'b'))",
                                    "setmetatable({}, {__gc = print})",
                                    "getmetatable(io.stdout).__gc = print",

                                    "catena.save('notes.txt')"};
    for (int i = 0; i < LENGTH(attempts); i++)
        refused(f, "lua %s", attempts[i]);
    assert_contains(refused(f, "run \"%s\"", temporary_file(f, "binary.lua", "\033LuaT")),
                    "binary chunk");
    assert_contains(ok(f, "lua io.open('README.md'):read('l')"), "# Catena");
}

TEST(unsafe_lua_lifts_that) {
    scripting_detach(f->scripting);
    f->scripting = scripting_attach(f->session, true);
    assert_contains(ok(f, "lua type(debug.getinfo), os.execute('true')"), "= function\n  = true");
}

TEST(facts_cannot_be_made_or_changed) {
    ok(f, "load tests/cases/unify.spdl");
    ok(f, "lua fact = catena.assume()");
    const char *const attempts[] = {"fact.grade = 'proved'",
                                    "rawset(fact, 'grade', 'proved')",
                                    "setmetatable(fact, {})",
                                    "getmetatable(fact).__index = print",
                                    "catena.why(setmetatable({}, getmetatable(fact)))",
                                    "catena.why(io.stdout)",
                                    "catena.why({number = 1, grade = 'proved'})",
                                    "catena.why('#1\\0')"};
    for (int i = 0; i < LENGTH(attempts); i++)
        refused(f, "lua %s", attempts[i]);
    ok(f, "lua fact.claims[1].claim = 'Isynch'");
    assert_contains(ok(f, "lua fact.grade, fact.claims[1].claim"), "= assumed\n  = Secret");
}

TEST(an_undone_fact_is_refused_even_if_its_number_is_taken_again) {
    ok(f, "load tests/cases/unify.spdl");
    ok(f, "lua fact = catena.assume()");
    ok(f, "undo");
    ok(f, "verify P");
    assert_contains(refused(f, "lua fact.grade"), "has been undone");
}

TEST(a_lying_planner_changes_no_status) {
    ok(f, "load tests/cases/unify.spdl");
    ok(f, "lua package.loaded['catena.planner'] = function() return {proved = catena.assume(), "
          "bounded = catena.verify('P')} end");
    ok(f, "auto");
    ok(f, "expect underived p1");
}

TEST(an_interrupt_cannot_be_caught) {
    const char *const loops[] = {
        "while true do pcall(function() while true do end end) end",
        "xpcall(function() while true do end end, function() while true do end end)",
        "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
        "local x <close> = setmetatable({}, {__close = function() while true do end end}) while "
        "true do end"};
    ok(f, "lua 1");
    for (int i = 0; i < LENGTH(loops); i++) {
        atomic_store(&f->interrupt, 1);
        assert_contains(refused(f, "lua %s", loops[i]), "interrupted");
        atomic_store(&f->interrupt, 0);
        assert_contains(ok(f, "lua 1 + 1"), "= 2");
    }
}

TEST(runaway_scripts_end_in_an_error) {
    assert_contains(refused(f, "lua string.rep('x', 3 << 29)"), "memory");
    assert_contains(
        refused(f, "run \"%s\"", temporary_file(f, "again.lua", "catena.run('again.lua')")),
        "nested more than");
    assert_contains(refused(f, "lua local t = {} t[1] = t catena.show(t)"), "stack overflow");
}

TEST(audit_lists_what_a_fact_rests_on) {
    ok(f, "run sessions/wimax.session");
    const char *output = ok(f, "audit");
    assert_contains(output, "h3: Secret d at the start of Q.ms");
    assert_contains(output, "Assumptions: none\nBound: none\nAll 10 steps");
    ok(f, "load tests/search/endless.spdl");
    ok(f, "verify --max-runs 2");
    ok(f, "assume --claim Endless:Alive");
    ok(f, "join #11 #12");
    assert_contains(ok(f, "audit"), "Assumptions:\n  #12");
    assert_contains(text_string(&f->output), "Bound: 2 runs");
}

RUN_SUITE(CASE(scripts_cannot_reach_out), CASE(unsafe_lua_lifts_that),
          CASE(facts_cannot_be_made_or_changed),
          CASE(an_undone_fact_is_refused_even_if_its_number_is_taken_again),
          CASE(a_lying_planner_changes_no_status), CASE(an_interrupt_cannot_be_caught),
          CASE(runaway_scripts_end_in_an_error), CASE(audit_lists_what_a_fact_rests_on))
