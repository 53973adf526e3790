/* Writing the work down: as a session, as a Lua script, or as plain SPDL. */
#include "command/commands.h"

static const char *folder_of(Call *call, const char *path, const char *suffix) {
    return path_absolute(call->arena, path_folder(call->arena, output_path(call, path, suffix)));
}

void command_save(Call *call) {
    const Store *store = call->store;
    expect_words(call, 1, 1);
    const char *path = call->words.items[0];
    const char *folder = folder_of(call, path, ".session");
    Text text = text_new(call->arena);
    text_format(&text, "catena-session %d steps %d\n", SESSION_FORMAT, store->journal.count + 1);
    EACH (i, store->journal) {
        const Entry *entry = &store->journal.items[i];
        text_add(&text, words_join(call->arena, entry_words(call, entry, folder)));
        text_add(&text, entry->fact ? string_format(call->arena, "  // #%d\n",
                                                    facts_number(store->facts, entry->fact))
                                    : "\n");
    }
    text_format(&text, "expect goals %d\n", store->open.count);
    write_file(call, path, ".session", text_string(&text));
}

static void add_lua_string(Text *text, const char *string) {
    text_add(text, "\"");
    for (; *string; string++) {
        if (*string == '"' || *string == '\\' || *string == '\n')
            text_format(text, "\\%c", *string == '\n' ? 'n' : *string);
        else if ((unsigned char)*string < ' ')
            text_format(text, "\\%03d", *string);
        else
            text_add_bytes(text, string, 1);
    }
    text_add(text, "\"");
}

static void add_lua_call(Text *text, Strings words) {
    text_format(text, "catena.%s(",
                string_join(text->arena, string_split(text->arena, words.items[0], '-'), "_"));
    for (int i = 1; i < words.count; i++) {
        text_add(text, i > 1 ? ", " : "");
        if (is_fact_word(words.items[i]))
            text_format(text, "fact[%s]", words.items[i] + 1);
        else
            add_lua_string(text, words.items[i]);
    }
    text_add(text, ")\n");
}

static bool prepares(const Entry *entry) {
    return entry->loaded ||
           (entry->words.count && (string_equal(entry->words.items[0], "claim") ||
                                   string_equal(entry->words.items[0], "compose")));
}

const char *derivation_script(Call *call, Facts goals, const char *path) {
    const Store *store = call->store;
    const char *folder = path ? folder_of(call, path, ".lua") : NULL;
    bool *needed = NEW_ARRAY(call->arena, bool, store->facts.count + 1);
    Text text = text_new(call->arena);
    int written = 0;
    EACH (i, goals) {
        const Facts ancestry = fact_ancestry(call->arena, goals.items[i]);
        EACH (j, ancestry)
            needed[facts_number(store->facts, ancestry.items[j])] = true;
    }
    text_add(&text,
             "-- A derivation, written by Catena. `catena run` replays it.\nlocal fact = {}\n");
    /* The facts that `qed` made are not in the journal, so they are taken from the store. */
    EACH (i, store->journal) {
        const Entry *entry = &store->journal.items[i];
        for (; written < entry->facts_so_far; written++) {
            if (!needed[written + 1])
                continue;
            text_format(&text, "fact[%d] = ", written + 1);
            add_lua_call(&text,
                         entry_words(call, &(Entry){.fact = store->facts.items[written]}, folder));
        }
        if (prepares(entry))
            add_lua_call(&text, entry_words(call, entry, folder));
    }
    EACH (i, goals)
        text_format(&text, "catena.expect(fact[%d], \"%s\")\n",
                    facts_number(store->facts, goals.items[i]),
                    grade_name(fact_grade(goals.items[i])));
    return text_string(&text);
}

void command_script(Call *call) {
    Facts goals = {0};
    expect_words(call, 0, 2);
    const char *path = call->words.count && !is_fact_word(call->words.items[call->words.count - 1])
                           ? call->words.items[--call->words.count]
                           : NULL;
    PUSH(call->arena, goals, fact_or_latest(call));
    const char *script = derivation_script(call, goals, path);
    if (path)
        write_file(call, path, ".lua", script);
    else
        say(call, "%s", style_verbatim(call->arena, script));
    call->reply.values[0] = value_string(call->arena, script);
}

void command_export(Call *call) {
    expect_words(call, 1, 2);
    const Protocols protocols = parse_protocols(call, NULL, call->words.items[0]);
    const char *fault = system_fault(call->arena, &(System){.members = protocols});
    Text text = text_new(call->arena);
    Strings losses = {0};
    if (fault)
        fail(call, "%s", fault);
    text_add(&text, spdl_print_signature(call->arena, protocols.items[0]->signature));
    EACH (i, protocols) {
        const Protocol *protocol = protocols.items[i];
        EACH (j, protocol->identifiers)
            if (protocol_count_kind(protocol, j, IDENTIFIER_PARAM))
                fail(call,
                     "plain SPDL has no parameters, and %s is one; chain it to a protocol that "
                     "gives it a value",
                     port_text(call->arena, (Port){protocol, j}));
        text_format(&text, "\n%s",
                    spdl_print_protocol(
                        call->arena, protocol,
                        spdl_plain_claims(call->arena, store_claims(call, protocol), &losses)));
    }
    if (losses.count)
        text_format(&text, "\n// Plain SPDL cannot express every claim:\n%s\n",
                    style_indent(call->arena, string_join(call->arena, losses, "\n"), "//   "));
    if (call->words.count == 1)
        say(call, "%s", style_verbatim(call->arena, text_string(&text)));
    else
        write_file(call, call->words.items[1], ".spdl", text_string(&text));
    if (call->words.count == 2 && losses.count)
        say(call, "  Plain SPDL cannot express every claim:\n%s",
            style_indent(call->arena, string_join(call->arena, losses, "\n"), "    "));
    call->reply.values[0] = value_string(call->arena, text_string(&text));
    call->reply.values[1] = value_strings(call->arena, losses);
}
