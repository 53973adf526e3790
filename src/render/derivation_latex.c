/* Derivations as a LaTeX document: inference trees over the facts' numbers, and then the facts.
 * It needs only amsmath. */
#include "catena/render.h"

#include <ctype.h>
#include <string.h>

enum { TREE_DEPTH = 3 };

static void add_escaped(Text *text, const char *plain) {
    static const char *const SYMBOLS[][2] = {
        {"·", "$\\cdot$"}, {"′", "$'$"}, {"…", "\\dots{}"}, {"→", "$\\to$"}, {"{", "$\\{$"},
        {"}", "$\\}$"},    {"#", "\\#"}, {"-", "-{}"},      {"!", "!{}"},    {"'", "'{}"}};
    for (plain = style_strip(text->arena, plain); *plain;) {
        int symbol = 0;
        while (symbol < LENGTH(SYMBOLS) && !string_starts(plain, SYMBOLS[symbol][0]))
            symbol++;
        if (symbol < LENGTH(SYMBOLS))
            text_add(text, SYMBOLS[symbol][1]);
        else if (isalnum((unsigned char)*plain) || strchr(" ,.;:()@=", *plain))
            text_add_bytes(text, plain, 1);
        else
            text_format(text, "\\texttt{\\symbol{%d}}",
                        (unsigned char)*plain < 0x80 ? *plain : '?');
        plain += symbol < LENGTH(SYMBOLS) ? strlen(SYMBOLS[symbol][0]) : 1;
    }
}

/* What is too deep for one tree joins `roots`, and gets a tree of its own. */
static void add_tree(Text *text, Facts store, const Fact *fact, int depth, Facts *roots) {
    if (depth == TREE_DEPTH && fact_premise(fact, 0)) {
        text_format(text, "\\#%d", facts_number(store, fact));
        if (!facts_number(*roots, fact))
            PUSH(text->arena, *roots, fact);
        return;
    }
    text_add(text, "\\infer{");
    for (int i = 0; fact_premise(fact, i); i++) {
        text_add(text, i ? "\\quad " : "");
        add_tree(text, store, fact_premise(fact, i), depth + 1, roots);
    }
    text_format(text, "}{\\#%d}{", facts_number(store, fact));
    const Strings reasons = string_split(text->arena, reason_text(text->arena, fact), ',');
    EACH (i, reasons) {
        text_add(text, i ? "\\\\" : "");
        add_escaped(text, reasons.items[i] + (i > 0));
    }
    text_add(text, "}");
}

const char *derivation_latex(Arena *arena, Facts store, const Fact *fact) {
    const Facts steps = fact_ancestry(arena, fact);
    Facts roots = {0};
    Text text = text_new(arena);
    text_add(
        &text,
        "% A derivation, written by Catena.\n\\documentclass{article}\n\\usepackage{amsmath}\n"
        "\\newcommand{\\infer}[3]{\\begin{array}[b]{@{}c@{}}#1\\\\\\hline\\rule{0pt}{2.6ex}#2\\end{"
        "array}\\,\\raisebox{1.8ex}{\\scriptsize\\shortstack[l]{#3}}}\n\\begin{document}\n");
    PUSH(arena, roots, fact);
    EACH (i, roots) {
        text_add(&text, "\\[");
        add_tree(&text, store, roots.items[i], 0, &roots);
        text_add(&text, "\\]\n");
    }
    text_add(&text, "\\begin{description}\\raggedright\n");
    EACH (i, steps) {
        text_format(&text, "\\item[\\#%d] ", facts_number(store, steps.items[i]));
        add_escaped(&text, judgment_text(arena, fact_judgment(steps.items[i])));
        text_add(&text, "\\quad\\textbf{");
        add_escaped(&text, grade_text(arena, steps.items[i]));
        text_add(&text, "}\n");
    }
    text_add(&text, "\\end{description}\n\\end{document}\n");
    return text_string(&text);
}
