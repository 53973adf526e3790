/* What goes into a message sequence chart, whatever it is drawn with. */
#include "catena/render.h"

static void add_note(Arena *arena, Chart *chart, RowKind kind, int lifeline, const char *text) {
    PUSH(arena, chart->rows, (Row){kind, lifeline, lifeline, text, DELIVERY_NONE});
}

/* The lifeline for messages that go to, or come from, no role or run. It is the last one. */
static int outsider(Arena *arena, Chart *chart, const char *name) {
    if (!chart->lifelines.items[chart->lifelines.count - 1].is_intruder)
        PUSH(arena, chart->lifelines, (Lifeline){name, "", true});
    return chart->lifelines.count - 1;
}

typedef struct Narration {
    Arena *arena;
    const Protocol *protocol;
    Claims claims;
    Chart chart;
    int *done; /* by role: the places that have been drawn */
    Glossary *glossary;
} Narration;

static bool is_paired(const Protocol *protocol, int role, int index) {
    EACH (i, protocol->messages) {
        const Message *message = &protocol->messages.items[i];
        if ((message->sender == role && message->send == index) ||
            (message->receiver == role && message->receive == index))
            return true;
    }
    return false;
}

static const char *labelled(const Narration *narration, const Event *event) {
    return string_format(narration->arena, "%s: %s", event->label,
                         glossary_text(narration->glossary, event->message));
}

static const char *operand_text(const Narration *narration, const Term *term) {
    const char *text = glossary_text(narration->glossary, term);
    return term->kind == TERM_PAIR ? string_format(narration->arena, "(%s)", text) : text;
}

static const char *match_text(const Narration *narration, const Event *event) {
    const char *pattern = operand_text(narration, event->pattern);
    return string_format(narration->arena, "%smatch(%s, %s)",
                         event->kind == EVENT_MATCH ? "" : "not ", pattern,
                         operand_text(narration, event->message));
}

static void draw_event(Narration *narration, int role, int index) {
    Arena *arena = narration->arena;
    const Event *event = narration->protocol->roles.items[role].events.items[index];
    if (!event->label) {
        add_note(arena, &narration->chart, ROW_NOTE, role,
                 event->kind == EVENT_RUNNING ? "Running" : match_text(narration, event));
    } else if (!is_paired(narration->protocol, role, index)) {
        const int network = outsider(arena, &narration->chart, "network");
        PUSH(arena, narration->chart.rows,
             (Row){ROW_ARROW, event->kind == EVENT_SEND ? role : network,
                   event->kind == EVENT_SEND ? network : role, labelled(narration, event),
                   DELIVERY_NONE});
    }
}

/* Draws all that a role does up to a place, but for its paired messages. */
static void draw_until(Narration *narration, int role, int place) {
    for (int *done = &narration->done[role]; *done <= place; ++*done) {
        Strings claims = {0};
        if (*done)
            draw_event(narration, role, *done - 1);
        EACH (i, narration->claims)
            if (narration->claims.items[i]->role == role &&
                narration->claims.items[i]->place == *done)
                PUSH(narration->arena, claims,
                     glossary_claim(narration->glossary, narration->claims.items[i],
                                    narration->claims.items[i]->argument));
        if (claims.count)
            add_note(narration->arena, &narration->chart, ROW_CLAIM, role,
                     string_join(narration->arena, claims, "\n"));
    }
}

static const char *starting_values(Arena *arena, const Protocol *protocol, const Role *role) {
    Strings lines = {0};
    for (IdentifierKind kind = IDENTIFIER_FRESH; kind <= IDENTIFIER_PARAM;
         kind += IDENTIFIER_PARAM - IDENTIFIER_FRESH) {
        Strings names = {0};
        EACH (i, protocol->identifiers)
            if (role->declarations[i].kind == kind)
                PUSH(arena, names, protocol->identifiers.items[i]);
        if (names.count)
            PUSH(arena, lines,
                 string_format(arena, "%s %s", kind == IDENTIFIER_FRESH ? "fresh" : "param",
                               string_join(arena, names, ", ")));
    }
    return string_join(arena, lines, "\n");
}

