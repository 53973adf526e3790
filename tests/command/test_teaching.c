#include "support/fixture.h"

#include <ctype.h>

TEST(lessons_and_case_studies_replay) {
    const char *const patterns[] = {"sessions/*.session", "sessions/conditions/*.session",
                                    "lua/proofs/*.lua"};
    for (int i = 0; i < LENGTH(patterns); i++) {
        const Strings paths = files_matching(f, patterns[i]);
        EACH (j, paths) {
            new_session(f);
            assert_lacks(ok(f, "run catena:%s", paths.items[j]), ": warning:");
        }
    }
}

static bool is_explained(Fixture *f, const char *word) {
    return try_line(f, string_format(f->arena, "explain %s", word));
}

/* What the student reads, without commands in backquotes and without models and tables. */
static char *prose_of(Fixture *f, const char *path) {
    const Strings lines = string_split(f->arena, file_text(f, path), '\n');
    Text prose = text_new(f->arena);
    bool is_quoted = false;
    EACH (i, lines)
        if (lines.items[i][0] == '#' && !string_starts(lines.items[i], "#|  "))
            text_format(&prose, "%s ", lines.items[i]);
    for (char *at = prose.bytes; *at; at++) {
        is_quoted ^= *at == '`';
        const bool is_kept = !is_quoted && (isalpha((unsigned char)*at) || *at == '-');
        *at = (char)(is_kept ? tolower((unsigned char)*at) : ' ');
    }
    return prose.bytes;
}

/* A new word must be given a topic, or be listed as plain. */
TEST(explain_knows_every_word_of_the_lessons) {
    const Strings paths = files_matching(f, "sessions/lesson-*.session");
    const Strings lines =
        string_split(f->arena, file_text(f, "tests/command/plain-words.txt"), '\n');
    const char *plain = string_format(
        f->arena, " %s ",
        string_join(f->arena, (Strings){.items = lines.items + 1, .count = lines.count - 1}, " "));
    NameTable seen = {0};
    Text unknown = text_new(f->arena);
    EACH (i, paths) {
        const Strings words = string_split(f->arena, prose_of(f, paths.items[i]), ' ');
        EACH (j, words) {
            const char *word = words.items[j];
            if (strlen(word) > 2 && names_get(&seen, word) < 0 &&
                !strstr(plain, string_format(f->arena, " %s ", word)) && !is_explained(f, word))
                text_format(&unknown, " %s", word);
            names_put(f->arena, &seen, word, 0);
        }
    }
    assert_string_equal(text_string(&unknown), "");
}

TEST(explain_takes_plurals_and_any_case) {
    const Strings words = string_split(
        f->arena,
        "Nonces,RUNS,trusted,eve,Tickets,vacuous,bounded,casts,stages,interferences,lemmas,"
        "narration,"
        "adversaries,replayed,session keys,Forward Secrecy,side conditions,long-term keys,grades,"
        "links,inputs,leaks,powers,Verify,obligations,seams,undecided,underived,forged,"
        "certificates",
        ',');
    EACH (i, words)
        ok(f, "explain %s", words.items[i]);
    assert_contains(ok(f, "explain NONCES"), "random value");
    assert_contains(ok(f, "explain Secret"), "never learns");
    assert_contains(ok(f, "explain secret"), "Under this input");
    assert_contains(refused(f, "explain nonse"), "did you mean `nonce`");
}

TEST(every_example_runs) {
    Strings topics = {0};
    ok(f, "explain");
    EACH (i, f->reply.values[0]->fields)
        PUSH(f->arena, topics,
             string_copy(f->arena, f->reply.values[0]->fields.items[i].value->string));
    EACH (i, topics)
        if (strstr(ok(f, "explain %s", topics.items[i]), "Example;"))
            assert_contains(ok(f, "explain %s --run", topics.items[i]), "catena> load");
    assert_contains(ok(f, "show"), "Nothing is loaded");
    for (int i = 0; i < CLAIM_KIND_COUNT; i++)
        assert_contains(ok(f, "explain %s --run", claim_kind_name((ClaimKind)i)),
                        i == CLAIM_REACHABLE ? "unreachable" : "Attack on");
    for (int i = 0; i < RESTRICTION_KIND_COUNT; i++)
        assert_contains(ok(f, "explain %s --run", restriction_kind_name((RestrictionKind)i)),
                        "Attack on");
    for (int i = 0; i < CONDITION_COUNT; i++)
        assert_contains(ok(f, "explain %s --run", condition_name((SideCondition)i)), "✗");
    for (int i = THEOREM_1; i <= COROLLARY_2; i++)
        assert_contains(ok(f, "explain %s --run", citation_name((Citation)i)),
                        citation_name((Citation)i));
}

TEST(walking_shows_what_the_intruder_knows) {
    ok(f, "load sessions/models/ns.spdl");
    refused(f, "step");
    ok(f, "walk NS");
    assert_contains(ok(f, "step all"), "Every role has finished");
    assert_contains(ok(f, "derive nr#2"), "at any step");
    ok(f, "verify");
    ok(f, "walk r1");
    assert_contains(ok(f, "derive nr#2"), "can by step 7");
    assert_contains(ok(f, "step 7"), "learns {nr#2}pk(Eve); nr#2");
    assert_contains(ok(f, "derive {nr#2, Bob}pk(Bob)"), "sk(Eve): known from the start");
    ok(f, "back 1");
    assert_lacks(ok(f, "knows"), "    nr#2");
    assert_contains(refused(f, "derive nr#9"), "not a term of this trace");
}

RUN_SUITE(CASE(lessons_and_case_studies_replay), CASE(explain_knows_every_word_of_the_lessons),
          CASE(explain_takes_plurals_and_any_case), CASE(every_example_runs),
          CASE(walking_shows_what_the_intruder_knows))
