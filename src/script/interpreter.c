/* The Lua state: starting it, entering it, and stopping it. */
#include "script/bindings.h"

#include <lualib.h>
#include <stdlib.h>
#include <string.h>

enum { HOOK_INTERVAL = 10000, LUA_MEMORY_LIMIT = 1 << 30 };

/* The registry's entry for the functions that lua/catena/boot.lua returns. */
static const char ENTRIES[] = "catena.entries";
static const char BOOT[] = BUILT_IN "lua/catena/boot.lua";

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
    Scripting *scripting = context;
    const size_t bytes = scripting->bytes - (block ? old_size : 0) + size;
    void *moved = NULL;
    if (!size)
        free(block);
    else if (bytes <= scripting->bytes ||
             (bytes <= LUA_MEMORY_LIMIT && memory_permits(session_memory(scripting->session))))
        moved = realloc(block, size);
    if (moved || !size)
        scripting->bytes = bytes;
    return moved;
}

/* Once interrupted, every instruction fails, so a script cannot catch the error and go on. */
static void watch(lua_State *state, lua_Debug *event) {
    (void)event;
    const bool interrupted = session_is_interrupted(scripting_of(state)->session);
    lua_sethook(state, watch, LUA_MASKCOUNT, interrupted ? 1 : HOOK_INTERVAL);
    if (interrupted)
        luaL_error(state, "interrupted");
}

static int boot(lua_State *state) {
    luaL_openlibs(state);
    const Reply source = session_read(scripting_of(state)->session, BOOT);
    if (source.error)
        return luaL_error(state, "%s", source.error);
    const char *code = source.values[0]->string;
    if (luaL_loadbufferx(state, code, strlen(code), "=boot", "t") != LUA_OK)
        return lua_error(state);
    push_primitives(state);
    lua_call(state, 1, 1);
    lua_setfield(state, LUA_REGISTRYINDEX, ENTRIES);
    return 0;
}

static lua_State *state_of(Scripting *scripting) {
    if (scripting->state)
        return scripting->state;
    lua_State *state = lua_newstate(allocate, scripting);
    if (!state)
        return NULL;
    *(Scripting **)lua_getextraspace(state) = scripting;
    lua_pushcfunction(state, boot);
    if (lua_pcall(state, 0, 0, 0) != LUA_OK) {
        lua_close(state);
        return NULL;
    }
    lua_sethook(state, watch, LUA_MASKCOUNT, HOOK_INTERVAL);
    return scripting->state = state;
}

typedef struct Entry {
    const char *name;
    const Value *arguments[3];
    lua_State *state;
    Arena *arena;
    const Value *result;
    const char *error;
    int status;
} Entry;

/* An entry function returns its result, or nil and a message. */
static int call_entry(lua_State *state) {
    const Entry *entry = lua_touserdata(state, 1);
    lua_getfield(state, LUA_REGISTRYINDEX, ENTRIES);
    lua_getfield(state, -1, entry->name);
    for (int i = 0; i < LENGTH(entry->arguments); i++)
        push_value(state, entry->arguments[i]);
    lua_call(state, LENGTH(entry->arguments), 2);
    return 2;
}

static void read_outcome(void *context) {
    Entry *entry = context;
    if (lua_type(entry->state, -1) == LUA_TSTRING)
        entry->error = string_copy(entry->arena, lua_tostring(entry->state, -1));
    else if (entry->status != LUA_OK)
        entry->error = "the script failed";
    else
        entry->result = read_value(entry->state, -2, entry->arena, 0);
}

static const char *enter(Scripting *scripting, Entry *entry) {
    lua_State *state = entry->state = state_of(scripting);
    if (!state || !lua_checkstack(state, 4))
        return "out of memory";
    const int top = lua_gettop(state);
    lua_pushcfunction(state, call_entry);
    lua_pushlightuserdata(state, entry);
    entry->status = lua_pcall(state, 1, 2, 0);
    if (!memory_try(arena_memory(entry->arena), read_outcome, entry))
        entry->error = "out of memory";
    lua_settop(state, top);
    return entry->error;
}

static const char *run(void *context, Arena *arena, const char *name, const char *code,
                       Strings arguments) {
    return enter(context,
                 &(Entry){.name = "run",
                          .arguments = {value_string(arena, name), value_string(arena, code),
                                        value_strings(arena, arguments)},
                          .arena = arena});
}

static const char *call(void *context, Arena *arena, const char *module, const Value *argument,
                        const Value **result) {
    Entry entry = {
        .name = "call", .arguments = {value_string(arena, module), argument}, .arena = arena};
    const char *error = enter(context, &entry);
    *result = entry.result;
    return error;
}

static bool is_incomplete(void *context, const char *code) {
    (void)context;
    lua_State *state = luaL_newstate();
    if (!state)
        return false;
    const bool unfinished =
        luaL_loadbufferx(state, code, strlen(code), "=", "t") == LUA_ERRSYNTAX &&
        string_ends(lua_tostring(state, -1), "<eof>");
    /* `x` alone is an unfinished statement, but a whole expression. */
    const size_t size = strlen(code) + sizeof "return ";
    char *expression = unfinished ? malloc(size) : NULL;
    const bool incomplete = expression && snprintf(expression, size, "return %s", code) > 0 &&
                            luaL_loadbufferx(state, expression, size - 1, "=", "t") != LUA_OK;
    free(expression);
    lua_close(state);
    return incomplete;
}

Scripting *scripting_attach(Session *session, bool unsafe) {
    Scripting *scripting = malloc(sizeof *scripting);
    if (!scripting)
        return NULL;
    *scripting = (Scripting){.session = session, .unsafe = unsafe};
    session_set_interpreter(session, (Interpreter){scripting, run, call, is_incomplete});
    return scripting;
}

void scripting_detach(Scripting *scripting) {
    if (!scripting)
        return;
    if (scripting->state)
        lua_close(scripting->state);
    session_set_interpreter(scripting->session, (Interpreter){0});
    free(scripting);
}
