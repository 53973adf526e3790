#include "support/fixture.h"

#include <ftw.h>
#include <glob.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

static void capture(void *context, bool is_error, const char *text) {
    (void)is_error;
    text_add(&((Fixture *)context)->output, text);
}

static void end_session(Fixture *f) {
    scripting_detach(f->scripting);
    session_free(f->session);
}

void new_session(Fixture *f) {
    end_session(f);
    f->session = session_new((Host){.context = f,
                                    .write = capture,
                                    .output.unicode = true,
                                    .errors.unicode = true,
                                    .interrupt = &f->interrupt,
                                    .jobs = 2});
    assert_non_null(f->session);
    f->scripting = scripting_attach(f->session, false);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void run_body(void *context) {
    Fixture *f = context;
    f->arena = arena_new(f->memory);
    f->output = text_new(f->arena);
    new_session(f);
    f->body(f);
    if (f->folder)
        nftw(f->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void fixture_run(void (*body)(Fixture *)) {
    Fixture f = {.memory = memory_new(), .body = body};
    const bool finished = memory_try(f.memory, run_body, &f);
    end_session(&f);
    memory_free(f.memory);
    assert_true(finished);
}

bool try_line(Fixture *f, const char *line) {
    f->output = text_new(f->arena);
    f->reply = session_line(f->session, line);
    if (f->reply.error)
        session_write_error(f->session, f->reply.error);
    return !f->reply.error;
}

PRINTF_LIKE(3, 0)
static const char *run_line(Fixture *f, bool succeeds, const char *pattern, va_list arguments) {
    const char *line = string_vformat(f->arena, pattern, arguments);
    if (try_line(f, line) != succeeds)
        fail_msg("`%s` should %s:\n%s", line, succeeds ? "succeed" : "fail",
                 text_string(&f->output));
    return text_string(&f->output);
}

const char *ok(Fixture *f, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *output = run_line(f, true, pattern, arguments);
    va_end(arguments);
    return output;
}

const char *refused(Fixture *f, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *output = run_line(f, false, pattern, arguments);
    va_end(arguments);
    return output;
}

const char *failed_conditions(const Fixture *f) {
    const Value *conditions = value_get(f->reply.details, "conditions");
    NameTable seen = {0};
    Strings names = {0};
    for (int i = 0; conditions && i < conditions->fields.count; i++) {
        const Value *condition = conditions->fields.items[i].value;
        const char *name = value_get(condition, "name")->string;
        if (value_get(condition, "met")->number || names_get(&seen, name) >= 0)
            continue;
        names_put(f->arena, &seen, name, 0);
        PUSH(f->arena, names, name);
    }
    return string_join(f->arena, names, " ");
}

const char *temporary_path(Fixture *f, const char *name) {
    char pattern[] = "/tmp/catena test XXXXXX";
    if (!f->folder) {
        assert_non_null(mkdtemp(pattern));
        f->folder = string_copy(f->arena, pattern);
    }
    return path_join(f->arena, f->folder, name);
}

const char *temporary_file(Fixture *f, const char *name, const char *content) {
    const char *path = temporary_path(f, name);
    assert_null(file_write(f->arena, path, content));
    return path;
}

const char *file_text(Fixture *f, const char *path) {
    Bytes content = {"", 0};
    assert_null(file_read(f->arena, path, &content));
    return content.data;
}

const char *written(Fixture *f, const char *command, const char *name) {
    ok(f, "%s \"%s\"", command, temporary_path(f, name));
    return file_text(f, temporary_path(f, name));
}

const char *replaced(Fixture *f, const char *text, const char *old, const char *with) {
    Text result = text_new(f->arena);
    assert_contains(text, old);
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        text_format(&result, "%.*s%s", (int)(at - text), text, with);
    text_add(&result, text);
    return text_string(&result);
}

Strings files_matching(Fixture *f, const char *pattern) {
    glob_t found;
    Strings paths = {0};
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        PUSH(f->arena, paths, string_copy(f->arena, found.gl_pathv[i]));
    globfree(&found);
    return paths;
}

static const Model *parse(Fixture *f, const char *text, Diagnostics *diagnostics) {
    const Source source = {"model.spdl", {text, strlen(text)}};
    return spdl_parse(f->arena, &source, 1, (ModelOptions){0}, NULL, diagnostics);
}

const char *diagnostics_of(Fixture *f, const char *text) {
    Diagnostics diagnostics = {.arena = f->arena};
    parse(f, text, &diagnostics);
    return style_strip(f->arena, diagnostics_text(f->arena, &diagnostics));
}

const Model *model_of(Fixture *f, const char *text) {
    const Model *model = parse(f, text, &(Diagnostics){.arena = f->arena});
    if (!model)
        fail_msg("%s", diagnostics_of(f, text));
    return model;
}

void load_text(Fixture *f, const char *text) {
    ok(f, "load \"%s\"", temporary_file(f, "model.spdl", text));
}

const char *json_field(Fixture *f, const char *line, const char *key) {
    json_t *json = json_loads(line, JSON_DISABLE_EOF_CHECK, NULL);
    assert_non_null(json);
    const char *value = json_string_value(json_object_get(json, key));
    const char *copy = string_copy(f->arena, value ? value : "");
    json_decref(json);
    return copy;
}

const char *statuses(Fixture *f, const char *text, const char *options) {
    Strings words = {0};
    load_text(f, text);
    const Strings lines = string_split(f->arena, ok(f, "verify --json %s", options), '\n');
    EACH (i, lines)
        if (lines.items[i][0] == '{')
            PUSH(f->arena, words,
                 string_format(f->arena, "%s%s", json_field(f, lines.items[i], "status"),
                               strstr(lines.items[i], "\"vacuous\":true") ? "*" : ""));
    return string_join(f->arena, words, " ");
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line) {
    if (text && (strstr(text, part) != NULL) == wanted)
        return;
    print_error("ERROR: `%s` should %sbe in:\n%s\n", part, wanted ? "" : "not ",
                text ? text : "(null)");
    _fail(file, line);
}

const char *case_path(Fixture *f, const char *name) {
    const char *path = string_format(f->arena, "tests/cases/%s", name);
    return file_exists(path) ? path : string_format(f->arena, "sessions/models/%s", name);
}
