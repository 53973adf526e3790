/* Commands that scripts add. */
#include "command/commands.h"

#include <string.h>

static void run_tactic(Call *call) {
    const Interpreter *lua = &call->session->interpreter;
    const Value *result = NULL;
    enter_script(call);
    leave_script(call, lua->call(lua->context, call->arena, "catena.dispatch",
                                 value_strings(call->arena, call->typed), &result));
    if (result && result->fact)
        call->reply.values[0] = result;
}

static int parse_completes(Call *call) {
    static const char *const KINDS[] = {"protocols",   "claims", "facts",
                                        "identifiers", "files",  "commands"};
    int completes = 0;
    EACH (i, call->options) {
        int kind = 0;
        if (!string_equal(call->options.items[i].name, "completes"))
            continue;
        while (kind < LENGTH(KINDS) && !string_equal(KINDS[kind], call->options.items[i].value))
            kind++;
        if (kind == LENGTH(KINDS))
            fail(call,
                 "`completes` takes protocols, claims, facts, identifiers, files and commands");
        completes |= 1 << kind;
    }
    return completes;
}

static const char *kept_option(Call *call, const char *name) {
    return string_copy(call->keep, option(call, name) ? option(call, name) : "");
}

/* A script could take these names in an earlier release, so it still may. */
static bool was_free_name(const char *name) {
    static const char *const NAMES[] = {"certify", "edit", "frame", "grade", "lint", "threats"};
    for (int i = 0; i < LENGTH(NAMES); i++)
        if (string_equal(NAMES[i], name))
            return true;
    return false;
}

void command_add_command(Call *call) {
    Commands *tactics = &call->session->tactics;
    expect_words(call, 1, 1);
    const char *name = call->words.items[0];
    const Command *old = command_named(call->session, name);
    if (name[0] < 'a' || name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")])
        fail(call, "`%.60s` cannot name a command; use small letters, digits and `-`", name);
    if (old && was_free_name(name) && old->run != run_tactic)
        old = NULL;
    if (old && old->run != run_tactic)
        fail(call, "`%s` is one of Catena's own commands", name);
    const Command command = {string_copy(call->keep, name), "Your tactics",
                             kept_option(call, "usage"),    kept_option(call, "summary"),
                             kept_option(call, "help"),     NULL,
                             parse_completes(call),         run_tactic};
    const Command *kept = COPY(call->keep, Command, &command, 1);
    if (!old)
        PUSH(call->keep, *tactics, NULL);
    EACH (i, *tactics)
        if (tactics->items[i] == old)
            tactics->items[i] = kept;
}
