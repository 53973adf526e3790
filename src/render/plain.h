/* Text that others wrote, and that goes to a terminal, a spreadsheet or an editor. */
#ifndef RENDER_PLAIN_H
#define RENDER_PLAIN_H

#include "catena/render.h"

/* The bytes of the UTF-8 character at `at`, or 0 if none starts there. */
int character_length(const char *at);
/* The same if the character is a control, invisible or turns the direction of writing; else 0. */
int steering_length(const char *at);
/* Valid UTF-8 on one line: a byte that is no text, or that steers a display, becomes `\xNN`. */
const char *plain_text(Arena *arena, const char *text);

#endif
