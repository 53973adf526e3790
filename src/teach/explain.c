/* `explain`. The topics are in sessions/topics.txt, and the examples for the side conditions in
 * sessions/conditions. */
#include "teach/teach.h"

#include <string.h>
#include <strings.h>

typedef struct Topic {
    Strings names, conditions, example;
    Text prose;
} Topic;
typedef VECTOR(Topic) Topics;

static Topics read_topics(const Classroom *room) {
    Arena *arena = room->arena;
    const Strings lines =
        string_split(arena, room->read(room->context, TEACHING_FOLDER "/topics.txt"), '\n');
    Topics topics = {0};
    EACH (i, lines) {
        const char *line = lines.items[i];
        if (string_starts(line, "== "))
            PUSH(arena, topics,
                 (Topic){.names = string_split(arena, line + 3, ' '), .prose = text_new(arena)});
        if (!topics.count || string_starts(line, "== "))
            continue;
        Topic *topic = &topics.items[topics.count - 1];
        if (string_starts(line, "needs: "))
            topic->conditions = string_split(arena, line + strlen("needs: "), ' ');
        else if (string_starts(line, "> "))
            PUSH(arena, topic->example, line + 2);
        else
            add_prose(&topic->prose, line);
    }
    return topics;
}

Strings explain_topics(const Classroom *room) {
    const Topics topics = read_topics(room);
    Strings names = {0};
    EACH (i, topics)
        PUSH(room->arena, names, topics.items[i].names.items[0]);
    return names;
}

/* An exact name wins, since Secret is a claim and secret an input. */
static Topic *find_topic(Topics topics, const char *name) {
    for (int exact = 1; exact >= 0; exact--)
        EACH (i, topics)
            EACH (j, topics.items[i].names)
                if ((exact ? strcmp : strcasecmp)(topics.items[i].names.items[j], name) == 0)
                    return &topics.items[i];
    return NULL;
}

/* Also takes the word with an ending, as in nonces, adversaries and replayed. */
static Topic *find_word(Arena *arena, Topics topics, const char *word) {
    static const char *const ENDINGS[][2] = {{"", ""},    {"s", ""},   {"es", ""}, {"ies", "y"},
                                             {"'s", ""},  {"d", ""},   {"ed", ""}, {"ied", "y"},
                                             {"ing", ""}, {"ing", "e"}};
    const size_t length = strlen(word);
    for (int i = 0; i < LENGTH(ENDINGS); i++) {
        const size_t ending = strlen(ENDINGS[i][0]);
        if (length <= ending || strcasecmp(word + length - ending, ENDINGS[i][0]) != 0)
            continue;
        Topic *topic = find_topic(
            topics, string_format(arena, "%.*s%s", (int)(length - ending), word, ENDINGS[i][1]));
        if (topic)
            return topic;
    }
    return NULL;
}

static bool is_condition(const char *name) {
    for (int condition = 0; condition < CONDITION_COUNT; condition++)
        if (string_equal(condition_name((SideCondition)condition), name))
            return true;
    return false;
}

/* The file's comments say what goes wrong, and its commands show it. */
static void add_condition_example(const Classroom *room, Topic *topic) {
    const Transcript transcript = room->transcript(
        room->context, string_format(room->arena, TEACHING_FOLDER "/conditions/%s.session",
                                     topic->names.items[0]));
    for (int i = 1; i < transcript.count; i++) {
        const char *line = transcript.items[i].text;
        if (string_starts(line, "load "))
            line = string_format(room->arena, "load conditions/%s", line + strlen("load "));
        if (line[0] == '#' && !topic->example.count)
            add_prose(&topic->prose, line + 2);
        else if (*line && line[0] != '#')
            PUSH(room->arena, topic->example, line);
    }
}

/* The example has an empty store of its own. */
static void run_example(const Classroom *room, Strings example) {
    const Store store = *room->store;
    *room->store = store_empty();
    EACH (i, example) {
        const char *error =
            room->play(room->context, TEACHING_FOLDER, example.items[i], PLAY_SHOWN);
        if (error)
            room->fail(room->context, error);
    }
    *room->store = store;
}

bool explain(const Classroom *room, const char *name, bool run) {
    const Topics topics = read_topics(room);
    const Topic *found = find_word(room->arena, topics, name);
    if (!found)
        return false;
    Topic topic = *found;
    if (is_condition(topic.names.items[0]))
        add_condition_example(room, &topic);
    tell(room, MARK_STRONG "%s" MARK_PLAIN "\n\n%s", topic.names.items[0],
         text_string(&topic.prose));
    if (topic.conditions.count)
        tell(room, "Side conditions; `explain NAME --run` shows each one refusing, and why:");
    EACH (i, topic.conditions) {
        const Topic *condition = find_topic(topics, topic.conditions.items[i]);
        tell(room, "  " MARK_STRONG "%s" MARK_PLAIN ": %s", topic.conditions.items[i],
             string_split(room->arena, text_string(&condition->prose), '\n').items[0]);
    }
    if (!topic.example.count)
        return true;
    tell(room, "%s%s",
         string_ends(text_string(&topic.prose), "\n\n") && !topic.conditions.count ? "" : "\n",
         run ? "Example:"
             : string_format(room->arena,
                             "Example; `explain %s --run` plays it:", topic.names.items[0]));
    if (run)
        run_example(room, topic.example);
    else
        tell(room, "%s",
             style_indent(room->arena, string_join(room->arena, topic.example, "\n"), "  "));
    return true;
}
