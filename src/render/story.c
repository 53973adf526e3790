/* Telling a trace in plain words. */
#include "catena/render.h"

static const char *agent_name(Arena *arena, const Signature *signature, int serial) {
    static const char *const NAMES[] = {"Alice", "Bob",   "Carol", "Dave",
                                        "Frank", "Grace", "Heidi", "Ivan"};
    const char *name =
        serial < LENGTH(NAMES) ? NAMES[serial] : string_format(arena, "Agent%d", serial + 1);
    EACH (i, signature->constants)
        if (string_equal(signature->constants.items[i].name, name))
            return string_format(arena, "%s#%d", name, serial + 1);
    return name;
}

static const char *name_value(Arena *arena, const void *context, const Term *atom) {
    const Trace *trace = context;
    if (atom->kind == TERM_FRESH)
        return string_format(arena, "%s#%d",
                             run_protocol(&trace->system, &trace->runs.items[atom->owner])
                                 ->identifiers.items[atom->index],
                             atom->owner + 1);
    if (atom->type == TYPE_TRUSTED)
        return agent_name(arena, system_signature(&trace->system), atom->index);
    return string_format(arena, "%s#%d", atom->kind == TERM_POOL ? "Pool" : "Eve", atom->index + 1);
}

const char *value_text(Arena *arena, const Trace *trace, const Term *value) {
    return term_text(arena, system_signature(&trace->system), value, name_value, trace);
}

static const Term *value_at(Arena *arena, const Story *story, int run, const Term *term) {
    return term_substitute(arena, term, story->trace->runs.items[run].values);
}

static const char *text_at(Arena *arena, const Story *story, int run, const Term *term) {
    return value_text(arena, story->trace, value_at(arena, story, run, term));
}

static void introduce(Arena *arena, Story *story, const Run *run) {
    const Protocol *protocol = run_protocol(&story->trace->system, run);
    const Role *role = &protocol->roles.items[run->role];
    Strings beliefs = {0};
    EACH (i, protocol->identifiers)
        if (i != run->role && (role->declarations[i].kind == IDENTIFIER_ROLE ||
                               role->declarations[i].kind == IDENTIFIER_PARAM))
            PUSH(arena, beliefs,
                 string_format(arena, "%s = %s", protocol->identifiers.items[i],
                               value_text(arena, story->trace, run->values[i])));
    PUSH(arena, story->actors, value_text(arena, story->trace, run->values[run->role]));
    PUSH(arena, story->roles, string_format(arena, "%s.%s", protocol->title, role->name));
    PUSH(arena, story->beliefs, string_join(arena, beliefs, ", "));
}

/* Prefers a send that makes the delivery faithful. */
static void trace_origin(Arena *arena, Story *story, int index) {
    Moment *receive = &story->moments.items[index];
    const int run = receive->step.run;
    receive->delivery = DELIVERY_FORGED;
    for (int i = 0; i < index && receive->delivery != DELIVERY_FAITHFUL; i++) {
        Moment *send = &story->moments.items[i];
        if (!send->event || send->event->kind != EVENT_SEND ||
            !string_equal(send->message, receive->message))
            continue;
        const bool faithful = send->delivery != DELIVERY_FAITHFUL &&
                              string_equal(send->event->label, receive->event->label) &&
                              term_equal(value_at(arena, story, send->step.run, send->event->from),
                                         value_at(arena, story, run, receive->event->from)) &&
                              term_equal(value_at(arena, story, send->step.run, send->event->to),
                                         value_at(arena, story, run, receive->event->to));
        receive->delivery = faithful ? DELIVERY_FAITHFUL : DELIVERY_REDIRECTED;
        receive->partner = i;
        if (faithful)
            send->delivery = DELIVERY_FAITHFUL;
        if (faithful)
            send->partner = index;
    }
}

