/* What a model would include, found before the parser opens any of it. */
#include "grading/grading.h"
#include "spdl/lexer.h"

Strings included_names(Arena *arena, Bytes content) {
    Strings names = {0};
    const char *text = NULL;
    if (decode_verbatim(arena, content, &text))
        return names;
    text = text_normalise(arena, text, next_included_name);
    for (const char *start; (start = next_included_name(text, &text));)
        PUSH(arena, names, string_slice(arena, start + 1, (size_t)(text - start) - 2));
    return names;
}
