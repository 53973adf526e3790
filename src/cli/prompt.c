/* The prompt: lines from a terminal or a pipe, put together into commands and run. */
#include "cli/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Input {
    Session *session;
    bool typed;
    Piped piped;
    char *text;       /* as it came, perhaps with several lines; NULL once all are taken */
    const char *rest; /* of the text */
} Input;

static void drop_text(Input *input) {
    free(input->text);
    input->rest = input->text = NULL;
}

/* Returns a line to be freed, or NULL at the end of input and after Ctrl-C. */
static char *read_line(Input *input, const char *prompt) {
    if (!input->text) {
        input->rest = input->text = input->typed ? editor_read(prompt) : piped_read(&input->piped);
        pager_clear();
    }
    if (!input->text)
        return NULL;
    const size_t length = strcspn(input->rest, "\r\n");
    char *line = strndup(input->rest, length);
    /* CR LF and CR CR LF end one line; without the LF, each CR ends one. */
    const char *end = input->rest + length;
    const size_t returns = strspn(end, "\r");
    input->rest = end + (end[returns] == '\n' ? returns + 1 : returns > 0);
    if (!*input->rest)
        drop_text(input);
    return line;
}

/* Reads one command, with the lines that continue it. */
static char *read_command(Input *input) {
    char *command = read_line(input, session_prompt(input->session));
    while (command && session_is_incomplete(input->session, command)) {
        char *more = read_line(input, "   ...> ");
        if (!more && !session_is_interrupted(input->session) && !input->piped.fault)
            break;
        const size_t size = more ? strlen(command) + strlen(more) + 2 : 0;
        char *longer = more ? malloc(size) : NULL;
        if (longer)
            (void)snprintf(longer, size, "%s\n%s", command, more);
        free(more);
        free(command);
        command = longer;
    }
    return command;
}

static void run_typed(Input *input) {
    Session *session = input->session;
    editor_start(session);
    history_load();
    while (!session_wants_to_quit(session)) {
        /* Ctrl-C takes the rest of a paste with it. */
        if (session_is_interrupted(session))
            drop_text(input);
        interrupt_clear();
        char *command = read_command(input);
        if (!command) {
            session_write(session, false, "\n");
            if (!session_is_interrupted(session))
                return;
            continue;
        }
        history_remember(command);
        terminal_follow_size(session);
        terminal_report(session, session_line(session, command));
        free(command);
    }
}

/* A pipe goes on after an error too, and says so at the end. */
static int run_piped(Input *input) {
    Session *session = input->session;
    int status = 0;
    while (!session_wants_to_quit(session)) {
        interrupt_clear();
        char *command = read_command(input);
        if (!command && !input->piped.fault)
            break;
        terminal_follow_size(session);
        const Reply reply = command ? session_line(session, command)
                                    : (Reply){.error = input->piped.fault, .severity = EXIT_USAGE};
        const int outcome = terminal_report(session, reply);
        if (reply.error && !status)
            status = outcome;
        if (!command)
            break;
        free(command);
    }
    return session_is_interrupted(session) ? EXIT_INTERRUPTED : status;
}

int prompt_run(Session *session) {
    Input input = {.session = session, .typed = isatty(STDIN_FILENO)};
    int status = 0;
    if (input.typed)
        run_typed(&input);
    else
        status = run_piped(&input);
    drop_text(&input);
    return status;
}