static const char *name_identifier(Arena *arena, const void *protocol, const Term *atom) {
    return protocol_term_text(arena, protocol, atom);
}

/* A message is drawn as its sender writes it. */
static Glossary *protocol_glossary(Arena *arena, const Protocol *protocol) {
    Glossary *glossary = glossary_new(arena, protocol->signature, name_identifier, protocol,
                                      protocol->identifiers, LARGE_TERM);
    Terms terms = {0};
    EACH (i, protocol->messages) {
        const Message *message = &protocol->messages.items[i];
        PUSH(arena, terms,
             protocol->roles.items[message->sender].events.items[message->send]->message);
    }
    EACH (role, protocol->roles)
        EACH (i, protocol->roles.items[role].events) {
            const Event *event = protocol->roles.items[role].events.items[i];
            if (event->kind == EVENT_RUNNING || is_paired(protocol, role, i))
                continue;
            PUSH(arena, terms, event->pattern);
            PUSH(arena, terms, event->message);
        }
    glossary_cover(glossary, terms);
    return glossary;
}

Chart chart_of_protocol(Arena *arena, const Protocol *protocol, Claims claims) {
    Narration narration = {arena,
                           protocol,
                           claims,
                           {.title = string_format(arena, "Protocol %s", protocol->title)},
                           NEW_ARRAY(arena, int, protocol->roles.count),
                           protocol_glossary(arena, protocol)};
    EACH (i, protocol->roles)
        PUSH(arena, narration.chart.lifelines,
             (Lifeline){protocol->roles.items[i].name,
                        starting_values(arena, protocol, &protocol->roles.items[i]), false});
    EACH (i, protocol->messages) {
        const Message *message = &protocol->messages.items[i];
        draw_until(&narration, message->sender, message->send);
        draw_until(&narration, message->receiver, message->receive);
        const char *text = labelled(
            &narration, protocol->roles.items[message->sender].events.items[message->send]);
        PUSH(arena, narration.chart.rows,
             (Row){message->sender == message->receiver ? ROW_NOTE : ROW_ARROW, message->sender,
                   message->receiver, text, DELIVERY_FAITHFUL});
    }
    EACH (i, protocol->roles)
        draw_until(&narration, i, protocol->roles.items[i].events.count);
    narration.chart.account = glossary_definitions(narration.glossary);
    return narration.chart;
}

/* A faithful message is one level arrow, at its send, unless that would put it before something
 * that its recipient did meanwhile, or before keys were revealed. Then the intruder is shown to
 * hold it. */
static bool goes_direct(const Story *story, int index) {
    const Moment *moment = &story->moments.items[index];
    if (moment->delivery != DELIVERY_FAITHFUL)
        return false;
    const int send = index < moment->partner ? index : moment->partner;
    const int receive = index + moment->partner - send;
    const int recipient = story->moments.items[receive].step.run;
    for (int i = send; i < receive; i++)
        if (story->moments.items[i].step.kind == STEP_REVEAL ||
            (story->moments.items[i].step.run == recipient &&
             story->moments.items[i].step.kind != STEP_START))
            return false;
    return true;
}

static void draw_compromise(Arena *arena, Chart *chart, const Story *story, int index) {
    const Moment *moment = &story->moments.items[index];
    const char *whose = moment->step.kind == STEP_EXPOSE
                            ? string_format(arena, "%s's", story->actors.items[moment->step.run])
                            : "all";
    add_note(arena, chart, ROW_COMPROMISE, outsider(arena, chart, "Intruder"),
             string_format(arena, "%d. gets %s keys%s%s", index + 1, whose,
                           moment->message ? "\nuses " : "",
                           moment->message ? moment->message : ""));
}