static const char *tell_receive(Arena *arena, const Story *story, const Moment *moment,
                                const char *who) {
    const char *sender = text_at(arena, story, moment->step.run, moment->event->from);
    if (moment->delivery == DELIVERY_FAITHFUL)
        return string_format(arena, "%s receives message %s from %s, as sent in step %d", who,
                             moment->event->label, sender, moment->partner + 1);
    if (moment->delivery == DELIVERY_REDIRECTED)
        return string_format(arena,
                             "The intruder redirects the message of step %d to %s, who takes it "
                             "for message %s from %s",
                             moment->partner + 1, who, moment->event->label, sender);
    return string_format(arena, "The intruder builds %s and hands it to %s as message %s from %s",
                         moment->message, who, moment->event->label, sender);
}

static const char *leaks_at_end(Arena *arena, const Trace *trace, const Run *run) {
    Strings leaked = {0};
    EACH (i, run_protocol(&trace->system, run)->identifiers) {
        const Restriction *leak =
            system_leak(&trace->system, (Port){run_protocol(&trace->system, run), i});
        if (leak && run->values[i] &&
            (leak->kind == LEAK_REVEAL || !run_is_trusted(&trace->system, run)))
            PUSH(arena, leaked, value_text(arena, trace, run->values[i]));
    }
    return leaked.count ? string_join(arena, leaked, ", ") : NULL;
}

static const char *tell(Arena *arena, const Story *story, const Moment *moment) {
    const int run = moment->step.run;
    const char *who = string_format(arena, "%s (run %d)", story->actors.items[run], run + 1);
    const Event *event = moment->event;
    if (moment->step.kind == STEP_START)
        return string_format(arena, "%s starts run %d as %s%s%s", story->actors.items[run], run + 1,
                             story->roles.items[run], *story->beliefs.items[run] ? ", with " : "",
                             story->beliefs.items[run]);
    if (!event)
        return moment->message ? string_format(arena, "%s ends, and %s leaks", who, moment->message)
                               : string_format(arena, "%s ends", who);
    if (event->kind == EVENT_RECV)
        return tell_receive(arena, story, moment, who);
    if (event->kind == EVENT_SEND)
        return string_format(arena, "%s sends message %s to %s: %s", who, event->label,
                             text_at(arena, story, run, event->to), moment->message);
    if (event->kind == EVENT_RUNNING)
        return string_format(arena, "%s signals Running with %s%s%s", who,
                             text_at(arena, story, run, event->to), *moment->message ? " on " : "",
                             moment->message);
    if (event->kind == EVENT_MATCH)
        return string_format(arena, "%s matches %s", who, moment->message);
    return string_format(arena, "%s checks that %s is not %s", who,
                         text_at(arena, story, run, event->pattern), moment->message);
}

static const char *tell_failure(Arena *arena, const Story *story, const Verdict *verdict) {
    const char *value = text_at(arena, story, verdict->claimant, verdict->claim->argument);
    switch (verdict->failed) {
    case CLAIM_SECRET:
        return string_format(arena, "but the intruder knows %s", value);
    case CLAIM_SESSION_UNIQUE:
        return string_format(arena, "but another run comes to this claim with the same %s", value);
    case CLAIM_DATA_AGREE:
        return string_format(
            arena, "but not every role has a run with the same agents that holds %s", value);
    case CLAIM_ALIVE:
        return "but a partner has done nothing at all";
    case CLAIM_WEAKAGREE:
        return "but a partner has no run with the same agents";
    case CLAIM_COMMIT:
        return "but the partner has not signalled Running for this agent and these data";
    case CLAIM_NIAGREE:
        return "but the partners did not send and receive the same messages";
    case CLAIM_ISYNCH:
        return "but it relies on a partner's run that another claiming run relies on too: a replay";
    case CLAIM_REACHABLE:
        return "and so it is reached";
    default:
        return "but no runs of the partners exchanged exactly these messages, between these agents "
               "and in this order";
    }
}

static void tell_ending(Arena *arena, Story *story, const Verdict *verdict) {
    story->claimant = verdict->claimant;
    story->fails = verdict->claim->kind != CLAIM_REACHABLE;
    story->claim = claim_text(arena, verdict->claim);
    EACH (i, story->moments) {
        const Step step = story->moments.items[i].step;
        if (step.run == verdict->claimant &&
            (step.kind == STEP_START ||
             (step.kind == STEP_EVENT && step.event < verdict->claim->place)))
            story->claim_after = i;
    }
    story->ending =
        string_format(arena, "After step %d, %s (run %d) claims %s with trusted partners only, %s.",
                      story->claim_after + 1, story->actors.items[verdict->claimant],
                      verdict->claimant + 1, story->claim, tell_failure(arena, story, verdict));
}

