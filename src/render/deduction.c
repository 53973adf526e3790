/* How the intruder derives a term, as a tree. */
#include "catena/render.h"

static const char *how(Arena *arena, const Deduction *deduction) {
    switch (deduction->inference) {
    case INFERENCE_INITIAL:
        return deduction->term->kind == TERM_INVENTED && deduction->term->type != TYPE_TRUSTED
                   ? "he made it up"
                   : "known from the start";
    case INFERENCE_SEEN:
        return string_format(arena, "seen in step %d", deduction->step + 1);
    case INFERENCE_SPLIT:
        return "a part of";
    case INFERENCE_DECRYPT:
        return "decrypted from this, with that key";
    case INFERENCE_PAIR:
        return "put together from";
    default:
        return "built from this, with that key or function";
    }
}

static void add_tree(Text *text, const Trace *trace, const Deduction *deduction, const char *lead,
                     const char *indent) {
    Arena *arena = text->arena;
    VECTOR(const Deduction *) premises = {0};
    const Deduction *rest = deduction;
    text_format(text, "%s" MARK_STRONG "%s" MARK_PLAIN ": %s\n", lead,
                value_text(arena, trace, deduction->term), how(arena, deduction));
    /* A tuple is listed flat, as it is written. */
    for (; rest->inference == INFERENCE_PAIR; rest = rest->premises[1])
        PUSH(arena, premises, rest->premises[0]);
    if (rest != deduction)
        PUSH(arena, premises, rest);
    for (int i = 0; rest == deduction && i < 2 && deduction->premises[i]; i++)
        PUSH(arena, premises, deduction->premises[i]);
    EACH (i, premises) {
        const bool last = i == premises.count - 1;
        add_tree(text, trace, premises.items[i],
                 string_format(arena, "%s%s", indent, last ? "└─ " : "├─ "),
                 string_format(arena, "%s%s", indent, last ? "   " : "│  "));
    }
}

const char *deduction_text(Arena *arena, const Trace *trace, const Deduction *deduction) {
    Text text = text_new(arena);
    add_tree(&text, trace, deduction, "  ", "  ");
    return text_string(&text);
}
