/* Loading models. What is loaded again unchanged is the same protocol, so old facts still apply
 * to it; what has changed takes over the name, and old facts stay about the old version. */
#include "command/commands.h"

#include <string.h>

typedef struct Request {
    VECTOR(Source) sources;
    ModelOptions options;
    bool from_files;
    Loaded *loaded;
} Request;

static void add_file(Call *call, Request *request, const char *word) {
    const char *path = resolve_path(call, word);
    PUSH(call->arena, request->sources, (Source){path, read_file(call, path)});
    PUSH(call->keep, request->loaded->paths,
         string_copy(call->keep,
                     string_starts(path, BUILT_IN) ? path : path_absolute(call->arena, path)));
    request->loaded->stamp += file_stamp(path);
    request->from_files &= !string_equal(path, "-") && !string_starts(path, "/dev/");
}

static Request read_request(Call *call) {
    Request request = {.from_files = true, .loaded = NEW(call->keep, Loaded)};
    Strings words = {0};
    EACH (i, call->words)
        PUSH(call->keep, words, string_copy(call->keep, call->words.items[i]));
    for (int i = 0; i < words.count;) {
        const char *word = words.items[i];
        const int first = i;
        if (string_starts(word, "--text=")) {
            word = strchr(words.items[i++], '=') + 1;
            PUSH(call->arena, request.sources, (Source){"<text>", {word, strlen(word)}});
            request.from_files = false;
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
    if (!request.from_files)
        request.loaded->paths.count = 0;
    return request;
}

static const Protocol *intern_protocol(Call *call, const Protocol *protocol,
                                       const Signature *signature) {
    if (signature == protocol->signature)
        return protocol;
    EACH (i, call->store->loads) {
        const Model *old = call->store->loads.items[i]->model;
        for (int j = 0; old->signature == signature && j < old->protocols.count; j++)
            if (protocol_equal(old->protocols.items[j], protocol))
                return old->protocols.items[j];
    }
    return protocol_copy(call->keep, protocol, signature);
}

static const Model *intern_model(Call *call, const Model *parsed) {
    Model *model = NEW(call->keep, Model);
    *model = (Model){.signature = parsed->signature, .options = parsed->options};
    EACH (i, call->store->loads)
        if (signature_equal(call->store->loads.items[i]->model->signature, parsed->signature))
            model->signature = call->store->loads.items[i]->model->signature;
    EACH (i, parsed->protocols)
        PUSH(call->keep, model->protocols,
             intern_protocol(call, parsed->protocols.items[i], model->signature));
    return model;
}

static bool is_displaced(const Protocol *protocol, const Model *model, const NameTable *names) {
    if (protocol->first)
        return is_displaced(protocol->second, model, names) ||
               is_displaced(protocol->first, model, names);
    const int index = names_get(names, protocol->name);
    return index >= 0 && model->protocols.items[index] != protocol;
}

static void rename_protocols(Call *call, const Model *model) {
    NameTable names = {0};
    Protocols current = {0};
    Strings replaced = {0};
    EACH (i, model->protocols)
        names_put(call->arena, &names, model->protocols.items[i]->name, i);
    EACH (i, call->store->protocols) {
        const Protocol *old = call->store->protocols.items[i];
        if (!is_displaced(old, model, &names)) {
            if (names_get(&names, old->name) < 0)
                PUSH(call->keep, current, old);
        } else if (!old->first) {
            PUSH(call->arena, replaced, old->name);
        }
    }
    EACH (i, model->protocols)
        PUSH(call->keep, current, model->protocols.items[i]);
    call->store->protocols = current;
    if (replaced.count && call->store->facts.count)
        say(call, "  Replaced %s. Earlier facts stay about the earlier version.",
            string_join(call->arena, replaced, ", "));
}

void command_load(Call *call) {
    if (call->words.count == 2 && string_equal(call->words.items[0], "--partial")) {
        call->words.items[0] = call->words.items[1];
        call->words.items[1] = "--partial";
    }
    if (call->words.count && (string_ends(call->words.items[0], ".session") ||
                              string_ends(call->words.items[0], ".lua"))) {
        run_file(call, call->words.items[0],
                 (Strings){.items = call->words.items + 1, .count = call->words.count - 1}, false);
        say(call, "  Checked every step again. Facts: %d. Open goals: %d.",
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
    if (diagnostics.warnings)
        session_write(call->session, true, diagnostics_text(call->arena, &diagnostics));
    const Model *model = request.loaded->model = intern_model(call, parsed);
    rename_protocols(call, model);
    PUSH(call->keep, call->store->loads, request.loaded);
    PUSH(call->keep, call->store->journal,
         (Entry){.loaded = request.loaded, .facts_so_far = call->store->facts.count});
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
