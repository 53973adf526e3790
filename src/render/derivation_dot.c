/* Derivations for Graphviz. */
#include "catena/render.h"

enum { LABEL_WIDTH = 44 };

static void add_label(Text *text, const char *label) {
    const Strings lines = style_lines(text->arena, style_strip(text->arena, label), LABEL_WIDTH);
    EACH (i, lines) {
        for (const char *at = lines.items[i]; *at; at++)
            text_format(text, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
        text_add(text, "\\n");
    }
}

const char *derivation_dot(Arena *arena, Facts store, const Fact *fact) {
    const Facts steps = fact_ancestry(arena, fact);
    Text text = text_new(arena);
    text_add(&text,
             "digraph derivation {\n  node [shape=box, fontname=\"sans-serif\", fontsize=11];\n");
    EACH (i, steps) {
        const Fact *step = steps.items[i];
        const int number = facts_number(store, step);
        const bool is_proof = fact_grade(step) == GRADE_PROVED && !fact_is_vacuous(step);
        text_format(&text, "  f%d [style=\"%s\", fillcolor=\"%s\", label=\"", number,
                    is_proof ? "filled" : "filled,dashed", is_proof ? "#e7f4e8" : "#fff1cc");
        add_label(&text, string_format(arena, "#%d %s\n%s\n%s", number, reason_text(arena, step),
                                       judgment_text(arena, fact_judgment(step)),
                                       grade_text(arena, step)));
        text_add(&text, "\"];\n");
        for (int j = 0; fact_premise(step, j); j++)
            text_format(&text, "  f%d -> f%d;\n", facts_number(store, fact_premise(step, j)),
                        number);
    }
    text_add(&text, "}\n");
    return text_string(&text);
}
