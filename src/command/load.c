/* `load`. */
#include "command/commands.h"

#include <string.h>

typedef struct Request {
    VECTOR(Source) sources;
    ModelOptions options;
    Loaded *loaded;
} Request;

static void add_file(Call *call, Request *request, const char *word) {
    const char *path = resolve_input(call, word);
    PUSH(call->arena, request->sources, (Source){path, read_file(call, path)});
    PUSH(call->keep, request->loaded->paths,
         string_copy(call->keep,
                     string_starts(path, BUILT_IN) ? path : path_absolute(call->arena, path)));
    request->loaded->stamp += file_stamp(path);
    request->loaded->has_text |= string_equal(path, "-") || string_starts(path, "/dev/");
}

static Request read_request(Call *call) {
    Request request = {.loaded = NEW(call->keep, Loaded)};
    Strings words = {0};
    EACH (i, call->words)
        PUSH(call->keep, words, string_copy(call->keep, call->words.items[i]));
    for (int i = 0; i < words.count;) {
        const char *word = words.items[i];
        const int first = i;
        if (string_starts(word, "--text=")) {
            word = strchr(words.items[i++], '=') + 1;
            PUSH(call->arena, request.sources, (Source){"<text>", {word, strlen(word)}});
            request.loaded->has_text = true;
        } else if (word[0] == '-' && word[1]) {
            const char *fault = spdl_option(call->arena, words, &i, &request.options);
            if (fault)
                fail(call, "%s", fault);
            for (int j = first; j < i; j++)
                PUSH(call->keep, request.loaded->options, words.items[j]);
        } else {
            add_file(call, &request, words.items[i++]);
        }
    }
    if (!request.sources.count)
        fail_usage(call);
    return request;
}

/* Some examples are flawed on purpose, and nobody could heed a warning about them. */
static bool is_built_in(const Request *request) {
    EACH (i, request->sources)
        if (!string_starts(request->sources.items[i].path, BUILT_IN))
            return false;
    return true;
}

void command_load(Call *call) {
    if (call->words.count == 2 && string_equal(call->words.items[0], "--partial")) {
        call->words.items[0] = call->words.items[1];
        call->words.items[1] = "--partial";
    }
    if (call->words.count && !string_starts(call->words.items[0], "--text=") &&
        (path_has_suffix(call->words.items[0], ".session") ||
         path_has_suffix(call->words.items[0], ".lua"))) {
        const bool whole = run_file(
            call, call->words.items[0],
            (Strings){.items = call->words.items + 1, .count = call->words.count - 1}, false);
        say(call, "  %s Facts: %d. Open goals: %d.",
            whole ? "Checked every step again." : "Only part of the file was loaded.",
            call->store->facts.count, call->store->open.count);
        return;
    }
    const Request request = read_request(call);
    Diagnostics diagnostics = {.arena = call->arena};
    const Model *parsed =
        spdl_parse(call->keep, request.sources.items, request.sources.count, request.options,
                   call->session->host.include_path, &diagnostics);
    if (!parsed)
        fail(call, "the model cannot be loaded\n%s", diagnostics_text(call->arena, &diagnostics));
    if (diagnostics.warnings && !is_built_in(&request))
        session_write(call->session, true, diagnostics_text(call->arena, &diagnostics));
    const Strings replaced =
        store_add_model(call->keep, call->arena, call->store, request.loaded, parsed);
    const Model *model = request.loaded->model;
    EACH (i, model->includes)
        request.loaded->stamp += file_stamp(model->includes.items[i]);
    if (replaced.count && call->store->facts.count)
        say(call, "  Replaced %s. Earlier facts stay about the earlier version.",
            string_join(call->arena, replaced, ", "));
    Value *by_name = value_new(call->arena, VALUE_MAP);
    Strings names = {0};
    EACH (i, model->protocols) {
        value_put(call->arena, by_name, model->protocols.items[i]->name,
                  value_protocol(call->arena, model->protocols.items[i]));
        if (i < 8)
            PUSH(call->arena, names, model->protocols.items[i]->name);
    }
    if (model->protocols.count > names.count)
        PUSH(call->arena, names,
             string_format(call->arena, "and %d more", model->protocols.count - names.count));
    say(call, "  Loaded %s.", string_join(call->arena, names, ", "));
    call->reply.values[0] = by_name;
}
