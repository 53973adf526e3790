/* Files for sandboxed scripts: to read only, and only those that a command could read. */
#include "script/bindings.h"

#include <errno.h>
#include <lualib.h>
#include <string.h>
#include <unistd.h>

static int close_stream(lua_State *state) {
    const luaL_Stream *stream = luaL_checkudata(state, 1, LUA_FILEHANDLE);
    return luaL_fileresult(state, fclose(stream->f) == 0, NULL);
}

/* The path means what it would in a command. */
static const char *push_located(lua_State *state, int index) {
    size_t length = 0;
    const char *words[] = {"locate", luaL_checklstring(state, index, &length)};
    luaL_argcheck(state, strlen(words[1]) == length, index, "text cannot hold a zero byte");
    const Reply reply = session_call(scripting_of(state)->session,
                                     (Strings){.items = words, .count = LENGTH(words)}, true);
    if (reply.error || !reply.values[0])
        luaL_error(state, "%s", reply.error ? reply.error : "this is not the name of a file");
    push_value(state, reply.values[0]);
    return lua_tostring(state, -1);
}

/* Pushes the file that the first argument names, or nil, a message and a code. */
static int push_file(lua_State *state) {
    const char *path = push_located(state, 1);
    /* The handle comes first, so that no error can strand the descriptor. */
    luaL_Stream *stream = lua_newuserdatauv(state, sizeof *stream, 0);
    *stream = (luaL_Stream){NULL, NULL};
    luaL_setmetatable(state, LUA_FILEHANDLE);
    int descriptor = -1;
    errno = ENOENT;
    const char *fault =
        string_starts(path, BUILT_IN)
            ? "this is built into Catena; commands, `dofile` and `require` can read it"
            : file_open(path, &descriptor);
    stream->f = fault ? NULL : fdopen(descriptor, "r");
    if (stream->f) {
        stream->closef = close_stream;
        return 1;
    }
    const int code = errno;
    if (!fault)
        close(descriptor);
    lua_pushnil(state);
    lua_pushfstring(state, "%s: %s", path, fault ? fault : strerror(code));
    lua_pushinteger(state, code);
    return 3;
}

static int open_file(lua_State *state) {
    const char *mode = luaL_optstring(state, 2, "r");
    if (!string_equal(mode, "r") && !string_equal(mode, "rb"))
        return luaL_error(state, "writing a file needs --unsafe-lua; `save`, `export` and `report` "
                                 "write for you");
    return push_file(state);
}

static int lines_of_file(lua_State *state) {
    const int count = lua_gettop(state);
    if (push_file(state) != 1)
        return luaL_error(state, "%s", lua_tostring(state, -2));
    lua_replace(state, 1);
    lua_settop(state, count);
    lua_pushvalue(state, 1);
    lua_insert(state, 1);
    lua_getfield(state, 1, "lines");
    lua_insert(state, 2);
    lua_call(state, count, 1);
    /* A `for` loop closes its fourth value when it ends. */
    lua_pushnil(state);
    lua_pushnil(state);
    lua_pushvalue(state, 1);
    return 4;
}

void confine_reading(lua_State *state) {
    static const luaL_Reg FUNCTIONS[] = {
        {"open", open_file}, {"lines", lines_of_file}, {NULL, NULL}};
    replace_functions(state, LUA_IOLIBNAME, FUNCTIONS);
}
