/* What the suites share. They run from the top of the source tree. */
#ifndef TESTS_FIXTURE_H
#define TESTS_FIXTURE_H

#include "catena/script.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

typedef struct Fixture {
    Memory *memory;
    Arena *arena;
    Session *session;
    Scripting *scripting;
    atomic_int interrupt;
    Text output; /* of the last command, with its warnings and its error */
    Reply reply;
    const char *folder; /* temporary; NULL until a test asks for a path */
    void (*body)(struct Fixture *);
} Fixture;

/* Each test gets a new fixture, and runs under memory_try. */
void fixture_run(void (*body)(Fixture *));
#define TEST(name)                                                                                 \
    static void name##_body(Fixture *f);                                                           \
    static void name(void **state) {                                                               \
        (void)state;                                                                               \
        fixture_run(name##_body);                                                                  \
    }                                                                                              \
    static void name##_body(Fixture *f)
#define RUN_SUITE(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL);                           \
    }
#define CASE(name) cmocka_unit_test(name)

void new_session(Fixture *f);
/* These run a command line and return its output; the first must succeed and the second fail. */
PRINTF_LIKE(2, 3) const char *ok(Fixture *f, const char *pattern, ...);
PRINTF_LIKE(2, 3) const char *refused(Fixture *f, const char *pattern, ...);
bool try_line(Fixture *f, const char *line);
/* The names of the conditions that the last refusal found unmet, each once, with spaces between. */
const char *failed_conditions(const Fixture *f);

const char *temporary_path(Fixture *f, const char *name);
const char *temporary_file(Fixture *f, const char *name, const char *content);
const char *file_text(Fixture *f, const char *path);
/* Runs a command whose last word is a temporary file of this name, and returns what it wrote. */
const char *written(Fixture *f, const char *command, const char *name);
const char *replaced(Fixture *f, const char *text, const char *old, const char *with);
Strings files_matching(Fixture *f, const char *pattern);
/* A model of tests/cases/expected.tsv. Those that ship with Catena are in sessions/models. */
const char *case_path(Fixture *f, const char *name);

/* Fails the test if the text has errors. */
const Model *model_of(Fixture *f, const char *text);
/* The diagnostics for a text, without marks. */
const char *diagnostics_of(Fixture *f, const char *text);
void load_text(Fixture *f, const char *text);
/* The statuses of a model's claims, with spaces between, and `*` after a vacuous one. */
const char *statuses(Fixture *f, const char *text, const char *options);
/* The value of a string field in one line of JSON, or "". */
const char *json_field(Fixture *f, const char *line, const char *key);

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)

#endif
