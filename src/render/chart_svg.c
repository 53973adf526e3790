/* Message sequence charts as SVG. Text is monospaced, so that its width is known. */
#include "catena/render.h"

enum { CHARACTER = 8, LINE = 17, MARGIN = 12, WIDE_COLUMN = 400, NARROW_COLUMN = 220, PAGE = 900 };

typedef struct Drawing {
    Arena *arena;
    Text shapes;
    int column, y;
} Drawing;

const char *markup_escape(Arena *arena, const char *text) {
    Text escaped = text_new(arena);
    for (text = style_strip(arena, text); *text; text++) {
        if (*text == '<' || *text == '>' || *text == '&' || *text == '"' || *text == '\'')
            text_format(&escaped, "&#%d;", *text);
        else
            text_add_bytes(&escaped, text, 1);
    }
    return text_string(&escaped);
}

static int centre_of(const Drawing *drawing, int lifeline) {
    return MARGIN + lifeline * drawing->column + drawing->column / 2;
}

static int widest(Strings lines) {
    int width = 0;
    EACH (i, lines)
        width = string_width(lines.items[i]) > width ? string_width(lines.items[i]) : width;
    return width * CHARACTER;
}

static void write_lines(Drawing *drawing, Strings lines, int x, int top, const char *attributes) {
    EACH (i, lines)
        text_format(&drawing->shapes, "<text x='%d' y='%d' %s>%s</text>\n", x,
                    top + LINE * i + LINE - 4, attributes,
                    markup_escape(drawing->arena, lines.items[i]));
}

static void draw_box(Drawing *drawing, int centre, int top, int width, int height,
                     const char *attributes) {
    text_format(&drawing->shapes, "<rect x='%d' y='%d' width='%d' height='%d' %s/>\n",
                centre - width / 2, top, width, height, attributes);
}

static void draw_heads(Drawing *drawing, const Chart *chart) {
    const int room = drawing->column / CHARACTER - 3;
    int height = 0;
    EACH (i, chart->lifelines) {
        const int lines =
            style_lines(drawing->arena, chart->lifelines.items[i].name, room).count +
            style_lines(drawing->arena, chart->lifelines.items[i].details, room).count;
        height = lines * LINE + 10 > height ? lines * LINE + 10 : height;
    }
    EACH (i, chart->lifelines) {
        const Lifeline *lifeline = &chart->lifelines.items[i];
        const Strings name = style_lines(drawing->arena, lifeline->name, room);
        const Strings details = style_lines(drawing->arena, lifeline->details, room);
        const int width = widest(name) > widest(details) ? widest(name) : widest(details);
        draw_box(drawing, centre_of(drawing, i), drawing->y, width < 100 ? 116 : width + 16, height,
                 lifeline->is_intruder ? "rx='5' fill='#fdecea' stroke='#b3261e'"
                                       : "rx='5' fill='#eef3fb' stroke='#35507a'");
        write_lines(drawing, name, centre_of(drawing, i), drawing->y + 5,
                    "text-anchor='middle' font-weight='bold'");
        write_lines(drawing, details, centre_of(drawing, i), drawing->y + 5 + LINE * name.count,
                    "text-anchor='middle' fill='#444'");
    }
    drawing->y += height + 12;
}

static void draw_arrow(Drawing *drawing, const Row *row) {
    const int from = centre_of(drawing, row->from);
    const int to = centre_of(drawing, row->to);
    const int back = from < to ? -10 : 10;
    const char *colour = row->delivery == DELIVERY_FORGED       ? "#b3261e"
                         : row->delivery == DELIVERY_REDIRECTED ? "#9a5b00"
                                                                : "#222";
    const Strings lines =
        style_lines(drawing->arena, row->text, (from < to ? to - from : from - to) / CHARACTER - 2);
    draw_box(drawing, (from + to) / 2, drawing->y, widest(lines), lines.count * LINE,
             "fill='white'");
    write_lines(drawing, lines, (from + to) / 2, drawing->y,
                string_format(drawing->arena, "text-anchor='middle' fill='%s'", colour));
    const int y = drawing->y += lines.count * LINE + 5;
    text_format(&drawing->shapes, "<path d='M%d %dH%d' stroke='%s' stroke-width='%d'%s/>\n", from,
                y, to + back, colour, row->delivery >= DELIVERY_REDIRECTED ? 2 : 1,
                row->delivery == DELIVERY_REDIRECTED ? " stroke-dasharray='6 4'" : "");
    text_format(&drawing->shapes, "<path d='M%d %dl%d -5v10z' fill='%s'/>\n", to, y, back, colour);
    drawing->y += 14;
}

