#include "support/fixture.h"

#include <unistd.h>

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

TEST(replacing_globals_lifts_no_limit) {
    const char *path = temporary_path(f, "written");
    ok(f, "lua local function nothing() end error, type, rawget, assert = nothing, nothing, "
          "nothing, nothing");
    ok(f, "lua getmetatable('').__eq = rawlen catena.command = function(_, path) return path end");
    assert_contains(refused(f, "lua io.open('%s', 'w')", path), "needs --unsafe-lua");
    assert_false(file_exists(path));
    assert_contains(refused(f, "lua setmetatable({}, {__gc = print})"), "needs --unsafe-lua");
    assert_contains(refused(f, "lua os.execute('true')"), "needs --unsafe-lua");
    assert_contains(ok(f, "lua load('\\27Lua', 'x', 'b')"), "binary chunk");
    assert_contains(ok(f, "lua local late = {} setmetatable({}, late) late.__gc = function() ran = "
                          "1 end collectgarbage() return ran == nil, #package.searchers"),
                    "= true\n  = 2");
}

TEST(the_running_system_cannot_be_read) {
    const char *link = temporary_path(f, "link.lua");
    const char *folder = temporary_path(f, "folder");
    assert_int_equal(symlink("/proc/self/status", link), 0);
    assert_int_equal(symlink("/proc/self", folder), 0);
    const char *const paths[] = {"/proc/self/environ",
                                 "/proc/self/root/proc/self/status",
                                 "/sys/devices/system/cpu/online",
                                 "/dev/zero",
                                 link,
                                 path_join(f->arena, folder, "cmdline")};
    const char *const ways[] = {"assert(io.open(path))",
                                "io.lines(path)",
                                "dofile(path)",
                                "assert(loadfile(path))",
                                "catena.load(path)",
                                "catena.run(path)",
                                "catena.load('--text=include \"' .. path .. '\";')"};
    for (int i = 0; i < LENGTH(paths); i++)
        for (int j = 0; j < LENGTH(ways) && file_exists(paths[i]); j++)
            assert_contains(refused(f, "lua local path = '%s' %s", paths[i], ways[j]),
                            "not a stored file");
    assert_contains(refused(f, "run \"%s\"", temporary_file(f, "main.lua", "require('link')")),
                    "not a stored file");
    assert_contains(ok(f, "lua #io.open('/dev/null'):read('a'), io.open('absent')"),
                    "= 0\n  = nil\n  = absent: No such file or directory\n  = 2");
}

TEST(nesting_cannot_overflow_the_c_stack) {
    ok(f, "lua function chain(link) local last for _ = 1, 30000 do local previous = last "
          "last = link(function() local _ <close> = setmetatable({}, {__close = function() "
          "if previous then previous() end end}) coroutine.yield(coroutine.running()) error() end) "
          "end pcall(last) end");
    ok(f, "lua chain(function(body) local c = coroutine.create(body) coroutine.resume(c) "
          "return function() coroutine.close(c) end end)");
    ok(f, "lua chain(function(body) local wrapped = coroutine.wrap(body) "
          "coroutine.resume((wrapped())) return wrapped end)");
    ok(f, "lua function dive(n) if n == 0 then catena.lua('coroutine.wrap(dive)(90)') else "
          "string.gsub('a', 'a', function() dive(n - 1) end) end end");
    assert_contains(refused(f, "lua dive(0)"), "C stack overflow");
}

TEST(linked_results_are_cheap) {
    const char *const results[] = {
        "for i = 1, 12 do t[i] = {parent = t} end",
        "for _ = 1, 15 do t = {t, t, t, t, t, t, t, t} end", "for i = 1, 1000 do t[i] = t end",
        "for i = 50, 0, -1 do t[1 << i] = i end",
        "local s = ('x'):rep(1 << 20) for i = 1, 1000 do t[i] = {s, {[s] = 1}} end"};
    memory_limit(session_memory(f->session), 16 << 20);
    for (int i = 0; i < LENGTH(results); i++) {
        ok(f, "lua t = {} %s catena.register{name = 'x', run = function() return t end}",
           results[i]);
        ok(f, "x");
    }
    ok(f, "lua t = {} %s return t", results[2]);
    assert_contains(ok(f, "lua local t = {1} return {t, t}"), "= {{1}, {1}}");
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
    ok(f, "load tests/search/unsettled.spdl");
    ok(f, "verify --max-runs 2");
    ok(f, "assume --claim Endless:Alive");
    ok(f, "join #11 #12");
    assert_contains(ok(f, "audit"), "Assumptions:\n  #12");
    assert_contains(text_string(&f->output), "Bound: 2 runs");
}

TEST(a_loop_over_lines_closes_its_file) {
    assert_contains(ok(f, "lua local a, b, c, file = io.lines('README.md') for _ in a, b, c, file "
                          "do break end print(io.type(file))"),
                    "closed file");
}

RUN_SUITE(CASE(scripts_cannot_reach_out), CASE(unsafe_lua_lifts_that),
          CASE(facts_cannot_be_made_or_changed),
          CASE(an_undone_fact_is_refused_even_if_its_number_is_taken_again),
          CASE(a_lying_planner_changes_no_status), CASE(replacing_globals_lifts_no_limit),
          CASE(the_running_system_cannot_be_read), CASE(nesting_cannot_overflow_the_c_stack),
          CASE(linked_results_are_cheap), CASE(runaway_scripts_end_in_an_error),
          CASE(audit_lists_what_a_fact_rests_on), CASE(a_loop_over_lines_closes_its_file))
