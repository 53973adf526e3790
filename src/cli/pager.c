/* Paging. Text goes out as it comes, and the rows that it takes are counted since the user last
 * typed. So a search shows its results one by one here too. */
#include "cli/cli.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

enum { USUAL_ROWS = 24, USUAL_COLUMNS = 80, TAB_STOP = 8, FEW_ROWS = 6 };

typedef struct Cursor {
    int row, column;
    bool is_wrapped; /* the row before is full, and no line end has left it */
} Cursor;

static struct {
    bool is_on, is_skipping;
    Cursor cursor;
} pager;

void pager_set(void *context, bool paged) {
    (void)context;
    pager.is_on = paged && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
    pager_insist();
}

void pager_insist(void) {
    pager.is_skipping = false;
}

void pager_clear(void) {
    pager.cursor = (Cursor){0};
    pager_insist();
}

/* Without the row that the prompt needs. */
static Cursor page_size(void) {
    struct winsize size = {0};
    (void)ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    const int rows = size.ws_row ? size.ws_row : USUAL_ROWS;
    return (Cursor){rows > 1 ? rows - 1 : 1, size.ws_col ? size.ws_col : USUAL_COLUMNS, false};
}

/* The bytes of the next character or escape sequence, and the columns that it takes. */
static size_t measure(const char *text, int column, int *width) {
    *width = *text == '\t' ? TAB_STOP - column % TAB_STOP : 0;
    if (string_starts(text, "\033[")) {
        const size_t length = 2 + strspn(text + 2, "0123456789;");
        return length + (text[length] != '\0');
    }
    if ((unsigned char)*text < ' ')
        return 1;
    wchar_t character = 0;
    const size_t available = strnlen(text, 4);
    const size_t length = mbrtowc(&character, text, available, &(mbstate_t){0});
    *width = length > available || wcwidth(character) < 0 ? 1 : wcwidth(character);
    return length > available ? 1 : length;
}

/* Moves the cursor over as much of the text as fits on the page, and returns those bytes. */
static size_t advance(Cursor *cursor, const char *text, Cursor page) {
    size_t taken = 0;
    while (text[taken]) {
        int width = 0;
        const char first = text[taken];
        const size_t length = measure(text + taken, cursor->column, &width);
        if (cursor->column && cursor->column + width > page.column)
            *cursor = (Cursor){cursor->row + 1, 0, true};
        if (cursor->row >= page.row && (width || first == '\n'))
            break;
        cursor->row += first == '\n';
        cursor->column = first == '\n' || first == '\r' ? 0 : cursor->column + width;
        cursor->is_wrapped = false;
        taken += length;
    }
    return taken;
}

/* Ctrl-C only skips, as q does: the lesson must not be left halfway through a step. */
static void await_reader(void) {
    static const char PROMPT[] = "-- More: Space or Enter goes on, and q skips --";
    const bool was_interrupted = atomic_load(interrupt_flag());
    const char key =
        editor_read_key(page_size().column >= LENGTH(PROMPT) ? PROMPT : "More?", " \r\nqQ\004");
    if (!was_interrupted)
        interrupt_clear();
    pager_clear();
    pager.is_skipping = !key || !strchr(" \r\n", key);
}

/* A chart or a paragraph that would fit on a page of its own is not cut in two. */
static bool is_better_on_new_page(const char *text) {
    Cursor here = pager.cursor;
    Cursor top = {0};
    return here.row >= FEW_ROWS && !here.column && text[advance(&here, text, page_size())] &&
           !text[advance(&top, text, page_size())];
}

void pager_write(bool is_error, const char *text) {
    FILE *stream = is_error ? stderr : stdout;
    if (!pager.is_on || !isatty(fileno(stream))) {
        (void)fputs(text, stream);
        (void)fflush(stream);
        return;
    }
    if (!pager.is_skipping && is_better_on_new_page(text))
        await_reader();
    while (*text && !pager.is_skipping) {
        const size_t taken = advance(&pager.cursor, text, page_size());
        (void)fwrite(text, 1, taken, stream);
        text += taken;
        if (*text && (pager.cursor.is_wrapped || pager.cursor.column))
            (void)fputc('\n', stream);
        (void)fflush(stream);
        if (*text)
            await_reader();
    }
}
