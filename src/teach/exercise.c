/* The open exercise: its hints, and judging what the student types. */
#include "teach/lesson.h"

#include <strings.h>

const Exercise *open_exercise(const Tutorial *tutorial) {
    const Part *last = tutorial && tutorial->end && !tutorial->is_over
                           ? &tutorial->lesson->parts.items[tutorial->end - 1]
                           : NULL;
    return last && last->kind == PART_EXERCISE ? &last->exercise : NULL;
}

/* Unless the student is to write a model, the names in a check mean the lesson's protocols. Others
 * of the same names would prove nothing. */
const char *exercise_fault(const Classroom *room, const Tutorial *tutorial) {
    const Exercise *exercise = open_exercise(tutorial);
    const char *fault = NULL;
    room->begin(room->context);
    if (!exercise->loads)
        restore_models(room, &tutorial->before);
    for (int i = 0; !fault && i < exercise->checks.count; i++)
        fault = room->play(room->context, tutorial->lesson->folder,
                           renumbered(room, tutorial, exercise->checks.items[i].text), PLAY_CHECK);
    room->end(room->context, false);
    return fault;
}

bool tutorial_hint(const Classroom *room, Tutorial *tutorial) {
    const Exercise *exercise = open_exercise(tutorial);
    if (!tutorial || (room->store->open.count &&
                      (!exercise || tutorial->solved || tutorial->hints == exercise->hints.count)))
        return false;
    if (!exercise || tutorial->solved)
        tell(room, "  No exercise is waiting; `next` goes on.");
    else if (tutorial->hints == exercise->hints.count)
        tell(room, "  There are no more hints; `next` shows an answer.");
    else
        tell(room, "  %s", renumbered(room, tutorial, exercise->hints.items[tutorial->hints++]));
    return true;
}

static bool is_listed(Strings words, const char *word) {
    EACH (i, words)
        if (strcasecmp(words.items[i], word) == 0)
            return true;
    return false;
}

static const char *objection_to(const Exercise *exercise, const char *word) {
    EACH (i, exercise->objections)
        if (is_listed(exercise->objections.items[i].words, word))
            return exercise->objections.items[i].text;
    return NULL;
}

bool tutorial_takes_answer(const Tutorial *tutorial, const char *word, bool is_near_command) {
    const Exercise *exercise = open_exercise(tutorial);
    if (*word >= '0' && *word <= '9')
        return true;
    return exercise && exercise->replies.count &&
           (!is_near_command || is_listed(exercise->replies, word) ||
            objection_to(exercise, word) || !strcasecmp(word, "yes") || !strcasecmp(word, "no"));
}

bool tutorial_knows_answer(const Tutorial *tutorial, const char *word) {
    const Exercise *exercise = open_exercise(tutorial);
    return exercise && (is_listed(exercise->replies, word) || objection_to(exercise, word));
}

static void tell_wrong_answer(const Classroom *room, const Exercise *exercise) {
    const char *why = objection_to(exercise, room->store->answer);
    why = why ? why : objection_to(exercise, "*");
    tell(room, MARK_BAD "✗ That is not right." MARK_PLAIN " %s%sTry again%s.", why ? why : "",
         why ? " " : "", exercise->hints.count ? ", or ask for a `hint`" : "");
}

void tutorial_observe(const Classroom *room, Tutorial *tutorial, Effort effort) {
    const Exercise *exercise = open_exercise(tutorial);
    const bool is_question = exercise && exercise->replies.count;
    if (effort == EFFORT_ANSWER && !is_question) {
        tell(room, "%s",
             exercise && !tutorial->solved
                 ? "This exercise asks for commands, not for an answer; `hint` helps."
                 : "No question is waiting; `next` goes on.");
        return;
    }
    if (!exercise || (tutorial->solved && effort != EFFORT_ANSWER))
        return;
    const char *fault = exercise_fault(room, tutorial);
    const char *answer = room->store->answer;
    const bool is_answered = answer && is_listed(exercise->replies, answer);
    room->insist(room->context);
    if (!fault) {
        tell(room, MARK_GOOD "✓ That is right." MARK_PLAIN " `next` goes on.");
        tutorial->solved = true;
        progress_note(room, tutorial->lesson->path,
                      step_is_last(tutorial) ? NONE : tutorial->step + 1);
    } else if (effort == EFFORT_ANSWER && !is_answered) {
        tell_wrong_answer(room, exercise);
    } else if (effort != EFFORT_NONE && (!is_question || is_answered)) {
        tell(room, MARK_DOUBT "Not solved yet:" MARK_PLAIN " %s%s", fault,
             string_ends(fault, "?") || string_ends(fault, "\n") ? "" : ".");
    }
}
