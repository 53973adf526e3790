/* The standard streams, and signals. */
#include "cli/cli.h"

#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WIDEST_TEXT = 100, NARROWEST_TEXT = 40, USUAL_WIDTH = 80, INSISTENCE = 3 };

static atomic_int interrupts;

/* Something that cannot be stopped, such as one long string match in Lua, must not trap the user.
 */
static void on_interrupt(int signal_number) {
    if (atomic_fetch_add(&interrupts, 1) + 1 < INSISTENCE)
        return;
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

void terminal_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = on_interrupt};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
}

void terminal_clear_interrupt(void) {
    atomic_store(&interrupts, 0);
}

static void write_text(void *context, bool is_error, const char *text) {
    (void)context;
    if (is_error)
        (void)fflush(stdout);
    (void)fputs(text, is_error ? stderr : stdout);
    if (!is_error)
        (void)fflush(stdout);
}

static bool is_capable(int descriptor) {
    return isatty(descriptor) && !string_equal(getenv("TERM"), "dumb");
}

static Style style_of(int descriptor) {
    const char *no_colour = getenv("NO_COLOR");
    Style style = {.colour = is_capable(descriptor) && !(no_colour && *no_colour),
                   .unicode = string_equal(nl_langinfo(CODESET), "UTF-8")};
    struct winsize size = {0};
    if (!isatty(descriptor))
        return style;
    style.width = ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col >= NARROWEST_TEXT
                      ? size.ws_col
                      : USUAL_WIDTH;
    style.width = (style.width < WIDEST_TEXT ? style.width : WIDEST_TEXT) - 1;
    return style;
}

Host terminal_host(void) {
    const long processors = sysconf(_SC_NPROCESSORS_ONLN);
    (void)setlocale(LC_CTYPE, "");
    return (Host){.write = write_text,
                  .output = style_of(STDOUT_FILENO),
                  .errors = style_of(STDERR_FILENO),
                  .output_is_terminal = isatty(STDOUT_FILENO),
                  .errors_is_terminal = is_capable(STDERR_FILENO),
                  .interrupt = &interrupts,
                  .include_path = getenv("SCYTHERDIR"),
                  .jobs = processors > 1 ? (int)processors : 1};
}

int terminal_report(Session *session, Reply reply) {
    if (reply.error)
        session_write_error(session, reply.error);
    return session_is_interrupted(session) ? EXIT_INTERRUPTED : reply.severity;
}
