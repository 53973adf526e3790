/* Structured values. */
#include "catena/render.h"

Value *value_new(Arena *arena, ValueKind kind) {
    Value *value = NEW(arena, Value);
    value->kind = kind;
    return value;
}

static const Value *make(Arena *arena, Value value) {
    return COPY(arena, Value, &value, 1);
}

const Value *value_boolean(Arena *arena, bool truth) {
    return make(arena, (Value){.kind = VALUE_BOOLEAN, .number = truth});
}

const Value *value_integer(Arena *arena, long number) {
    return make(arena, (Value){.kind = VALUE_INTEGER, .number = number});
}

const Value *value_string(Arena *arena, const char *string) {
    return string ? make(arena, (Value){.kind = VALUE_STRING, .string = string}) : NULL;
}

const Value *value_protocol(Arena *arena, const Protocol *protocol) {
    return protocol ? make(arena, (Value){.kind = VALUE_PROTOCOL, .protocol = protocol}) : NULL;
}

const Value *value_strings(Arena *arena, Strings strings) {
    Value *list = value_new(arena, VALUE_LIST);
    EACH (i, strings)
        value_put_string(arena, list, NULL, strings.items[i]);
    return list;
}

void value_put(Arena *arena, Value *container, const char *key, const Value *value) {
    if (value)
        PUSH(arena, container->fields, (Field){key, value});
}

void value_put_string(Arena *arena, Value *container, const char *key, const char *string) {
    value_put(arena, container, key, value_string(arena, string));
}

const Value *value_get(const Value *map, const char *key) {
    for (int i = 0; map && i < map->fields.count; i++)
        if (string_equal(map->fields.items[i].key, key))
            return map->fields.items[i].value;
    return NULL;
}
