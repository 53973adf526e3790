/* The tutorial. A lesson is an ordinary transcript, in which some comments have a meaning:
 *   #| prose    #? an exercise    #! a hint for it
 * The commands after an exercise are the model answer, and the `expect` lines after those are the
 * check, which is tried after each command that the student types. */
#include "command/commands.h"

#include <string.h>

struct Tutorial {
    int lesson;
    int line;     /* the next one to play */
    int exercise; /* the line of the open exercise, or NONE */
    int hints;    /* given for it */
    bool solved;
    Store own;    /* the student's work from before the tutorial */
    Store before; /* the lesson's, before the exercise */
};
typedef struct Tutorial Tutorial;

static Strings lessons(Call *call) {
    return built_in_files(call->arena, "sessions/lesson-", ".session");
}

static Transcript lesson_text(Call *call, int lesson) {
    return transcript_read(call, lessons(call).items[lesson]);
}

static bool is_marked(const TranscriptLine *line, char mark) {
    return line->text[0] == '#' && line->text[1] == mark;
}

static const char *content(const TranscriptLine *line) {
    return line->text + (line->text[2] ? 3 : 2);
}

static bool is_check(const TranscriptLine *line) {
    return string_starts(line->text, "expect ") && !string_starts(line->text, "expect refusal");
}

/* Joins the lines with this mark from `*index` on, and steps past them. */
static const char *passage(Call *call, Transcript text, int *index, char mark) {
    Text prose = text_new(call->arena);
    for (; *index < text.count && is_marked(&text.items[*index], mark); ++*index)
        add_prose(&prose, content(&text.items[*index]));
    return text_string(&prose);
}

/* The stores that are kept aside share storage with the undo history, so that starts afresh. */
static void switch_store(Call *call, Store store) {
    call->session->store = store;
    call->session->undo.count = 0;
    call->session->undo_floor = UNDO_IS_RESET;
}

/* The lesson goes on from its own answer, so that its facts have the numbers that it expects. */
static void play_answer(Call *call, Tutorial *tutorial, Transcript text) {
    Session *session = call->session;
    const int known = session->store.facts.count;
    say(call, "%s",
        tutorial->solved ? "Your attempts are put away, and the lesson goes on from its own answer:"
                         : "One answer:");
    for (; !is_check(&text.items[tutorial->line]); tutorial->line++) {
        const char *line = text.items[tutorial->line].text;
        if (line[0] == '#')
            continue;
        if (tutorial->solved)
            say(call, "  %s", line);
        session->quiet = tutorial->solved;
        run_shown(call, line);
        session->quiet = false;
    }
    const Facts facts = session->store.facts;
    if (tutorial->solved && facts.count > known)
        say(call, "  %s", fact_line(call->arena, facts.items[facts.count - 1], facts.count));
}

static void play(Call *call, Tutorial *tutorial) {
    const Transcript text = lesson_text(call, tutorial->lesson);
    call->session->folder = BUILT_IN "sessions";
    if (tutorial->exercise != NONE)
        play_answer(call, tutorial, text);
    tutorial->exercise = NONE;
    while (tutorial->line < text.count) {
        const TranscriptLine *line = &text.items[tutorial->line];
        if (is_marked(line, '?')) {
            *tutorial = (Tutorial){tutorial->lesson, tutorial->line,      tutorial->line, 0, false,
                                   tutorial->own,    call->session->store};
            switch_store(call, tutorial->before);
            say(call,
                "\n" MARK_DOUBT "Exercise." MARK_PLAIN
                " %s\n(`hint` helps, and `next` shows an answer and goes on.)",
                passage(call, text, &tutorial->line, '?'));
            return;
        }
        if (is_marked(line, '|')) {
            say(call, "\n%s\n\n", passage(call, text, &tutorial->line, '|'));
            continue;
        }
        tutorial->line++;
        if (string_equal(line->text, "#-")) {
            say(call, "\n(`next` goes on.)");
            tutorial->before = call->session->store;
            switch_store(call, tutorial->before);
            return;
        }
        if (*line->text && line->text[0] != '#' && !is_check(line))
            run_shown(call, line->text);
    }
    say(call, "%s",
        tutorial->lesson + 1 < lessons(call).count
            ? string_format(call->arena,
                            "That ends this lesson. `next` starts the next one; so does `catena "
                            "tutorial %d` another day.",
                            tutorial->lesson + 2)
            : "That ends the tutorial. `next` takes you back to your own work.");
}

