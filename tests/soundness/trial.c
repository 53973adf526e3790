#include "soundness/soundness.h"

static void discard(void *context, bool is_error, const char *text) {
    (void)context, (void)is_error, (void)text;
}

Trial trial_start(Memory *memory, uint64_t seed) {
    Trial trial = {.arena = arena_new(memory),
                   .session = session_new((Host){.write = discard, .jobs = 1}),
                   .random = {seed * 0x2545F4914F6CDD1DU}};
    trial.scripting = trial.session ? scripting_attach(trial.session, false) : NULL;
    if (!trial.scripting || !session_begin(trial.session, true))
        memory_exhausted(memory);
    return trial;
}

void trial_end(Trial *trial) {
    scripting_detach(trial->scripting);
    session_free(trial->session);
    arena_free(trial->arena);
}

const Value *trial_run(Trial *trial, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const Reply reply =
        session_line(trial->session, string_vformat(trial->arena, pattern, arguments));
    va_end(arguments);
    return reply.error ? NULL : reply.values[0];
}

bool trial_load(Trial *trial, const char *text) {
    const char *words[] = {"load", string_format(trial->arena, "--text=%s", text)};
    return !session_call(trial->session, (Strings){.items = words, .count = LENGTH(words)}, false)
                .error;
}

void tally_add(Tally *tally, const char *name, long count) {
    if (!tally)
        return;
    if (names_get(&tally->numbers, name) < 0) {
        PUSH(tally->arena, tally->names, string_copy(tally->arena, name));
        names_put(tally->arena, &tally->numbers, tally->names.items[tally->names.count - 1],
                  tally->names.count - 1);
    }
    tally->counts[names_get(&tally->numbers, name)] += count;
}
