/* `edit`. */
#include "command/commands.h"

void command_edit(Call *call) {
    const Host *host = &call->session->host;
    const Store *store = call->store;
    expect_words(call, 1, 1);
    /* A script or a lesson must not start programs. */
    if (call->session->depth > 1 || call->from_script)
        fail(call, "`edit` works at the prompt only");
    const char *word = call->words.items[0];
    const char *path = output_path(call, word, ".spdl");
    if (string_starts(path, BUILT_IN))
        fail(call,
             "a built-in file cannot be changed; `load` it, and `edit mine.spdl` makes a copy");
    if (!file_exists(path)) {
        const char *text =
            store->loads.count ? store->loads.items[store->loads.count - 1]->model->text : "";
        const char *fault = file_write(call->arena, path, text);
        if (fault)
            fail(call, "cannot write %s: %s", path, fault);
        if (*text)
            say(call, "  Wrote %s, as a copy of the model that was loaded last.", word);
    }
    const char *fault =
        host->edit ? host->edit(host->context, call->arena, path_absolute(call->arena, path))
                   : "there is no editor here";
    if (fault)
        fail(call, "%s; change %s in another window, and then `load %s`", fault, word, word);
    command_load(call);
}
