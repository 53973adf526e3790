/* Message sequence charts for the terminal. */
#include "catena/render.h"

enum { USUAL_WIDTH = 79, NARROWEST_COLUMN = 8, WIDEST_COLUMN = 38, WIDEST_NOTE = 36 };

typedef struct Canvas {
    Arena *arena;
    Style style;
    const Chart *chart;
    int column, width;
    const char **cells; /* one character each, perhaps with marks around it */
    Text text;
} Canvas;

static int centre_of(const Canvas *canvas, int lifeline) {
    return lifeline * canvas->column + canvas->column / 2;
}

static void start_line(Canvas *canvas, bool lifelines) {
    for (int x = 0; x < canvas->width; x++)
        canvas->cells[x] = " ";
    for (int i = 0; lifelines && i < canvas->chart->lifelines.count; i++)
        canvas->cells[centre_of(canvas, i)] = "│";
}

static void end_line(Canvas *canvas) {
    int end = canvas->width;
    while (end && string_equal(canvas->cells[end - 1], " "))
        end--;
    text_add(&canvas->text, MARK_VERBATIM);
    for (int x = 0; x < end; x++)
        text_add(&canvas->text, canvas->cells[x]);
    text_add(&canvas->text, "\n");
}

/* Moves the text as little as it takes to fit. */
static void put(Canvas *canvas, int x, const char *text, const char *mark) {
    const int size = string_width(text);
    x = x + size > canvas->width ? canvas->width - size : x;
    x = x < 0 ? 0 : x;
    for (const char *at = text; *at && x < canvas->width; x++) {
        const char *start = at++;
        while (((unsigned char)*at & 0xC0) == 0x80)
            at++;
        canvas->cells[x] = string_format(canvas->arena, "%s%.*s%s", start == text ? mark : "",
                                         (int)(at - start), start, *mark && !*at ? MARK_PLAIN : "");
    }
}

/* Spelling out comes first, since it changes widths. */
static Strings lines_of(const Canvas *canvas, const char *text, int width) {
    return style_lines(canvas->arena,
                       style_apply(canvas->arena, (Style){.unicode = canvas->style.unicode}, text),
                       width);
}

static void draw_heads(Canvas *canvas) {
    for (int line = 0, more = true; more; line++) {
        more = false;
        start_line(canvas, false);
        EACH (i, canvas->chart->lifelines) {
            const Lifeline *lifeline = &canvas->chart->lifelines.items[i];
            const Strings lines = lines_of(
                canvas, string_format(canvas->arena, "%s\n%s", lifeline->name, lifeline->details),
                canvas->column - 1);
            if (line < lines.count)
                put(canvas, centre_of(canvas, i) - string_width(lines.items[line]) / 2,
                    lines.items[line], line ? "" : MARK_STRONG);
            else
                canvas->cells[centre_of(canvas, i)] = "│";
            more |= line < lines.count;
        }
        end_line(canvas);
    }
}

static void draw_arrow(Canvas *canvas, const Row *row) {
    const int left = centre_of(canvas, row->from < row->to ? row->from : row->to);
    const int right = centre_of(canvas, row->from < row->to ? row->to : row->from);
    const char *mark = row->delivery == DELIVERY_FORGED       ? MARK_BAD
                       : row->delivery == DELIVERY_REDIRECTED ? MARK_DOUBT
                                                              : "";
    const Strings lines = lines_of(canvas, row->text,
                                   right - left - 3 > WIDEST_NOTE ? right - left - 3 : WIDEST_NOTE);
    Text shaft = text_new(canvas->arena);
    EACH (i, lines) {
        start_line(canvas, true);
        put(canvas, left + 1, string_format(canvas->arena, " %s ", lines.items[i]), mark);
        end_line(canvas);
    }
    text_add(&shaft, row->from < row->to ? "" : "◀");
    text_repeat(&shaft,
                row->delivery == DELIVERY_FORGED       ? "═"
                : row->delivery == DELIVERY_REDIRECTED ? "┄"
                                                       : "─",
                right - left - 2);
    text_add(&shaft, row->from < row->to ? "▶" : "");
    start_line(canvas, true);
    put(canvas, left + 1, text_string(&shaft), mark);
    end_line(canvas);
}

static void draw_note(Canvas *canvas, const Row *row) {
    const Strings lines = lines_of(canvas, row->text, WIDEST_NOTE);
    EACH (i, lines) {
        const char *boxed = string_format(
            canvas->arena, row->kind == ROW_NOTE || row->kind == ROW_COMPROMISE ? "(%s)" : "[%s]",
            lines.items[i]);
        start_line(canvas, true);
        put(canvas, centre_of(canvas, row->from) - string_width(boxed) / 2, boxed,
            row->kind == ROW_FAILED_CLAIM ? MARK_BAD
            : row->kind == ROW_CLAIM      ? MARK_STRONG
            : row->kind == ROW_COMPROMISE ? MARK_DOUBT
                                          : "");
        end_line(canvas);
    }
}

const char *chart_text(Arena *arena, const Chart *chart, Style style) {
    const int page = style.width ? style.width : USUAL_WIDTH;
    Canvas canvas = {.arena = arena,
                     .style = style,
                     .chart = chart,
                     .column = page / (chart->lifelines.count ? chart->lifelines.count : 1),
                     .text = text_new(arena)};
    canvas.column = canvas.column > WIDEST_COLUMN      ? WIDEST_COLUMN
                    : canvas.column < NARROWEST_COLUMN ? NARROWEST_COLUMN
                                                       : canvas.column;
    canvas.width = canvas.column * chart->lifelines.count > page
                       ? canvas.column * chart->lifelines.count
                       : page;
    canvas.cells = NEW_ARRAY(arena, const char *, canvas.width);
    draw_heads(&canvas);
    EACH (i, chart->rows)
        (chart->rows.items[i].kind == ROW_ARROW ? draw_arrow : draw_note)(&canvas,
                                                                          &chart->rows.items[i]);
    start_line(&canvas, true);
    end_line(&canvas);
    return text_string(&canvas.text);
}
