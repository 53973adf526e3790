/* Playing a lesson, step by step. */
#include "teach/lesson.h"

bool step_is_last(const Tutorial *tutorial) {
    return tutorial->end == tutorial->lesson->parts.count;
}

static void fail_on(const Classroom *room, const Tutorial *tutorial, const char *error) {
    const bool has_detours = room->store->journal.count && tutorial->step > 0;
    if (error)
        room->fail(room->context,
                   string_format(room->arena, "%s%s%s", error,
                                 has_detours && !string_ends(error, "\n") ? "\n" : "",
                                 has_detours ? "If your own work is in its way, `tutorial restart` "
                                               "starts the lesson afresh."
                                             : ""));
}

static void leave_step(const Classroom *room, Tutorial *tutorial, Playing how) {
    const bool is_exercise = open_exercise(tutorial) != NULL;
    if (is_exercise && tutorial->solved) {
        if (!step_is_last(tutorial))
            adopt_solution(room, tutorial);
        return;
    }
    restore_lesson(room, tutorial);
    if (!is_exercise)
        return;
    if (how == PLAY_SHOWN)
        tell(room, "One answer:");
    fail_on(room, tutorial, play_answer(room, tutorial, how));
    const char *fault = how == PLAY_SHOWN ? exercise_fault(room, tutorial) : NULL;
    if (fault)
        tell(room, "%s:%d: the lesson's own answer does not pass its check: %s",
             tutorial->lesson->path, open_exercise(tutorial)->checks.items[0].number, fault);
}

static void tell_part(const Classroom *room, const Tutorial *tutorial, const Part *part) {
    const char *text = renumbered(room, tutorial, part->line.text);
    if (part->kind == PART_PROSE) {
        const bool leads_on =
            part + 1 < tutorial->lesson->parts.items + tutorial->lesson->parts.count &&
            part[1].kind == PART_COMMAND;
        tell(room, "\n%s%s%s", text, string_ends(text, "\n") ? "" : "\n", leads_on ? "\n" : "");
        return;
    }
    room->insist(room->context);
    if (part->kind == PART_PAUSE)
        tell(room, "\n(`next` goes on.)");
    else
        tell(room, "\n" MARK_DOUBT "Exercise." MARK_PLAIN " %s%s%s", text,
             string_ends(text, "\n") ? "" : "\n",
             tutorial->solved ? MARK_GOOD "✓ You have done that already." MARK_PLAIN
                                          " `next` goes on."
             : part->exercise.hints.count
                 ? "(`hint` helps, and `next` shows an answer and goes on.)"
                 : "(`next` shows an answer and goes on.)");
}

void step_on(const Classroom *room, Tutorial *tutorial, Playing how) {
    const Lesson *lesson = tutorial->lesson;
    if (tutorial->end) {
        leave_step(room, tutorial, tutorial->is_resumed ? PLAY_QUIET : how);
        tutorial->is_resumed = false;
        tutorial->step++;
    }
    const Part *stop = NULL;
    tutorial->first = tutorial->end;
    while (!stop && tutorial->end < lesson->parts.count) {
        const Part *part = &lesson->parts.items[tutorial->end++];
        if (part->kind == PART_COMMAND)
            fail_on(room, tutorial, play_line(room, tutorial, part->line, how));
        else if (part->kind != PART_PROSE)
            stop = part;
        else if (how == PLAY_SHOWN)
            tell_part(room, tutorial, part);
    }
    tutorial->is_over = !stop;
    tutorial->hints = 0;
    room->store->answer = NULL;
    room->student->used = (Strings){0};
    /* `undo` must not go behind this snapshot, which shares its storage with the store. */
    tutorial->before = *room->store;
    history_forget(room->history);
    tutorial->solved =
        how == PLAY_SHOWN && open_exercise(tutorial) && !exercise_fault(room, tutorial);
    if (stop && how == PLAY_SHOWN)
        tell_part(room, tutorial, stop);
}

void tutorial_again(const Classroom *room, const Tutorial *tutorial) {
    for (int i = tutorial->first; i < tutorial->end; i++) {
        const Part *part = &tutorial->lesson->parts.items[i];
        if (part->kind == PART_COMMAND)
            tell(room, "  %s", renumbered(room, tutorial, part->line.text));
        else
            tell_part(room, tutorial, part);
    }
    if (tutorial->is_over)
        tell(room, "\nThis lesson is over; `next` goes on.");
}
