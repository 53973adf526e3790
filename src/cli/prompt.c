/* The prompt: Readline on a terminal, and plain lines from a pipe. */
#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { HISTORY_LINES = 2000, PATH_BYTES = 4096 };

/* Readline's callbacks take no context. */
static struct {
    Session *session;
    Strings matches;
    char *line;
    bool has_line;
} prompt;

static char *next_match(const char *word, int call_number) {
    (void)word;
    return call_number < prompt.matches.count ? strdup(prompt.matches.items[call_number]) : NULL;
}

static char **complete(const char *word, int start, int end) {
    (void)start;
    char *line = strndup(rl_line_buffer, (size_t)end);
    bool files = false;
    prompt.matches = line ? session_complete(prompt.session, line, &files) : (Strings){0};
    free(line);
    rl_attempted_completion_over = !files;
    rl_completion_suppress_append =
        prompt.matches.count == 1 &&
        (string_ends(prompt.matches.items[0], ":") || string_ends(prompt.matches.items[0], "="));
    return rl_completion_matches(word, next_match);
}

/* Creates the folders on the way. Returns false if there is no place for the history. */
static bool history_path(char path[PATH_BYTES]) {
    const char *state = getenv("XDG_STATE_HOME");
    const bool has_state = state && state[0] == '/';
    const char *base = has_state ? state : getenv("HOME");
    const int length = base ? snprintf(path, PATH_BYTES, "%s%s/catena/history", base,
                                       has_state ? "" : "/.local/state")
                            : -1;
    if (length < 0 || length >= PATH_BYTES)
        return false;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    return true;
}

static void on_line(char *line) {
    prompt.line = line;
    prompt.has_line = true;
    rl_callback_handler_remove();
}

/* Returns NULL at the end of input, and after Ctrl-C. SIGINT is let in only while waiting, so
 * that it cannot slip between the test and the wait. */
static char *read_typed(const char *text) {
    sigset_t blocked;
    sigset_t usual;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    pthread_sigmask(SIG_BLOCK, &blocked, &usual);
    prompt.line = NULL;
    prompt.has_line = false;
    rl_callback_handler_install(text, on_line);
    while (!prompt.has_line) {
        fd_set input;
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
        const int ready = pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual);
        if (ready > 0) {
            rl_callback_read_char();
        } else if (errno != EINTR || session_is_interrupted(prompt.session)) {
            rl_free_line_state();
            rl_callback_sigcleanup();
            rl_replace_line("", 0);
            on_line(NULL);
        }
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return prompt.line;
}

static char *read_piped(void) {
    char *line = NULL;
    size_t capacity = 0;
    if (getline(&line, &capacity, stdin) < 0) {
        free(line);
        return NULL;
    }
    line[strcspn(line, "\r\n")] = '\0';
    return line;
}

/* Reads one command, with the lines that continue it. */
static char *read_command(Session *session, bool typed) {
    char *command = typed ? read_typed(session_prompt(session)) : read_piped();
    while (command && session_is_incomplete(session, command)) {
        char *more = typed ? read_typed("   ...> ") : read_piped();
        if (!more && !session_is_interrupted(session))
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

static void remember(const char *command, const char *path) {
    if (!command[strspn(command, " \t")])
        return;
    add_history(command);
    /* Appending keeps what other prompts have added meanwhile. */
    if (path && append_history(1, path) != 0)
        write_history(path);
}

static void start_readline(Session *session, const char *history) {
    static char breaks[] = " \t";
    prompt.session = session;
    rl_readline_name = "catena";
    rl_catch_signals = 0;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = breaks;
    rl_completer_quote_characters = "\"";
    rl_filename_quote_characters = " ";
    if (history)
        history_truncate_file(history, HISTORY_LINES);
    if (history)
        read_history(history);
}

int prompt_run(Session *session) {
    const bool typed = isatty(STDIN_FILENO);
    char path[PATH_BYTES];
    const char *history = typed && history_path(path) ? path : NULL;
    int status = 0;
    if (typed)
        start_readline(session, history);
    while (!session_wants_to_quit(session)) {
        terminal_clear_interrupt();
        char *command = read_command(session, typed);
        if (!command && typed)
            session_write(session, false, "\n");
        if (!command && typed && session_is_interrupted(session))
            continue;
        if (!command)
            break;
        if (typed)
            remember(command, history);
        const Reply reply = session_line(session, command);
        const int outcome = terminal_report(session, reply);
        free(command);
        /* A pipe goes on after an error too, and says so at the end. */
        if (!typed && reply.error && !status)
            status = outcome;
    }
    return session_is_interrupted(session) && !typed ? EXIT_INTERRUPTED : status;
}
