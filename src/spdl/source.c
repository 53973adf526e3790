/* Source files and their includes. */
#include "spdl/syntax.h"

#include <string.h>

/* Adds the text of the file at hand, up to `end`, to the model's whole text. */
static void copy_up_to(Parser *parser, const char *end) {
    if (end > parser->copied)
        text_add_bytes(&parser->whole, parser->copied, (size_t)(end - parser->copied));
}

static const char *start_of(Location at) {
    const char *start = at.line_start;
    for (int column = 1; column < at.column; column++)
        for (start++; ((unsigned char)*start & 0xC0) == 0x80;)
            start++;
    return start;
}

void parse_source(Parser *parser, Source source, Location included_at) {
    const char *text = NULL;
    const char *identity = path_absolute(parser->arena, source.path);
    EACH (i, parser->open_files)
        if (string_equal(parser->open_files.items[i], identity)) {
            diagnose_error(parser->diagnostics, included_at, "remove this include",
                           "%s includes itself", source.path);
            parser->stopped = true;
        }
    /* A model that a session file holds may be as large as all its files were. */
    parser->bytes += parser->open_files.count ? source.content.size : 0;
    if (parser->open_files.count > INCLUDE_DEPTH_LIMIT)
        parser_stop(parser, included_at, "the depth of includes", INCLUDE_DEPTH_LIMIT);
    if (++parser->file_count > INCLUDE_COUNT_LIMIT)
        parser_stop(parser, included_at, "the number of files", INCLUDE_COUNT_LIMIT);
    if (parser->bytes > FILE_SIZE_LIMIT)
        parser_stop(parser, included_at, "the number of bytes in all included files",
                    FILE_SIZE_LIMIT);
    if (parser->stopped)
        return;
    const char *fault = decode_verbatim(parser->model_arena, source.content, &text);
    if (fault) {
        diagnose_error(parser->diagnostics, included_at, "save the model as plain text",
                       "cannot read %s: %s", source.path, fault);
        return;
    }
    const Parser outer = *parser;
    parser->copied = text = text_normalise(parser->model_arena, text, next_included_name);
    PUSH(parser->arena, parser->open_files, identity);
    parser_start(parser, string_copy(parser->model_arena, source.path), text);
    parse_statements(parser);
    copy_up_to(parser, text + strlen(text));
    text_add(&parser->whole, "\n");
    parser->open_files.count--;
    parser->lexer = outer.lexer;
    parser->token = outer.token;
    parser->previous = outer.previous;
}

void parse_include(Parser *parser, const char *name, Location at) {
    const char *path = path_join(parser->arena, path_folder(parser->arena, at.file), name);
    const Strings folders = parser->include_path
                                ? string_split(parser->arena, parser->include_path, ':')
                                : (Strings){0};
    EACH (i, folders) {
        const char *other = path_join(parser->arena, folders.items[i], name);
        if (*folders.items[i] && !file_exists(path) && file_exists(other))
            path = other;
    }
    Source source = {.path = string_equal(path, "-") ? "./-" : path};
    const char *fault = file_read(parser->arena, source.path, &source.content);
    if (!fault) {
        PUSH(parser->model_arena, parser->includes,
             string_copy(parser->model_arena, path_absolute(parser->arena, source.path)));
        copy_up_to(parser, start_of(at));
        parse_source(parser, source, at);
        parser->copied = parser->previous.start + parser->previous.length;
        return;
    }
    diagnose_error(parser->diagnostics, at, "put it beside this file, or in a folder on SCYTHERDIR",
                   "cannot include %s: %s", name, fault);
    parser->stopped = true;
}

const char *spdl_whole_text(Arena *arena, const Source *sources, int count) {
    Diagnostics diagnostics = {.arena = arena};
    Parser parser = {.arena = arena,
                     .model_arena = arena,
                     .diagnostics = &diagnostics,
                     .whole = text_new(arena)};
    parser_start(&parser, "", "");
    for (int i = 0; i < count; i++)
        parse_source(&parser, sources[i], (Location){.file = sources[i].path});
    return diagnostics.errors ? NULL : text_string(&parser.whole);
}
