/* The partial order on steps and goals. */
#include "search/pattern.h"

#include <string.h>

enum { UNSEEN, ON_PATH, CLOSED };

void order_add(Pattern *pattern, Vertex from, Vertex to) {
    if (to == NO_VERTEX || (from < 0 && !is_step(from)))
        return;
    int *first = from < 0 ? &pattern->step_edges.items[~from] : &pattern->goal_edges.items[from];
    PUSH(pattern->arena, pattern->edges, (Edge){from, to, *first});
    *first = pattern->edges.count - 1;
}

static bool close_row(Pattern *pattern, int row);

static inline bool absorb(Pattern *pattern, int row, int later) {
    const int words = pattern->words;
    if (pattern->colours.items[later] != CLOSED && !close_row(pattern, later))
        return false;
    uint64_t *future = pattern->future.items;
    for (int word = 0; word < words; word++)
        future[row * words + word] |= future[later * words + word];
    if (later < pattern->step_edges.count)
        future[row * words + (later >> 6)] |= slot_bit(later);
    return true;
}

/* Rows are the steps, and then the goals. */
static bool close_row(Pattern *pattern, int row) {
    const int steps = pattern->step_edges.count;
    if (pattern->colours.items[row] == ON_PATH)
        return false;
    pattern->colours.items[row] = ON_PATH;
    burn_fuel(pattern);
    if (row < steps && pattern->continues.items[row] && !absorb(pattern, row, row + 1))
        return false;
    for (int edge = row < steps ? pattern->step_edges.items[row]
                                : pattern->goal_edges.items[row - steps];
         edge != NONE; edge = pattern->edges.items[edge].next) {
        const Vertex to = pattern->edges.items[edge].to;
        if (!absorb(pattern, row, to < 0 ? ~to : steps + to))
            return false;
    }
    pattern->colours.items[row] = CLOSED;
    return true;
}

#define RESERVE(arena, vector, size)                                                               \
    while ((vector).capacity <= (size))                                                            \
    (vector).items = arena_grow(arena, (vector).items, &(vector).capacity, sizeof *(vector).items)

bool order_close(Pattern *pattern) {
    const int steps = pattern->step_edges.count;
    const int rows = steps + pattern->goals.count;
    pattern->words = steps / 64 + 1;
    start_walk(pattern);
    if (rows > FUEL)
        memory_exhausted(arena_memory(pattern->arena));
    RESERVE(pattern->arena, pattern->future, rows * pattern->words);
    RESERVE(pattern->arena, pattern->colours, rows);
    RESERVE(pattern->arena, pattern->continues, steps);
    memset(pattern->future.items, 0, (size_t)rows * (size_t)pattern->words * sizeof(uint64_t));
    memset(pattern->colours.items, UNSEEN, (size_t)rows);
    /* Steps that are yet to come are ordered too: a source there must respect the order. */
    for (int run = 0; run < pattern->frame_count; run++) {
        const Frame *frame = &pattern->frames[run];
        for (int step = 0; frame->script->member != NONE && step < frame->script->actions.count;
             step++)
            pattern->continues.items[frame->first_step + step] =
                step + 1 < frame->script->actions.count;
    }
    for (int row = 0; row < rows; row++)
        if (pattern->colours.items[row] == UNSEEN && !close_row(pattern, row))
            return false;
    return true;
}
