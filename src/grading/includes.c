/* What a model would include, found before the parser opens any of it. */
#include "grading/grading.h"
#include "spdl/lexer.h"

/* This must pick the strings that spdl/source.c keeps verbatim, so that both see the same text. */
static const char *next_name(const char *at, const char **end) {
    Lexer lexer = lexer_new("", at);
    bool is_due = false;
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        *end = token.start + token.length;
        if (is_due && token.kind == TOKEN_STRING)
            return token.start;
        is_due = (unsigned char)token.start[0] < 0x80 ? token_is(&token, "include") : is_due;
    }
    return NULL;
}

Strings included_names(Arena *arena, Bytes content) {
    Strings names = {0};
    const char *text = NULL;
    if (decode_verbatim(arena, content, &text))
        return names;
    text = text_normalise(arena, text, next_name);
    for (const char *start; (start = next_name(text, &text));)
        PUSH(arena, names, string_slice(arena, start + 1, (size_t)(text - start) - 2));
    return names;
}
