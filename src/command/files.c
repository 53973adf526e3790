/* Files as commands see them: relative to the running script, or built into the program. */
#include "command/built_in.h"
#include "command/session.h"

#include <stdlib.h>
#include <string.h>

/* No file system resolves `..` among the built-in files. */
static const char *normalise(Arena *arena, const char *path) {
    const Strings parts = string_split(arena, path + strlen(BUILT_IN), '/');
    Strings kept = {0};
    EACH (i, parts) {
        if (string_equal(parts.items[i], ".."))
            kept.count -= kept.count > 0;
        else if (*parts.items[i] && !string_equal(parts.items[i], "."))
            PUSH(arena, kept, parts.items[i]);
    }
    return string_format(arena, BUILT_IN "%s", string_join(arena, kept, "/"));
}

const char *resolve_path(Call *call, const char *path) {
    const char *home = string_starts(path, "~/") ? getenv("HOME") : NULL;
    if (home)
        return path_join(call->arena, home, path + 2);
    if (!string_starts(path, BUILT_IN) && !string_equal(path, "-"))
        path = path_join(call->arena, call->session->folder, path);
    return string_starts(path, BUILT_IN) ? normalise(call->arena, path) : path;
}

Strings built_in_files(Arena *arena, const char *prefix, const char *suffix) {
    Strings paths = {0};
    for (const BuiltInFile *file = BUILT_IN_FILES; file->path; file++)
        if (string_starts(file->path, prefix) && string_ends(file->path, suffix))
            PUSH(arena, paths, string_format(arena, BUILT_IN "%s", file->path));
    return paths;
}

Bytes read_file(Call *call, const char *resolved) {
    Bytes content = {0};
    if (string_starts(resolved, BUILT_IN)) {
        for (const BuiltInFile *file = BUILT_IN_FILES; file->path; file++)
            if (string_equal(file->path, resolved + strlen(BUILT_IN)))
                return (Bytes){(const char *)file->bytes, file->size};
        fail(call, "there is no built-in file %s", resolved);
    }
    const char *fault = file_read(call->arena, resolved, &content);
    const Strings built_in = fault ? built_in_files(call->arena, resolved, resolved) : (Strings){0};
    if (fault)
        fail(call, "cannot read %s: %s%s", resolved, fault,
             built_in.count
                 ? string_format(call->arena, "; the built-in copy is %s", built_in.items[0])
                 : "");
    return content;
}

const char *read_text(Call *call, const char *resolved) {
    const char *text = NULL;
    const char *fault = decode_text(call->arena, read_file(call, resolved), &text);
    if (fault)
        fail(call, "cannot read %s: %s", resolved, fault);
    return text;
}

const char *output_path(Call *call, const char *path, const char *suffix) {
    /* A script may write through commands only, so these must not reach just any file. */
    if (!string_ends(path, suffix))
        fail(call, "the name of this file must end in %s", suffix);
    return string_starts(call->session->folder, BUILT_IN) && !string_starts(path, "~/")
               ? path
               : resolve_path(call, path);
}

/* Only what Catena wrote itself, and nobody is expected to edit, is replaced without --force. */
static bool may_replace(Call *call, const char *path, const char *suffix, const char *content) {
    static const char *const SIGNATURES[][2] = {{".session", "catena-session 1 steps "},
                                                {".lua", "written by Catena"},
                                                {".tex", "written by Catena"},
                                                {".dot", "digraph derivation {"},
                                                {".svg", "svg' role='img'"},
                                                {".html", "<title>Catena report"}};
    Bytes old = {0};
    if (option(call, "force") || !file_stamp(path))
        return true;
    if (file_read(call->arena, path, &old))
        return false;
    for (int i = 0; i < LENGTH(SIGNATURES); i++)
        if (string_equal(suffix, SIGNATURES[i][0]) && strstr(old.data, SIGNATURES[i][1]))
            return true;
    return !old.size || string_equal(old.data, content);
}

void write_file(Call *call, const char *path, const char *suffix, const char *content) {
    const char *resolved = output_path(call, path, suffix);
    const char *target = path_absolute(call->arena, resolved);
    EACH (i, call->store->loads)
        EACH (j, call->store->loads.items[i]->paths)
            if (string_equal(call->store->loads.items[i]->paths.items[j], target))
                fail(call, "%s is a loaded model; write to another file", path);
    if (!may_replace(call, resolved, suffix, content))
        fail(call, "%s exists, and may hold your own work; write to another file%s", path,
             strstr(call->command->options, "force") ? ", or add --force" : "");
    const char *fault = file_write(call->arena, resolved, content);
    if (fault)
        fail(call, "cannot write %s: %s", resolved, fault);
    if (!option(call, "json"))
        say(call, "  Wrote %s.", resolved);
}
