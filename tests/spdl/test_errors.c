#include "support/fixture.h"

static const char GOOD[] = "hashfunction h;\n"
                           "protocol P(I, R) {\n"
                           "  macro m = {n, I}pk(R);\n"
                           "  role I {\n"
                           "    fresh n: Nonce;\n"
                           "    send_1(I, R, m, h(n));\n"
                           "    claim(I, Secret, n);\n"
                           "  }\n"
                           "  role R {\n"
                           "    var n: Nonce;\n"
                           "    recv_1(I, R, m, h(n));\n"
                           "  }\n"
                           "}\n";

static int occurrences(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

TEST(each_slip_gets_one_error_with_its_place_and_fix) {
    const char *const slips[][4] = {
        {"pk(R);", "pk(R)", ":3:24: error: missing `;`", "add `;` here"},
        {"hashfunction h;", "hashfunction h", ":1:15: error: missing `;`", "add `;` here"},
        {"Secret, n);", "Secret, n)", ":7:24: error: missing `;`", "add `;` here"},
        {"Secret, n);", "Secret, n).", ":7:24: error: this statement must end with a semicolon",
         "write `;`"},
        {"{n, I}", "{n. I}", ":3:15: error: a full stop", "write `,`"},
        {"send_1(I, R, m,", "send_1(I, R, m", ":6:20: error: expected `)`", "put a `,`"},
        {"Secret, n)", "Secret, nn)", ":7:22: error: `nn` is not declared", "did you mean `n`?"},
        {"var n: Nonce", "var n: nonce", ":10:12: error: the type `nonce` is not declared",
         "did you mean `Nonce`?"},
        {"protocol P", "protocol my_P", ":2:10: error: a name cannot contain `_`", "write `my-P`"},
        {"fresh n", "var n", "error: the variable `n` is sent before it is received",
         "declare it with `fresh`"},
        {"claim(I,", "claim(R,", ":7:11: error: the claimant of a claim in role I must be I",
         "write `I` here"},
        {"  role R {", "  The responder's side (Bob)\n  role R {",
         ":9:3: error: this line is not SPDL", "start it with `//`"},
        {"  role R {", "  role of the responder\n  role R {", ":9:3: error: this line is not SPDL",
         "start it with `//`"},
        {"send_1", "Send_1", ":6:5: error: expected a statement", "did you mean `send`?"},
        {"send_1", "send_2", ":11:5: error: no send has the label 1", "recv_!1"},
        {"Secret", "Secrecy", "`Secrecy` is not a kind of claim", "did you mean `Secret`?"},
        {"n);\n  }\n  role R", "n);\n  role R", "the `{` of role I is never closed",
         "add `}` on or before line 8"},
        {"hashfunction h;", "hashfunction h; /* so far",
         ":1:17: error: this comment is never closed", "end it with `*/`"},
        {"hashfunction h;", "hashfunction h; option \"--fast\";", "unknown option `--fast`",
         "--max-runs"},
        {"var n: Nonce;", "var n: Nonce; param n: Nonce;", "only once as a parameter", "rename"},
        {"var n: Nonce;", "var n, x: Nonce; not match(x, I);",
         "`x` is compared before it is received", "receive it first"},
    };
    assert_string_equal(diagnostics_of(f, GOOD), "");
    for (int i = 0; i < LENGTH(slips); i++) {
        const char *text = diagnostics_of(f, replaced(f, GOOD, slips[i][0], slips[i][1]));
        assert_contains(text, slips[i][2]);
        assert_contains(text, slips[i][3]);
        if (occurrences(text, "error:") != 1)
            fail_msg("more than one error:\n%s", text);
    }
}

TEST(a_bad_name_or_keyword_gets_one_message_and_no_more) {
    const char *model = "hashfunction h1; usertype T1;\n"
                        "protocol P(I, R) {\n"
                        "  macro m1 = {n1, I}pk(R);\n"
                        "  role I { fresh n1: T1; send_1(I, R, m1, h1(n1)); }\n"
                        "  singular role R { var n1: T1; recv_1(I, R, m1, h1(n1)); }\n"
                        "}\n";
    const char *const slips[][3] = {
        {"P(", "Link-2.0(", ":2:10: error: a name cannot contain `.`"},
        {"P(", "A/B(", "cannot contain `/`"},
        {"P(", "My P(", "expected `(`"},
        {"n1", "n.1", ":3:15: error: a name cannot contain `.`"},
        {"n1", "n_1", "cannot contain `_`"},
        {"n1", "n$", "cannot contain `$`"},
        {"n1", "né", "only ASCII"},
        {"m1", "m.1", "write `m-1`"},
        {"h1", "h.1", "write `h-1`"},
        {"T1", "T.1", "write `T-1`"},
        {"R", "R.1", "write `R-1`"},
        {"_1", "_1.1", "write `1-1`"},
        {"P(I, R)", "P(I.R)", "a full stop stands where a comma is needed"},
        {"role I", "rloe I", ":4:3: error: expected a statement, but found `rloe`"},
        {"role I", "agent I", "did you mean `role`?"},
        {"role I", "I", "write `role` before"},
        {"role I", "role I(x)", "only the name of a protocol"},
        {"role I", "role J", "protocol P has no role J"},
        {"role R", "rloe R", "expected `role`"},
        {"singular", "singlar", "only `singular`"},
        {"protocol", "protocl", "did you mean `protocol`?"},
        {"protocol", "public protocol", "remove this word"},
        {"fresh", "frsh", "did you mean `fresh`?"},
        {"hashfunction", "hashfuncton", "did you mean `hashfunction`?"},
        {"usertype", "usrtype", "did you mean `usertype`?"},
        {"macro", "marco", "did you mean `macro`?"},
        {"recv", "recieve", "did you mean `recv`?"},
    };
    assert_string_equal(diagnostics_of(f, model), "");
    for (int i = 0; i < LENGTH(slips); i++) {
        const char *text = diagnostics_of(f, replaced(f, model, slips[i][0], slips[i][1]));
        assert_contains(text, slips[i][2]);
        if (occurrences(text, "error:") != 1 || occurrences(text, "warning:"))
            fail_msg("more than one message:\n%s", text);
    }
}

TEST(several_errors_come_in_one_go_and_in_order) {
    const char *text =
        diagnostics_of(f, replaced(f,
                                   replaced(f, replaced(f, GOOD, "var n: Nonce;", "var n: Nonce"),
                                            "Secret, n", "Secret, x"),
                                   "{n, I}", "{n. I}"));
    assert_int_equal(occurrences(text, "error:"), 3);
    assert_true(strstr(text, ":3:") < strstr(text, ":7:") &&
                strstr(text, ":7:") < strstr(text, ":10:"));
}

TEST(a_file_without_a_protocol_is_an_error) {
    assert_contains(diagnostics_of(f, ""), "no protocol");
    assert_contains(diagnostics_of(f, "// nothing\nconst c;"), "no protocol");
    assert_contains(refused(f, "load /bin/sh"), "it is a binary file");
}

TEST(doubtful_models_get_a_warning) {
    const char *const doubts[][3] = {
        {"recv_1(I, R, m, h(n))", "recv_1(I, R, h(n), m)", "recv_1, which can never match send_1"},
        {"var n: Nonce", "var n: Data", "R declares `n` as Data (line 10), but I sends n"},
        {"recv_1(I,", "recv_1(R,", "expects another sender than I"},
        {"hashfunction h;", "const h: Function;", "`h` is a plain Function, so h(x) reveals x"},
        {"claim(I, Secret, n)", "claim(I, Commit, R, n)", "Commit without Running"},
        {"claim(I, Secret, n);", "claim_a(I, Secret, n); claim_a(I, Alive);",
         "the label a is already taken; this claim is called I2"},
    };
    for (int i = 0; i < LENGTH(doubts); i++) {
        const char *text = diagnostics_of(f, replaced(f, GOOD, doubts[i][0], doubts[i][1]));
        assert_contains(text, doubts[i][2]);
        assert_lacks(text, "error:");
    }
    assert_contains(
        diagnostics_of(f, "protocol P(a, b) { role a { const key: SessionKey; send_1(a, b, "
                          "{a}key); } role b { const key: SessionKey; recv_1(a, b, {a}key); } }"),
        "`key` is declared separately in each role");
    assert_contains(
        diagnostics_of(f, "const pub: Function; secret priv: Function; inversekeys(pub, priv); "
                          "protocol P(a) { role a { send_!1(a, a, {a}pub(a)); } }"),
        "inversekeyfunctions(pub, priv)");
}

static const char *repeated(Fixture *f, const char *piece, int times) {
    Text text = text_new(f->arena);
    text_repeat(&text, piece, times);
    return text_string(&text);
}

static const char *sending(Fixture *f, const char *declarations, const char *message) {
    return diagnostics_of(f, string_format(f->arena,
                                           "%s protocol P(a) { role a { send_!1(a, a, %s); } }",
                                           declarations, message));
}

TEST(limits_are_refused_clearly) {
    assert_string_equal(
        sending(f, "",
                string_format(f->arena, "%sa%s", repeated(f, "pk(", 990), repeated(f, ")", 990))),
        "");
    assert_contains(sending(f, "", repeated(f, "(", 100000)),
                    "nesting of this term is over the limit");
    assert_contains(sending(f, "", repeated(f, "{a}", 100000)),
                    "nesting of this term is over the limit");
    assert_contains(sending(f, "", repeated(f, "a, ", 100000)),
                    "length of this tuple is over the limit");
    assert_contains(
        sending(f, string_format(f->arena, "macro m = a; %s", repeated(f, "macro m = m, m;", 80)),
                "m"),
        "size of this term, with macros expanded, is over the limit");
    assert_contains(diagnostics_of(f, string_format(f->arena, "macro m = a; %s %s",
                                                    repeated(f, "macro m = m, m;", 12),
                                                    repeated(f, "compromised m;", 1000))),
                    "size of the model");
    Text blanks = text_new(f->arena);
    text_repeat(&blanks, " ", FILE_SIZE_LIMIT + 1);
    assert_contains(refused(f, "load \"%s\"", temporary_file(f, "big.spdl", text_string(&blanks))),
                    "over the size limit");
    assert_contains(
        refused(f, "load \"%s\"", temporary_file(f, "self.spdl", "include \"self.spdl\";")),
        "includes itself");
    for (int i = 0; i <= INCLUDE_DEPTH_LIMIT + 1; i++)
        temporary_file(f, string_format(f->arena, "%d.spdl", i),
                       string_format(f->arena, "include \"%d.spdl\";", i + 1));
    assert_contains(refused(f, "load \"%s\"", temporary_path(f, "0.spdl")),
                    "depth of includes is over the limit");
}

RUN_SUITE(CASE(each_slip_gets_one_error_with_its_place_and_fix),
          CASE(a_bad_name_or_keyword_gets_one_message_and_no_more),
          CASE(several_errors_come_in_one_go_and_in_order),
          CASE(a_file_without_a_protocol_is_an_error), CASE(doubtful_models_get_a_warning),
          CASE(limits_are_refused_clearly))
