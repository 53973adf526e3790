/* Reading a lesson: an ordinary transcript, in which some comments have a meaning. */
#include "teach/lesson.h"

#include <string.h>

typedef struct Reader {
    const Classroom *room;
    Arena *arena;
    const char *path;
    Transcript text;
    int at;
} Reader;

static void refuse(const Reader *reader, int line, const char *message) {
    reader->room->fail(reader->room->context, string_format(reader->room->arena, "%s:%d: %s",
                                                            reader->path, line, message));
}

/* The mark of the line: one of `|?!~-`, `c` for a check, `>` for any other command, a blank for a
 * line that means nothing, and 0 at the end. */
static char mark_of(const Reader *reader) {
    if (reader->at == reader->text.count)
        return 0;
    const TranscriptLine *line = &reader->text.items[reader->at];
    const char *text = line->text;
    Strings words = {0};
    if (text[0] == '#' && text[1] && strchr("|?!~", text[1]))
        return text[1];
    if (string_starts(text, "#-") && !text[2 + strspn(text + 2, " \t")])
        return '-';
    const char *fault = line_code(text) ? NULL : words_split(reader->room->arena, text, &words);
    if (fault)
        refuse(reader, line->number, fault);
    if (!words.count)
        return line_code(text) ? '>' : ' ';
    if (!string_equal(words.items[0], "expect"))
        return '>';
    return words.count > 1 && string_equal(words.items[1], "refusal") ? '>' : 'c';
}

static char next_mark(Reader *reader) {
    while (mark_of(reader) == ' ')
        reader->at++;
    return mark_of(reader);
}

static TranscriptLine take_line(Reader *reader) {
    const TranscriptLine line = reader->text.items[reader->at++];
    return (TranscriptLine){string_copy(reader->arena, line.text), line.number};
}

static const char *take_content(Reader *reader) {
    const char *text = take_line(reader).text;
    return text + 2 + (text[2] == ' ');
}

static const char *take_passage(Reader *reader, char mark) {
    Text prose = text_new(reader->arena);
    while (mark_of(reader) == mark)
        add_prose(&prose, take_content(reader));
    return text_string(&prose);
}

static Strings words_of(const Reader *reader, const char *text) {
    Strings words = {0};
    if (line_code(text))
        PUSH(reader->arena, words, "lua");
    else
        (void)words_split(reader->arena, text, &words);
    return words;
}

static TranscriptLine take_command(Reader *reader) {
    static const char *const STUDENTS_OWN[] = {"tutorial", "next", "undo", "edit", "quit", "exit"};
    const TranscriptLine line = take_line(reader);
    const char *name = words_of(reader, line.text).items[0];
    for (int i = 0; i < LENGTH(STUDENTS_OWN); i++)
        if (string_equal(name, STUDENTS_OWN[i]))
            refuse(reader, line.number,
                   string_format(reader->arena, "only the student can type `%s`", name));
    return line;
}

static Objection take_objection(Reader *reader) {
    const int line = reader->text.items[reader->at].number;
    const char *text = take_content(reader);
    const char *colon = strchr(text, ':');
    Objection objection = {.text = colon ? colon + 1 + strspn(colon + 1, " ") : ""};
    if (colon)
        (void)words_split(reader->arena, string_slice(reader->arena, text, (size_t)(colon - text)),
                          &objection.words);
    if (!objection.words.count || !*objection.text)
        refuse(reader, line,
               "write the wrong answers, a colon and why, as in `#~ 5 6: Too early.`");
    return objection;
}

static void take_checks(Reader *reader, Exercise *exercise) {
    while (next_mark(reader) == 'c') {
        const TranscriptLine check = take_line(reader);
        const Strings words = words_of(reader, check.text);
        if (words.count < 3)
            refuse(reader, check.number, "this check is incomplete; see `help expect`");
        for (int i = 2; i < words.count && string_equal(words.items[1], "answer"); i++)
            PUSH(reader->arena, exercise->replies, words.items[i]);
        PUSH(reader->arena, exercise->checks, check);
    }
}

static Exercise take_exercise(Reader *reader, int line) {
    Exercise exercise = {0};
    for (char mark; (mark = next_mark(reader)) && strchr("!~>", mark);) {
        if (mark == '!') {
            PUSH(reader->arena, exercise.hints, take_content(reader));
        } else if (mark == '~') {
            PUSH(reader->arena, exercise.objections, take_objection(reader));
        } else {
            const TranscriptLine command = take_command(reader);
            exercise.loads |= string_equal(words_of(reader, command.text).items[0], "load");
            PUSH(reader->arena, exercise.answer, command);
        }
    }
    take_checks(reader, &exercise);
    if (!exercise.checks.count)
        refuse(reader, line,
               "this exercise has no check; put an `expect` line right after its answer");
    if (!exercise.answer.count)
        refuse(reader, line,
               "this exercise has no answer; put the commands that solve it before its check");
    return exercise;
}

static Part take_part(Reader *reader, char mark) {
    Part part = {.kind = PART_PAUSE, .line = {"", reader->text.items[reader->at].number}};
    if (mark == '!' || mark == '~') {
        refuse(reader, part.line.number,
               string_format(reader->arena,
                             "a `#%c` line belongs between an exercise (`#?`) and its check",
                             mark));
    } else if (mark == '>') {
        part = (Part){.kind = PART_COMMAND, .line = take_command(reader)};
    } else if (mark == '-') {
        reader->at++;
    } else {
        part.kind = mark == '|' ? PART_PROSE : PART_EXERCISE;
        part.line.text = take_passage(reader, mark);
        if (mark == '?' && !*part.line.text)
            refuse(reader, part.line.number, "this exercise does not say what to do");
        if (mark == '?')
            part.exercise = take_exercise(reader, part.line.number);
    }
    return part;
}

static void take_header(Reader *reader) {
    if (next_mark(reader) != '>')
        return;
    const TranscriptLine line = reader->text.items[reader->at];
    const Strings words = words_of(reader, line.text);
    int steps = 0;
    if (!string_equal(words.items[0], "catena-session"))
        return;
    const char *fault = transcript_header(
        reader->arena, string_format(reader->arena, "%s:%d", reader->path, line.number), words,
        &steps);
    if (fault)
        reader->room->fail(reader->room->context, fault);
    reader->at++;
}

const Lesson *lesson_read(const Classroom *room, Arena *arena, const char *path) {
    Reader reader = {room, arena, path, room->transcript(room->context, path), 0};
    Lesson *lesson = NEW(arena, Lesson);
    lesson->path = string_copy(arena, path);
    lesson->folder = path_folder(arena, lesson->path);
    take_header(&reader);
    const bool has_title = next_mark(&reader) == '|';
    const int line = reader.at < reader.text.count ? reader.text.items[reader.at].number : 1;
    lesson->title = has_title ? take_content(&reader) : "";
    if (!*lesson->title)
        refuse(&reader, line, "a lesson starts with its title, as in `#| Signatures`");
    /* A check that follows no exercise is for `run` only. */
    for (char mark; (mark = next_mark(&reader));)
        if (mark == 'c')
            reader.at++;
        else
            PUSH(arena, lesson->parts, take_part(&reader, mark));
    if (!lesson->parts.count)
        refuse(&reader, line, "this lesson has nothing but its title");
    return lesson;
}
