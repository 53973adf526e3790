#include "support/fixture.h"

static void allocate_twice(void *context) {
    Arena *arena = arena_new(context);
    arena_alloc(arena, 1, 100);
    arena_alloc(arena, 1, 1 << 20);
}

TEST(running_out_unwinds_and_frees) {
    (void)f;
    Memory *memory = memory_new();
    memory_limit(memory, 1 << 16);
    assert_false(memory_try(memory, allocate_twice, memory));
    memory_limit(memory, (1 << 20) + 4096);
    assert_true(memory_try(memory, allocate_twice, memory));
    memory_free(memory);
}

TEST(vectors_and_tables_grow) {
    NameTable table = {0};
    Strings names = {0};
    for (int i = 0; i < 1000; i++) {
        PUSH(f->arena, names, string_format(f->arena, "n%d", i));
        names_put(f->arena, &table, names.items[i], i);
    }
    EACH (i, names)
        assert_int_equal(names_get(&table, names.items[i]), i);
    assert_int_equal(names_get(&table, "absent"), -1);
    assert_string_equal(names_unused(f->arena, &table, "n1"), "n1'");
}

TEST(numbers_are_read_whole) {
    (void)f;
    int value = 0;
    assert_true(string_to_int("12", 0, 20, &value));
    assert_int_equal(value, 12);
    const char *const wrong[] = {"", "12x", "-1", " 3", "21", "99999999999999999999"};
    for (int i = 0; i < LENGTH(wrong); i++)
        assert_false(string_to_int(wrong[i], 0, 20, &value));
}

TEST(near_words_are_guessed) {
    const Strings words = string_split(f->arena, "verify chain Secret", ' ');
    assert_string_equal(string_nearest("verfiy", words), "verify");
    assert_string_equal(string_nearest("secret", words), "Secret");
    assert_null(string_nearest("elephant", words));
}

TEST(paths_are_related) {
    assert_string_equal(path_relative(f->arena, "/a/b/c", "/a/d/m.spdl"), "../../d/m.spdl");
    assert_string_equal(path_relative(f->arena, "/a", "/a/m.spdl"), "m.spdl");
    assert_string_equal(path_relative(f->arena, "/a", "/b/m.spdl"), "/b/m.spdl");
    assert_string_equal(path_join(f->arena, "x", "/y"), "/y");
}

TEST(writing_replaces_whole_files_only) {
    const char *path = temporary_file(f, "a", "old");
    assert_null(file_write(f->arena, path, "new"));
    assert_string_equal(file_text(f, path), "new");
    assert_non_null(file_write(f->arena, f->folder, "text"));
    assert_int_equal(files_matching(f, temporary_path(f, "*")).count, 1);
}

RUN_SUITE(CASE(running_out_unwinds_and_frees), CASE(vectors_and_tables_grow),
          CASE(numbers_are_read_whole), CASE(near_words_are_guessed), CASE(paths_are_related),
          CASE(writing_replaces_whole_files_only))
