/* The C side of the `catena` module. A Lua error jumps out of C frames, so nothing here owns
 * memory across a call of Lua: it all belongs to Lua or to the session. */
#ifndef SCRIPT_BINDINGS_H
#define SCRIPT_BINDINGS_H

#include "catena/script.h"

#include <lauxlib.h>
#include <lua.h>

struct Scripting {
    Session *session;
    lua_State *state; /* NULL until a script runs */
    bool unsafe;
    size_t bytes;
};

static inline Scripting *scripting_of(lua_State *state) {
    return *(Scripting **)lua_getextraspace(state);
}

/* values.c */
void push_value(lua_State *state, const Value *value);
/* Reads without raising errors or running metamethods. */
const Value *read_value(lua_State *state, int index, Arena *arena, int depth);
/* Pushes the word for a fact or protocol; false if the value is neither. */
bool push_handle_word(lua_State *state, int index);
/* Pushes the metatables of facts and protocols. */
void push_metatables(lua_State *state);

/* primitives.c: pushes the table that the library is written on. */
void push_primitives(lua_State *state);

#endif