static bool holds_kind(const Term *value, TermKind kind) {
    if (!value)
        return false;
    return term_is_atom(value) ? value->kind == kind && value->type != TYPE_TRUSTED
                               : holds_kind(value->left, kind) || holds_kind(value->right, kind);
}

static const char *legend_of(Arena *arena, const Trace *trace) {
    static const char *const LINES[] = {"x#2 is the x that run 2 made.",
                                        "Eve#1 is a value that the intruder made.",
                                        "Pool#1 is a value from an input."};
    Strings lines = {0};
    for (int kind = TERM_FRESH; kind <= TERM_POOL; kind++) {
        bool used = false;
        EACH (run, trace->runs)
            EACH (i, run_protocol(&trace->system, &trace->runs.items[run])->identifiers)
                used |= holds_kind(trace->runs.items[run].values[i], (TermKind)kind);
        if (used)
            PUSH(arena, lines, LINES[kind - TERM_FRESH]);
    }
    return string_join(arena, lines, " ");
}

Story story_of(Arena *arena, const Trace *trace, const Verdict *verdict) {
    Story story = {
        .trace = trace, .claimant = NONE, .claim_after = NONE, .legend = legend_of(arena, trace)};
    EACH (i, trace->runs)
        introduce(arena, &story, &trace->runs.items[i]);
    EACH (i, trace->steps) {
        Moment moment = {.step = trace->steps.items[i], .partner = NONE};
        const Run *run = &trace->runs.items[moment.step.run];
        if (moment.step.kind == STEP_EVENT)
            moment.event = run_role(&trace->system, run)->events.items[moment.step.event];
        if (moment.event)
            moment.message = text_at(arena, &story, moment.step.run, moment.event->message);
        if (moment.step.kind == STEP_END)
            moment.message = leaks_at_end(arena, trace, run);
        PUSH(arena, story.moments, moment);
        if (moment.event && moment.event->kind == EVENT_RECV)
            trace_origin(arena, &story, i);
        story.moments.items[i].sentence = tell(arena, &story, &story.moments.items[i]);
    }
    if (verdict)
        tell_ending(arena, &story, verdict);
    return story;
}

const char *story_text(Arena *arena, const Story *story) {
    Text text = text_new(arena);
    EACH (i, story->moments) {
        const Moment *moment = &story->moments.items[i];
        text_format(&text, "  %2d. %s%s." MARK_PLAIN "\n", i + 1,
                    moment->delivery >= DELIVERY_REDIRECTED ? MARK_DOUBT : "", moment->sentence);
    }
    if (story->ending)
        text_format(&text, "  " MARK_STRONG "%s" MARK_PLAIN "\n", story->ending);
    if (*story->legend)
        text_format(&text, "  (%s)\n", story->legend);
    return text_string(&text);
}

const Value *story_value(Arena *arena, const Story *story) {
    static const char *const EVENTS[] = {"send", "recv", "match", "not match", "running"};
    static const char *const DELIVERIES[] = {NULL, "faithful", "redirected", "forged"};
    Value *steps = value_new(arena, VALUE_LIST);
    EACH (i, story->moments) {
        const Moment *moment = &story->moments.items[i];
        Value *step = value_new(arena, VALUE_MAP);
        value_put(arena, step, "run", value_integer(arena, moment->step.run + 1));
        value_put_string(arena, step, "agent", story->actors.items[moment->step.run]);
        value_put_string(arena, step, "role", story->roles.items[moment->step.run]);
        value_put_string(arena, step, "event",
                         moment->event                     ? EVENTS[moment->event->kind]
                         : moment->step.kind == STEP_START ? "start"
                                                           : "end");
        value_put_string(arena, step, "label", moment->event ? moment->event->label : NULL);
        value_put_string(arena, step, "message", moment->message);
        value_put_string(arena, step, "delivery", DELIVERIES[moment->delivery]);
        value_put_string(arena, step, "text", moment->sentence);
        value_put(arena, steps, NULL, step);
    }
    return steps;
}
