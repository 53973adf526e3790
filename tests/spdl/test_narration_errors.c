/* What is said about a narration that is wrong. */
#include "support/fixture.h"

static const char GOOD[] = "expfunction exp; hashfunction h; const g;\n"
                           "protocol P(A, B, S) {\n"
                           "  A: fresh na: Nonce;\n"
                           "  B: fresh nb: Nonce;\n"
                           "  A -> B: {na, A}pk(B);\n"
                           "  B -> A: h(na), nb;\n"
                           "  claim(A, Secret, na);\n"
                           "}\n";

/* Each is a text, its replacement, and two parts of the one error. */
static void check_slips(Fixture *f, const char *const (*slips)[4], int count) {
    assert_string_equal(diagnostics_of(f, GOOD), "");
    for (int i = 0; i < count; i++) {
        const char *text = diagnostics_of(f, replaced(f, GOOD, slips[i][0], slips[i][1]));
        assert_contains(text, slips[i][2]);
        assert_contains(text, slips[i][3]);
        assert_contains(text, "error:");
        assert_lacks(strstr(text, "error:") + 1, "error:");
    }
}

TEST(near_misses_of_the_notation) {
    const char *const slips[][4] = {
        {"A -> B", "A => B", ":5:5: error: this is not the arrow", "write `->`"},
        {"A -> B", "A=>B", ":5:4: error: this is not the arrow", "write `->`"},
        {"A -> B", "A → B", ":5:5: error: this is not the arrow", "write `->`"},
        {"A -> B", "A --> B", ":5:5: error: this is not the arrow", "write `->`"},
        {"A -> B", "A-->B", ":5:3: error:", "write the arrow as `->`"},
        {"A -> B", "B <- A", ":5:5: error: an arrow points from left", "sender first"},
        {"A -> B:", "A -> B", ":5:10: error: expected `:`", "put `:` between"},
        {"pk(B);", "pk(B)", ":5:23: error: missing `;`", "add `;` here"},
        {"A -> B", "1) A -> B", ":5:3: error: the label of a message ends", "`1. A -> B: terms;`"},
        {"A -> B", "(1) A -> B", ":5:3: error:", "`1. A -> B: terms;`"},
        {"A -> B", "Message 1: A -> B", ":5:11: error:", "`1. A -> B: terms;`"},
        {"A -> B", "A -> B, S", ":5:9: error: a message has one recipient", "for each"},
        {"A -> B", "A -> S -> B", ":5:10: error: a message has one recipient", "for each"},
        {"h(na), nb", "h(na) || nb", ":6:17: error: the parts of a message", "write `,`"},
        {"claim(", "B checks na; claim(", ":7:3: error: this is not a statement", "checks all"},
        {"}pk(B)", "}_pk(B)", ":5:18: error: expected a term", "without the `_`"},
        {"A: fresh", "A fresh", ":3:4: error: missing `:`", "add `:`"},
        {"A: fresh", "A: var", ":3:6: error:", "gets a variable for each value"},
        {"A: fresh", "A: knows", ":3:6: error:", "write `param`"},
        {"na: Nonce;", "na: Nonce, t: Data;", ":3:12: error: a declaration gives", "for each type"},
        {"na: Nonce;", "na: Nonce", ":3:21: error: missing `;`", "add `;` here"},
        {"claim(", "key = h(na); claim(", ":7:3: error:", "write `let` before"},
        {"claim(", "A: key = h(na); claim(", ":7:6: error:", "write `let` before"},
        {"claim(", "role S { } claim(", ":3:6: error: protocol P mixes", "in one form"},
        {"const g;", "const g; A -> B: g;", ":1:43: error: a message with an arrow", "protocol"},
    };
    check_slips(f, slips, LENGTH(slips));
}

