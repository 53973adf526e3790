/* Fuzzes the command parser, line by line, or with FUZZ_SESSION the reader of `.session` files.
 * It writes files in the current folder. */
#include "catena/script.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void discard(void *context, bool is_error, const char *text) {
    (void)context, (void)is_error, (void)text;
}

/* Keeps paths inside the folder, and leaves out what may rightly run for ever. */
static bool is_tame(const char *text, size_t size) {
    static const char *const WILD[] = {"..", "~", "lua", "timeout", "jobs"};
    for (size_t i = 0; i < size; i++)
        if (!text[i] || (text[i] == '/' && (!i || !isalnum((unsigned char)text[i - 1]))))
            return false;
    for (int i = 0; i < LENGTH(WILD); i++)
        if (strstr(text, WILD[i]))
            return false;
    return true;
}

static void feed(Session *session, char *text, size_t size) {
#ifdef FUZZ_SESSION
    FILE *file = fopen("input.session", "wb");
    if (!file || fwrite(text, 1, size, file) != size || fclose(file) != 0)
        abort();
    session_line(session, "run input.session --partial");
    /* Whatever state that left, it can be saved, and the saved file opens. */
    if (session_line(session, "save saved.session").error)
        abort();
    session_line(session, "load saved.session");
#else
    bool files = false;
    (void)size;
    session_line(session, "load " BUILT_IN "sessions/models/wimax.spdl");
    for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
        session_complete(session, line, &files);
        const Reply reply = session_line(session, line);
        if (reply.error)
            session_write_error(session, reply.error);
    }
#endif
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1);
    if (!text)
        return 0;
    memcpy(text, data, size);
    if (is_tame(text, size)) {
        Session *session = session_new((Host){.write = discard, .output.width = 79, .jobs = 1});
        Scripting *scripting = scripting_attach(session, false);
        session_line(session, "set timeout 0.02");
        feed(session, text, size);
        scripting_detach(scripting);
        session_free(session);
    }
    free(text);
    return 0;
}