static void start_lesson(Call *call, Tutorial tutorial, int lesson) {
    const Transcript text = lesson_text(call, lesson);
    tutorial.lesson = lesson;
    tutorial.line = 2;
    tutorial.exercise = NONE;
    switch_store(call, store_empty());
    say(call, MARK_STRONG "Lesson %d of %d: %s" MARK_PLAIN, lesson + 1, lessons(call).count,
        content(&text.items[1]));
    play(call, &tutorial);
    call->session->tutorial = COPY(call->keep, Tutorial, &tutorial, 1);
}

static void stop(Call *call) {
    const Store own = call->session->tutorial->own;
    say(call, "  The tutorial is closed, and your own work is back.");
    switch_store(call, own);
    call->session->tutorial = NULL;
}

static void require_prompt(Call *call) {
    if (call->session->depth > 1 || call->session->brackets.count)
        fail(call, "the tutorial works at the prompt only; `run` replays a lesson");
}

void command_tutorial(Call *call) {
    const Tutorial *open = call->session->tutorial;
    const int count = lessons(call).count;
    const char *word = call->words.count ? call->words.items[0] : open ? "list" : "1";
    expect_words(call, 0, 1);
    require_prompt(call);
    if (string_equal(word, "list")) {
        for (int i = 0; i < count; i++)
            say(call, "  %2d. %s%s", i + 1, content(&lesson_text(call, i).items[1]),
                open && open->lesson == i ? "  (you are here)" : "");
        say(call, "`tutorial NUMBER` starts one, and `tutorial stop` leaves.");
    } else if (!string_equal(word, "stop")) {
        start_lesson(call, open ? *open : (Tutorial){.own = call->session->store},
                     parse_number(call, "tutorial", word, 1, count) - 1);
    } else if (open) {
        stop(call);
    }
}

void command_next(Call *call) {
    expect_words(call, 0, 0);
    require_prompt(call);
    if (!call->session->tutorial)
        fail(call, "no lesson is open; `tutorial` starts the first");
    Tutorial tutorial = *call->session->tutorial;
    if (tutorial.line < lesson_text(call, tutorial.lesson).count) {
        switch_store(call, tutorial.before);
        play(call, &tutorial);
        *call->session->tutorial = tutorial;
    } else if (tutorial.lesson + 1 < lessons(call).count) {
        start_lesson(call, tutorial, tutorial.lesson + 1);
    } else {
        stop(call);
    }
}

void command_answer(Call *call) {
    expect_words(call, 1, 1);
    call->store->answer = string_copy(call->keep, call->words.items[0]);
}

bool tutorial_hint(Call *call) {
    Tutorial *tutorial = call->session->tutorial;
    if (!tutorial || tutorial->exercise == NONE || tutorial->solved)
        return false;
    const Transcript text = lesson_text(call, tutorial->lesson);
    const TranscriptLine *hint = &text.items[tutorial->line + tutorial->hints];
    if (!is_marked(hint, '!') && call->store->open.count)
        return false;
    say(call, "  %s",
        is_marked(hint, '!') ? content(hint) : "There are no more hints; `next` shows an answer.");
    tutorial->hints += is_marked(hint, '!');
    return true;
}

void tutorial_observe(Call *call, int results_before) {
    Session *session = call->session;
    Tutorial *tutorial = session->tutorial;
    if (!tutorial || tutorial->exercise == NONE || tutorial->solved || session->depth > 1)
        return;
    const Transcript text = lesson_text(call, tutorial->lesson);
    int line = tutorial->line;
    bool passed = true;
    while (!is_check(&text.items[line]))
        line++;
    if (!session_begin(session, true))
        return;
    for (; passed && line < text.count && is_check(&text.items[line]); line++)
        passed = !session_line(session, text.items[line].text).error;
    session_end(session, false);
    if (passed)
        say(call, MARK_GOOD "✓ That is right." MARK_PLAIN " `next` goes on.");
    else if (call->command && call->command->run == command_answer)
        say(call, "Not quite. Try again, or ask for a `hint`.");
    else if (call->store->results.count > results_before && !call->store->root && call->command &&
             call->command->run != command_next && call->command->run != command_tutorial)
        say(call, "(That does not solve the exercise yet; `hint` helps.)");
    tutorial->solved = passed;
}
