/* Values as JSON. */
#include "catena/render.h"

#include <jansson.h>

/* Returns NULL if Jansson runs out of memory. */
static json_t *convert(const Value *value) {
    if (value->kind == VALUE_BOOLEAN)
        return json_boolean(value->number);
    if (value->kind == VALUE_INTEGER || value->kind == VALUE_FACT)
        return json_integer(value->number);
    if (value->kind == VALUE_STRING || value->kind == VALUE_PROTOCOL)
        return json_string(value->protocol ? value->protocol->name : value->string);
    json_t *container = value->kind == VALUE_MAP ? json_object() : json_array();
    EACH (i, value->fields) {
        json_t *item = convert(value->fields.items[i].value);
        if ((value->kind == VALUE_MAP
                 ? json_object_set_new(container, value->fields.items[i].key, item)
                 : json_array_append_new(container, item)) == 0)
            continue;
        json_decref(container);
        return NULL;
    }
    return container;
}

enum { FLAGS = JSON_COMPACT | JSON_ENSURE_ASCII | JSON_ENCODE_ANY };

typedef struct Dump {
    Arena *arena;
    const json_t *json;
    char *text;
} Dump;

static void dump(void *context) {
    Dump *job = context;
    const size_t size = job->json ? json_dumpb(job->json, NULL, 0, FLAGS) : 0;
    job->text = arena_alloc(job->arena, size + 1, 1);
    if (!size || json_dumpb(job->json, job->text, size, FLAGS) != size)
        memory_exhausted(arena_memory(job->arena));
}

const char *value_json(Arena *arena, const Value *value) {
    json_t *json = convert(value);
    Dump job = {arena, json, NULL};
    const bool dumped = memory_try(arena_memory(arena), dump, &job);
    json_decref(json);
    if (!dumped)
        memory_exhausted(arena_memory(arena));
    return job.text;
}
