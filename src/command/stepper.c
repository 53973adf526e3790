/* Walking through an honest run or an attack, with the intruder's knowledge at each step. */
#include "command/commands.h"

#include <limits.h>

struct Stepper {
    const Trace *trace;
    const Verdict *verdict; /* NULL for an honest run */
    const char *blocked;
    int position; /* the steps taken */
};

static struct Stepper *current(Call *call) {
    if (!call->session->stepper)
        fail(call, "nothing is being walked through; try `walk PROTOCOL` or `walk CLAIM`");
    return call->session->stepper;
}

void command_walk(Call *call) {
    struct Stepper stepper = {0};
    expect_words(call, 0, 1);
    const Protocol *protocol =
        call->words.count ? find_protocol(call, NULL, call->words.items[0]) : NULL;
    const Result *result =
        protocol ? NULL : find_result(call, call->words.count ? call->words.items[0] : NULL, true);
    if (result)
        stepper = (struct Stepper){.trace = result->verdict.trace, .verdict = &result->verdict};
    else
        stepper.trace = trace_honest(call->keep, protocol, &stepper.blocked);
    say(call, "  %s: %d steps. `step` and `back` move; `knows` and `derive TERM` ask the intruder.",
        result ? result_title(call->arena, result)
               : string_format(call->arena, "An honest run of %s", protocol->title),
        stepper.trace->steps.count);
    call->session->stepper = COPY(call->keep, struct Stepper, &stepper, 1);
}

static Knowledge knowledge_at(Call *call, const Trace *trace, int position) {
    Execution execution;
    const char *fault = trace_replay(call->arena, trace, position, &execution);
    if (fault)
        fail(call, "the trace does not replay: %s", fault);
    return execution.knowledge;
}

/* Leaves out tuples, and what he could build anyway. */
static Strings learnt_since(Call *call, const Trace *trace, const Knowledge *before, int position) {
    const Knowledge now = knowledge_at(call, trace, position);
    Strings learnt = {0};
    EACH (i, now.parts) {
        const Term *term = now.parts.items[i]->term;
        if (term->kind != TERM_PAIR && !(before && knowledge_derives(before, term)))
            PUSH(call->arena, learnt, value_text(call->arena, trace, term));
    }
    return learnt;
}

void command_step(Call *call) {
    struct Stepper *stepper = current(call);
    const Trace *trace = stepper->trace;
    const Story story = story_of(call->arena, trace, stepper->verdict);
    expect_words(call, 0, 1);
    const int wanted =
        !call->words.count ? 1
        : string_equal(call->words.items[0], "all")
            ? INT_MAX
            : parse_number(call, call->command->name, call->words.items[0], 1, INT_MAX);
    if (string_equal(call->command->name, "back")) {
        stepper->position = wanted < stepper->position ? stepper->position - wanted : 0;
        say(call, "  Back to after step %d of %d.", stepper->position, trace->steps.count);
        return;
    }
    for (int i = 0; i < wanted && stepper->position < trace->steps.count; i++) {
        const Knowledge before = knowledge_at(call, trace, stepper->position);
        const Strings learnt = learnt_since(call, trace, &before, stepper->position + 1);
        say(call, "  %2d. %s.", stepper->position + 1,
            story.moments.items[stepper->position].sentence);
        if (learnt.count)
            say(call, "      " MARK_DOUBT "The intruder learns %s." MARK_PLAIN,
                string_join(call->arena, learnt, "; "));
        stepper->position++;
    }
    if (stepper->position == trace->steps.count)
        say(call, "  " MARK_STRONG "%s" MARK_PLAIN,
            story.ending ? story.ending
            : stepper->blocked
                ? string_format(call->arena, "The run goes no further: %s.", stepper->blocked)
                : "Every role has finished.");
    call->reply.values[0] = value_integer(call->arena, stepper->position);
}

void command_knows(Call *call) {
    const struct Stepper *stepper = current(call);
    const Strings learnt = learnt_since(call, stepper->trace, NULL, stepper->position);
    expect_words(call, 0, 0);
    say(call,
        "  After step %d, the intruder has all names, public keys and constants, Eve's keys%s",
        stepper->position, learnt.count ? ", and:" : ", and no more.");
    EACH (i, learnt)
        say(call, "    %s", learnt.items[i]);
    call->reply.values[0] = value_strings(call->arena, learnt);
}

/* `#` would start a comment in SPDL. */
static const char *as_name(Arena *arena, const char *text) {
    return string_join(arena, string_split(arena, text, '#'), "^");
}

static void name_atoms(Arena *arena, const Trace *trace, const Term *value, Protocol *vocabulary,
                       Terms *values) {
    if (!value || value->kind == TERM_CONSTANT)
        return;
    name_atoms(arena, trace, value->left, vocabulary, values);
    name_atoms(arena, trace, value->right, vocabulary, values);
    if (!term_is_atom(value))
        return;
    PUSH(arena, vocabulary->identifiers, as_name(arena, value_text(arena, trace, value)));
    PUSH(arena, *values, value);
}

/* Reads the text as a term of a made-up role whose identifiers are the values of the trace. */
static const Term *parse_value(Call *call, const Trace *trace, const char *text) {
    Arena *arena = call->arena;
    Protocol vocabulary = {.signature = system_signature(&trace->system)};
    Terms values = {0};
    Diagnostics diagnostics = {.arena = arena};
    EACH (run, trace->runs)
        EACH (i, run_protocol(&trace->system, &trace->runs.items[run])->identifiers)
            name_atoms(arena, trace, trace->runs.items[run].values[i], &vocabulary, &values);
    PUSH(arena, vocabulary.roles,
         (Role){.declarations = NEW_ARRAY(arena, Declaration, values.count)});
    EACH (i, values)
        vocabulary.roles.items[0].declarations[i].kind = IDENTIFIER_FRESH;
    const Term *term = spdl_parse_term(arena, &vocabulary, 0, as_name(arena, text), &diagnostics);
    if (!term)
        fail(call,
             "`%.80s` is not a term of this trace; write values as the steps show them, as in "
             "{n#1, Alice}pk(Bob)",
             text);
    return term_substitute(arena, term, values.items);
}

void command_derive(Call *call) {
    const struct Stepper *stepper = current(call);
    const Trace *trace = stepper->trace;
    expect_words(call, 1, INT_MAX);
    const Term *term = parse_value(call, trace, string_join(call->arena, call->words, " "));
    const Knowledge now = knowledge_at(call, trace, stepper->position);
    const Knowledge finally = knowledge_at(call, trace, trace->steps.count);
    const Deduction *deduction = knowledge_explain(&now, term);
    const Deduction *later = knowledge_explain(&finally, term);
    if (deduction)
        say(call, "%s", deduction_text(call->arena, trace, deduction));
    else
        say(call, "  He cannot derive %s %s.", value_text(call->arena, trace, term),
            later ? string_format(call->arena, "yet, but can by step %d", later->step + 1)
                  : "at any step of this trace");
    call->reply.values[0] = value_boolean(call->arena, deduction != NULL);
}
