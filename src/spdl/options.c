/* The options that a model and the command line share. */
#include "spdl/syntax.h"

#include <string.h>

/* Whether words[*index] is this option. Its value may be attached or be the next word. */
static bool take(Strings words, int *index, const char *name, const char *letter,
                 const char **value) {
    const char *word = words.items[*index];
    const char *rest = NULL;
    if (string_starts(word, name) && (!word[strlen(name)] || word[strlen(name)] == '='))
        rest = word + strlen(name);
    else if (letter && string_starts(word, letter))
        rest = word + strlen(letter);
    else
        return false;
    ++*index;
    if (*rest)
        *value = rest + (*rest == '=');
    else
        *value = *index < words.count ? words.items[(*index)++] : "";
    return true;
}

bool skip_foreign_option(Strings words, int *index) {
    static const char *const SWITCHES[] = {
        "--dot-output",   "-d",      "--xml-output", "-x",           "--class",   "-C",
        "--all-attacks",  "-A",      "--expert",     "-E",           "--plain",   "--no-exitcodes",
        "--count-states", "--proof", "--concrete",   "--monochrome", "--clusters"};
    static const char *const SETTINGS[] = {
        "--heuristic",   "--prune",  "--timer",         "--max-attacks", "--max-length",
        "--max-of-role", "--output", "--append-output", "--errors",      "--append-errors"};
    const char *value = NULL;
    for (int i = 0; i < LENGTH(SWITCHES); i++)
        if (string_equal(words.items[*index], SWITCHES[i])) {
            ++*index;
            return true;
        }
    for (int i = 0; i < LENGTH(SETTINGS); i++)
        if (take(words, index, SETTINGS[i], NULL, &value))
            return true;
    return false;
}

const char *spdl_option(Arena *arena, Strings words, int *index, ModelOptions *options) {
    const char *word = words.items[*index];
    const char *value = NULL;
    int number = 0;
    if (take(words, index, "--max-runs", "-r", &value)) {
        options->has_max_runs = true;
        return string_to_int(value, 0, RUN_LIMIT, &options->max_runs)
                   ? NULL
                   : string_format(arena,
                                   "--max-runs takes a number from 0 (no bound) to %d, not `%s`",
                                   RUN_LIMIT, value);
    }
    if (take(words, index, "--match", "-m", &value)) {
        options->has_matching = string_to_int(value, MATCH_TYPED, MATCH_ANYTHING, &number);
        options->matching = (Matching)number;
        return options->has_matching
                   ? NULL
                   : string_format(arena, "--match takes 0, 1 or 2, not `%s`", value);
    }
    if (take(words, index, "--filter", NULL, &value)) {
        options->filter = value;
        return *value ? NULL : "--filter takes a protocol, and optionally a comma and a label";
    }
    if (take(words, index, "--exp", NULL, &value)) {
        options->exp = *value ? value : NULL;
        return *value ? NULL : "--exp takes the name of a function";
    }
    ++*index;
    if (string_equal(word, "--unbounded")) {
        options->has_max_runs = true;
        options->max_runs = 0;
    } else if (string_equal(word, "--auto-claims") || string_equal(word, "-a")) {
        options->auto_claims = true;
    } else if (string_equal(word, "--one-role-per-agent")) {
        options->one_role_per_agent = true;
    } else {
        return string_format(arena,
                             "unknown option `%s`; a model can set --max-runs, --unbounded, "
                             "--filter, --auto-claims, --one-role-per-agent, --match and --exp",
                             word);
    }
    return NULL;
}
