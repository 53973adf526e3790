/* `explain`. The topics are in sessions/topics.txt, and the examples for the side conditions in
 * sessions/conditions. */
#include "command/commands.h"

#include <string.h>
#include <strings.h>

#define FOLDER BUILT_IN "sessions"

typedef struct Topic {
    Strings names, conditions, example;
    Text prose;
} Topic;
typedef VECTOR(Topic) Topics;

static Topics read_topics(Call *call) {
    Arena *arena = call->arena;
    const Strings lines = string_split(arena, read_text(call, FOLDER "/topics.txt"), '\n');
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

void add_prose(Text *prose, const char *line) {
    const bool in_paragraph = prose->length && !string_ends(text_string(prose), "\n");
    if (!*line && in_paragraph)
        text_add(prose, "\n\n");
    if (line[0] == ' ')
        text_format(prose, "%s%s\n", in_paragraph ? "\n" : "", line);
    else if (*line)
        text_format(prose, "%s%s", in_paragraph ? " " : "", line);
    else if (!in_paragraph && prose->length && !string_ends(text_string(prose), "\n\n"))
        text_add(prose, "\n");
}

Strings explain_topics(Call *call) {
    const Topics topics = read_topics(call);
    Strings names = {0};
    EACH (i, topics)
        PUSH(call->arena, names, topics.items[i].names.items[0]);
    return names;
}

/* An exact name wins, since Secret is a claim and secret an input. */
static Topic find_topic(Call *call, Topics topics, const char *name) {
    for (int exact = 1; exact >= 0; exact--)
        EACH (i, topics)
            EACH (j, topics.items[i].names)
                if ((exact ? strcmp : strcasecmp)(topics.items[i].names.items[j], name) == 0)
                    return topics.items[i];
    fail_unknown(call, "topic", name, explain_topics(call), "`explain` lists them");
}

static bool is_condition(const char *name) {
    for (int condition = 0; condition < CONDITION_COUNT; condition++)
        if (string_equal(condition_name((SideCondition)condition), name))
            return true;
    return false;
}

/* The file's comments say what goes wrong, and its commands show it. */
static void add_condition_example(Call *call, Topic *topic) {
    const Transcript transcript = transcript_read(
        call, string_format(call->arena, FOLDER "/conditions/%s.session", topic->names.items[0]));
    for (int i = 1; i < transcript.count; i++) {
        const char *line = transcript.items[i].text;
        if (string_starts(line, "load "))
            line = "load conditions/parts.spdl";
        if (line[0] == '#' && !topic->example.count)
            add_prose(&topic->prose, line + 2);
        else if (*line && line[0] != '#')
            PUSH(call->arena, topic->example, line);
    }
}

/* The example has an empty store of its own. */
static void run_example(Call *call, Strings example) {
    Session *session = call->session;
    const Store store = session->store;
    session->store = store_empty();
    session->folder = FOLDER;
    EACH (i, example)
        run_shown(call, example.items[i]);
    session->store = store;
}

void command_explain(Call *call) {
    const Topics topics = read_topics(call);
    if (!call->words.count) {
        say(call, "`explain TOPIC` describes one of these, and with --run plays its example.\n\n%s",
            string_join(call->arena, explain_topics(call), ", "));
        call->reply.values[0] = value_strings(call->arena, explain_topics(call));
        return;
    }
    const char *name = string_join(call->arena, call->words, "-");
    Topic topic = find_topic(call, topics, string_ends(name, "6′") ? "theorem-6'" : name);
    if (is_condition(topic.names.items[0]))
        add_condition_example(call, &topic);
    say(call, MARK_STRONG "%s" MARK_PLAIN "\n\n%s", topic.names.items[0],
        text_string(&topic.prose));
    if (topic.conditions.count)
        say(call, "Side conditions; `explain NAME --run` shows each one refusing, and why:");
    EACH (i, topic.conditions) {
        const Topic condition = find_topic(call, topics, topic.conditions.items[i]);
        say(call, "  " MARK_STRONG "%s" MARK_PLAIN ": %s", topic.conditions.items[i],
            string_split(call->arena, text_string(&condition.prose), '\n').items[0]);
    }
    if (!topic.example.count)
        return;
    say(call, "%s%s",
        string_ends(text_string(&topic.prose), "\n\n") && !topic.conditions.count ? "" : "\n",
        option(call, "run")
            ? "Example:"
            : string_format(call->arena,
                            "Example; `explain %s --run` plays it:", topic.names.items[0]));
    if (option(call, "run"))
        run_example(call, topic.example);
    else
        say(call, "%s",
            style_indent(call->arena, string_join(call->arena, topic.example, "\n"), "  "));
}
