/* Making a failing model small: drop lines, pairs of lines, and parts of tuples. */
#include "soundness/soundness.h"

#include <string.h>

static const char *without_lines(Arena *arena, Strings lines, int first, int second) {
    Text text = text_new(arena);
    EACH (i, lines)
        if (i != first && i != second && *lines.items[i])
            text_format(&text, "%s\n", lines.items[i]);
    return text_string(&text);
}

/* Drops `(item, ` up to its comma, wherever it stands, so that send and receive stay alike. */
static const char *without_item(Arena *arena, const char *text, const char *open) {
    const char *end = open + 1;
    for (int depth = 0; *end && *end != '\n' && depth >= 0 && (depth || *end != ','); end++)
        depth += (*end == '(' || *end == '{') - (*end == ')' || *end == '}');
    if (*end != ',')
        return text;
    const char *item = string_slice(arena, open, (size_t)(end + 2 - open));
    Text rest = text_new(arena);
    for (const char *at; (at = strstr(text, item)); text = at + strlen(item))
        text_format(&rest, "%.*s(", (int)(at - text), text);
    text_add(&rest, text);
    return text_string(&rest);
}

static const char *smaller(Arena *arena, const char *text,
                           bool (*fails)(const char *text, void *context), void *context) {
    const Strings lines = string_split(arena, text, '\n');
    for (int pairs = 0; pairs < 2; pairs++)
        for (int first = lines.count - 2; first >= 0; first--)
            for (int second = pairs ? 0 : first; second <= first - pairs; second++) {
                if (pairs && !(strchr(lines.items[first], '_') && strchr(lines.items[second], '_')))
                    continue;
                const char *candidate = without_lines(arena, lines, first, second);
                if (fails(candidate, context))
                    return candidate;
            }
    for (const char *open = strchr(text, '('); open; open = strchr(open + 1, '(')) {
        const char *candidate = without_item(arena, text, open);
        if (candidate != text && fails(candidate, context))
            return candidate;
    }
    return NULL;
}

const char *shrink(Arena *arena, const char *text, bool (*fails)(const char *text, void *context),
                   void *context) {
    for (const char *next; (next = smaller(arena, text, fails, context));)
        text = next;
    return text;
}
