#include "support/fixture.h"

TEST(marks_become_colours_or_nothing) {
    assert_string_equal(style_apply(f->arena, (Style){.colour = true}, MARK_GOOD "a" MARK_PLAIN),
                        "\033[32ma\033[0m");
    assert_string_equal(style_apply(f->arena, (Style){0}, MARK_GOOD "a" MARK_PLAIN), "a");
    assert_string_equal(style_apply(f->arena, (Style){.colour = true}, "\033[2J"), "?[2J");
    assert_string_equal(style_apply(f->arena, (Style){.colour = true, .unicode = true},
                                    "\xC2\x9B"
                                    "2J é"),
                        "?2J é");
}

TEST(ascii_is_spelled_out) {
    assert_string_equal(style_apply(f->arena, (Style){0}, "P·Q 6′ → é"), "P*Q 6' -> ?");
}

TEST(lines_wrap_unless_verbatim) {
    assert_string_equal(style_apply(f->arena, (Style){.width = 12}, "  one two three four\n"),
                        "  one two\n    three\n    four\n");
    assert_string_equal(
        style_apply(f->arena, (Style){.width = 5}, style_verbatim(f->arena, "one two three")),
        "one two three");
}

TEST(json_keeps_text_as_text) {
    Value *map = value_new(f->arena, VALUE_MAP);
    value_put_string(f->arena, map, "k", "\"},\n·");
    assert_string_equal(value_json(f->arena, map), "{\"k\":\"\\\"},\\n\\u00B7\"}");
}

TEST(terms_break_where_they_are_least_nested) {
    assert_string_equal(style_apply(f->arena, (Style){.unicode = true, .width = 40},
                                    "  sat({P, Q}, {p1, p2}; IO(P.c, R.c → Q.d), reveal(P.c))"),
                        "  sat({P, Q}, {p1, p2};\n    IO(P.c, R.c → Q.d), reveal(P.c))");
    assert_string_equal(
        string_join(f->arena, style_lines(f->arena, "{nonce}outer(inner(key))", 12), "|"),
        "{nonce}|outer(|inner(key))");
}

TEST(a_quoted_command_stays_on_one_line) {
    const Style style = {.width = 24};
    assert_string_equal(style_apply(f->arena, style, "Now please type `edit my.spdl` to go on."),
                        "Now please type\n`edit my.spdl` to go on.");
    assert_string_equal(style_apply(f->arena, style, "A lonely mark ` is only a mark."),
                        "A lonely mark ` is only\na mark.");
    assert_string_equal(style_apply(f->arena, style, "`verify First Second Third Fourth` is long."),
                        "`verify First Second\nThird Fourth` is long.");
}

RUN_SUITE(CASE(a_quoted_command_stays_on_one_line), CASE(terms_break_where_they_are_least_nested),
          CASE(marks_become_colours_or_nothing), CASE(ascii_is_spelled_out),
          CASE(lines_wrap_unless_verbatim), CASE(json_keeps_text_as_text))
