/* The program around a session. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "catena/script.h"

enum { EXIT_USAGE = 2, EXIT_INTERRUPTED = 130 };

/* terminal.c */
Host terminal_host(void);
/* Lets Ctrl-C set the host's interrupt flag. */
void terminal_catch_interrupts(void);
void terminal_clear_interrupt(void);
/* Shows the reply's error, if it has one, and returns the exit status that it calls for. */
int terminal_report(Session *session, Reply reply);

/* prompt.c */
int prompt_run(Session *session);

/* usage.c: the help for a subcommand, or for the program if there is no such subcommand. */
const char *usage_text(const char *subcommand);

#endif