static void draw_moment(Arena *arena, Chart *chart, const Story *story, int index) {
    static const char *const MARKS[] = {"", "", " [redirected]", " [forged]"};
    const Moment *moment = &story->moments.items[index];
    const int run = moment->step.run;
    if (moment->step.kind == STEP_END)
        add_note(arena, chart, ROW_NOTE, run,
                 moment->message
                     ? string_format(arena, "%d. ends, leaking %s", index + 1, moment->message)
                     : string_format(arena, "%d. ends", index + 1));
    if (moment->step.kind == STEP_EXPOSE || moment->step.kind == STEP_REVEAL)
        draw_compromise(arena, chart, story, index);
    if (!moment->event)
        return;
    const bool sends = moment->event->kind == EVENT_SEND;
    const char *text =
        string_format(arena, "%d.%s %s", index + 1, MARKS[moment->delivery], moment->message);
    if (!moment->event->label) {
        add_note(arena, chart, ROW_NOTE, run,
                 string_format(arena, "%d. %s %s", index + 1,
                               moment->event->kind == EVENT_RUNNING ? "Running"
                               : moment->event->kind == EVENT_MATCH ? "match"
                                                                    : "not match",
                               moment->message));
    } else if (!goes_direct(story, index)) {
        const int intruder = outsider(arena, chart, "Intruder");
        PUSH(arena, chart->rows,
             (Row){ROW_ARROW, sends ? run : intruder, sends ? intruder : run, text,
                   moment->delivery});
    } else if (sends) {
        PUSH(arena, chart->rows,
             (Row){ROW_ARROW, run, story->moments.items[moment->partner].step.run, text,
                   DELIVERY_FAITHFUL});
    }
}

/* Arrows are shortest with the intruder in the middle. */
static void centre_intruder(Chart *chart) {
    const int last = chart->lifelines.count - 1;
    const int middle = (last + 1) / 2;
    const Lifeline intruder = chart->lifelines.items[last];
    if (!intruder.is_intruder)
        return;
    for (int i = last; i > middle; i--)
        chart->lifelines.items[i] = chart->lifelines.items[i - 1];
    chart->lifelines.items[middle] = intruder;
    EACH (i, chart->rows) {
        int *const ends[] = {&chart->rows.items[i].from, &chart->rows.items[i].to};
        for (int j = 0; j < LENGTH(ends); j++)
            *ends[j] = *ends[j] == last ? middle : *ends[j] + (*ends[j] >= middle);
    }
}

Chart chart_of_story(Arena *arena, const Story *story, const char *title) {
    Chart chart = {.title = title};
    EACH (i, story->actors) {
        const Strings lines = string_split(arena, story->beliefs.items[i], ',');
        EACH (j, lines)
            lines.items[j] += lines.items[j][0] == ' ';
        PUSH(arena, chart.lifelines,
             (Lifeline){story->actors.items[i],
                        string_format(arena, "run %d: %s\n%s", i + 1, story->roles.items[i],
                                      string_join(arena, lines, "\n")),
                        false});
    }
    EACH (i, story->moments) {
        draw_moment(arena, &chart, story, i);
        if (i == story->claim_after)
            add_note(arena, &chart, story->fails ? ROW_FAILED_CLAIM : ROW_CLAIM, story->claimant,
                     story->fails ? string_format(arena, "%s fails", story->claim) : story->claim);
        PUSH(arena, chart.account,
             string_format(arena, "%d. %s.", i + 1, story->moments.items[i].sentence));
        EACH (j, story->moments.items[i].definitions)
            PUSH(arena, chart.account,
                 string_format(arena, "   where %s", story->moments.items[i].definitions.items[j]));
    }
    if (story->ending)
        PUSH(arena, chart.account, story->ending);
    if (*story->legend)
        PUSH(arena, chart.account, story->legend);
    if (chart.lifelines.count)
        centre_intruder(&chart);
    return chart;
}