TEST(names_that_mean_nothing_or_too_much) {
    const char *const slips[][4] = {
        {"B -> A", "B -> C", ":6:8: error: `C` is not a role", "one of A, B, S"},
        {"B -> A", "B -> B", ":6:8: error: B sends this message to itself", "another role"},
        {"B -> A", "1. B -> A", ":6:3: error: the message on line 5 already", "its own label"},
        {"B: fresh", "C: fresh", ":4:3: error: `C` is not a role", "heading"},
        {"A: fresh", "fresh", ":3:3: error: nothing says which role", "`A: fresh na"},
        {"A: fresh", "A, B: fresh", "only one role can make", "`param`"},
        {"B: fresh nb", "B: fresh na, nb", ":4:12: error: `na` is declared twice", "line 3"},
        {"B: fresh nb", "B: fresh S, nb", ":4:12: error: `S` is a role name", "remove"},
        {"B: fresh nb", "B: fresh pk, nb", ":5:18: error: `pk` is declared", "another name"},
        {"B: fresh", "var", ":4:3: error: a narration declares no variables", "`fresh`"},
        {"nb: Nonce", "nb: nonce", ":4:16: error: the type `nonce`", "`Nonce`"},
        {", nb;", ", nc;", ":6:18: error: `nc` is not declared", "fresh nc: Nonce;"},
        {", nb;", ", g^nb;", ":6:18: error: `g^nb` is not declared", "`exp(g, x)`"},
        {", nb;", ", {nb}Kab;", "`Kab` is not declared", "`k(A, B)`"},
        {", nb;", ", Sign(nb);", "`Sign` is not declared", "`{m}sk(A)`"},
        {", nb;", ", enc(nb, na);", "`enc` is not declared", "`{m}key`"},
        {", nb;", ", {nb}K(A, B);", "`K` is not declared", "`k(A, B)`"},
        {", nb;", ", kdf(nb);", "`kdf` is not declared", "`hashfunction kdf;`"},
        {", nb;", ", {nb}session;", "`session` is not declared", "fresh session"},
        {", nb;", ", nb, Bob;", "`Bob` is not declared", "the role's name"},
        {"nb: Nonce", "nb: Key", "the type `Key`", "`SessionKey`"},
        {", nb;", ", na-1;", "`na-1` is not declared", "no arithmetic"},
        {", nb;", ", exp(g);", ":6:18: error: `exp` is exponentiation", "exp(g, x)"},
        {"claim(", "let d = h(d); claim(", ":7:13: error: `d` is used before", "further up"},
        {"claim(", "A: let d = na; B: let d = nb; claim(", "`d` is nb here, but na", "once"},
        {"claim(A, ", "claim(", ":7:3: error: a claim needs its role", "claim(role, Kind)"},
        {"Secret", "Secrecy", ":7:12: error: `Secrecy` is not a kind", "`Secret`"},
        {"Secret", "Nisynch", ":7:21: error: Nisynch takes no term", "remove it"},
    };
    check_slips(f, slips, LENGTH(slips));
}

TEST(what_a_role_does_not_have) {
    const char *const slips[][4] = {
        {"{na, A}", "{na, nb}", ":5:16: error: A cannot build message 1: it does not have nb",
         "earlier message"},
        {"pk(B)", "sk(B)", ":5:18: error: A cannot build message 1: it does not have sk(B)",
         "only its own keys"},
        {", nb;", ", {nb}k(A, S);", ":6:22: error: B cannot build", "does not have k(A, S)"},
        {"pk(B)", "pk(S)", ":6:13: error: B cannot build message 2: it does not have na",
         "only inside {na, A}pk(S), and cannot open that without sk(S)"},
        {"{na, A}pk(B)", "h(na, A)", "does not have na", "h(na, A), which is one-way"},
        {"pk(B);", "pk(B), exp(exp(g, na), nb);", "does not have exp(g, nb)", "earlier message"},
        {"claim(A", "claim(S", ":7:20: error: S cannot make this claim here",
         "where it is written"},
        {"  A -> B", "  claim(B, Secret, na); A -> B", ":5:20: error: B cannot make", "have na"},
        {"claim(", "S: let d = h(na); claim(", ":7:16: error: S cannot compute `d`", "have na"},
        {"claim(", "let d = h(sk(A), sk(B)); claim(", "no role can compute `d`", "`A: let"},
        {", nb;", ", d; A: param d;", "does not have d", "`B: param d"},
    };
    check_slips(f, slips, LENGTH(slips));
}

TEST(a_ciphertext_that_is_of_no_use_gets_a_warning) {
    assert_contains(diagnostics_of(f, replaced(f, GOOD, ", nb;", ", {nb}pk(B);")),
                    ":6:3: warning: A cannot open {nb}pk(B) without sk(B), and never passes it on");
}

TEST(limits_are_refused_clearly) {
    Text deep = text_new(f->arena);
    text_add(&deep, "let d0 = na;");
    for (int i = 1; i <= NESTING_LIMIT; i++)
        text_format(&deep, "let d%d = h(d%d);\n", i, i - 1);
    text_add(&deep, "claim(");
    assert_contains(diagnostics_of(f, replaced(f, GOOD, "claim(", text_string(&deep))),
                    "nesting of this term is over the limit");
    Text wide = text_new(f->arena);
    for (int i = 0; i < 8000; i++)
        text_format(&wide, "A: fresh n%d; A -> S: {n%d}n%d;\n", i, i, i);
    text_add(&wide, "claim(");
    assert_contains(diagnostics_of(f, replaced(f, GOOD, "claim(", text_string(&wide))),
                    "steps to derive the roles of P is over the limit");
}

RUN_SUITE(CASE(near_misses_of_the_notation), CASE(names_that_mean_nothing_or_too_much),
          CASE(what_a_role_does_not_have), CASE(a_ciphertext_that_is_of_no_use_gets_a_warning),
          CASE(limits_are_refused_clearly))