static void draw_note(Drawing *drawing, const Row *row) {
    static const char *const LOOKS[] = {[ROW_NOTE] = "fill='#f6f6f6' stroke='#999'",
                                        [ROW_CLAIM] = "rx='10' fill='white' stroke='#35507a'",
                                        [ROW_FAILED_CLAIM] = "rx='10' fill='#b3261e'",
                                        [ROW_COMPROMISE] =
                                            "fill='#fff1cc' stroke='#9a5b00' stroke-width='2'"};
    const Strings lines = style_lines(drawing->arena, row->text, drawing->column / CHARACTER - 3);
    draw_box(drawing, centre_of(drawing, row->from), drawing->y, widest(lines) + 16,
             lines.count * LINE + 6, LOOKS[row->kind]);
    write_lines(drawing, lines, centre_of(drawing, row->from), drawing->y + 3,
                row->kind == ROW_FAILED_CLAIM
                    ? "text-anchor='middle' fill='white' font-weight='bold'"
                    : "text-anchor='middle'");
    drawing->y += lines.count * LINE + 16;
}

static void write_paragraph(Drawing *drawing, const char *text, int width, const char *attributes) {
    const Strings lines = style_lines(drawing->arena, text, (width - 2 * MARGIN) / CHARACTER);
    write_lines(drawing, lines, MARGIN, drawing->y, attributes);
    drawing->y += lines.count * LINE + 4;
}

const char *chart_svg(Arena *arena, const Chart *chart) {
    const int share = PAGE / (chart->lifelines.count ? chart->lifelines.count : 1);
    Drawing drawing = {arena, text_new(arena),
                       share > WIDE_COLUMN     ? WIDE_COLUMN
                       : share < NARROW_COLUMN ? NARROW_COLUMN
                                               : share,
                       MARGIN};
    const int width = drawing.column * chart->lifelines.count + 2 * MARGIN;
    Text svg = text_new(arena);
    write_paragraph(&drawing, chart->title, width, "font-weight='bold'");
    const int top = drawing.y += 6;
    draw_heads(&drawing, chart);
    EACH (i, chart->rows)
        (chart->rows.items[i].kind == ROW_ARROW ? draw_arrow : draw_note)(&drawing,
                                                                          &chart->rows.items[i]);
    const int bottom = drawing.y;
    drawing.y += MARGIN;
    EACH (i, chart->account)
        write_paragraph(&drawing, chart->account.items[i], width, "");
    text_format(
        &svg,
        "<svg xmlns='http://www.w3.org/2000/svg' role='img' width='%d' height='%d' viewBox='0 0 %d "
        "%d' font-family='DejaVu Sans Mono, Menlo, Consolas, monospace' font-size='13'>\n",
        width, drawing.y + MARGIN, width, drawing.y + MARGIN);
    text_format(&svg, "<title>%s</title>\n<rect width='100%%' height='100%%' fill='white'/>\n",
                markup_escape(arena, chart->title));
    EACH (i, chart->lifelines)
        text_format(&svg, "<path d='M%d %dV%d' stroke='%s'/>\n", centre_of(&drawing, i), top,
                    bottom, chart->lifelines.items[i].is_intruder ? "#e0a19c" : "#aab4c4");
    text_format(&svg, "%s</svg>\n", text_string(&drawing.shapes));
    return text_string(&svg);
}
