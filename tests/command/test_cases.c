/* The model-labelled table of cases. */
#include "support/fixture.h"

enum { FILE_NAME, COMMAND, PROTOCOL, ROLE, LABEL, EXPECTED, COLUMN_COUNT };

static const char *status_in(Fixture *f, const char *output, Strings row) {
    const Strings lines = string_split(f->arena, output, '\n');
    EACH (i, lines) {
        const char *line = lines.items[i];
        if (line[0] == '{' && string_equal(json_field(f, line, "label"), row.items[LABEL]) &&
            string_equal(json_field(f, line, "protocol"), row.items[PROTOCOL]) &&
            string_equal(json_field(f, line, "role"), row.items[ROLE]))
            return json_field(f, line, "status");
    }
    return "not reported";
}

static void check_rows(Fixture *f, const char *command, const char *at_prompt) {
    const Strings lines = string_split(f->arena, file_text(f, "tests/cases/expected.tsv"), '\n');
    int checked = 0;
    EACH (i, lines) {
        const Strings row = string_split(f->arena, lines.items[i], '\t');
        if (row.count != COLUMN_COUNT || !string_starts(row.items[COMMAND], command))
            continue;
        new_session(f);
        ok(f, "load %s", case_path(f, row.items[FILE_NAME]));
        const char *status = status_in(
            f, ok(f, "%s --json %s", at_prompt, row.items[COMMAND] + strlen(command)), row);
        if (!*status || !strstr(row.items[EXPECTED], status))
            fail_msg("%s: got %s", lines.items[i], status);
        checked++;
    }
    assert_true(checked > 50);
}

TEST(the_backend_gives_the_expected_verdicts) {
    check_rows(f, "verify", "verify");
}

TEST(the_planner_derives_what_is_expected) {
    check_rows(f, "prove", "auto");
}

RUN_SUITE(CASE(the_backend_gives_the_expected_verdicts), CASE(the_planner_derives_what_is_expected))
