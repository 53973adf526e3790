/* Putting claims to the backend. */
#include "command/commands.h"

typedef struct Watch {
    Call *call;
    const System *system;
    Columns columns;
    const Verdict **waiting; /* decided, but not shown, since output to a file keeps its order */
    int shown;
    bool progress_is_shown;
} Watch;

static void clear_progress(Watch *watch) {
    const Host *host = &watch->call->session->host;
    if (watch->progress_is_shown)
        host->write(host->context, true, "\r\033[K");
    watch->progress_is_shown = false;
}

static void on_progress(void *context, int decided, int total, long states) {
    Watch *watch = context;
    const Host *host = &watch->call->session->host;
    host->write(
        host->context, true,
        string_format(watch->call->arena,
                      "\r  searching: %d of %d claims decided, %ld states (Ctrl-C stops)\033[K",
                      decided, total, states));
    watch->progress_is_shown = true;
}

static void on_verdict(void *context, int index, const Verdict *verdict) {
    Watch *watch = context;
    if (verdict->status == STATUS_INTERRUPTED)
        return;
    clear_progress(watch);
    watch->waiting[watch->call->session->host.output_is_terminal ? watch->shown : index] = verdict;
    while (watch->waiting[watch->shown])
        show_result(watch->call,
                    &(Result){.system = *watch->system, .verdict = *watch->waiting[watch->shown++]},
                    watch->columns);
}

Verification run_backend(Call *call, const System *system, Claims claims,
                         const SearchOptions *options, Results *results) {
    Watch watch = {.call = call,
                   .system = system,
                   .waiting = NEW_ARRAY(call->arena, const Verdict *, claims.count + 1)};
    SearchOptions watched = *options;
    watched.context = &watch;
    if (!call->session->quiet) {
        watch.columns = result_columns(call->arena, claims);
        watched.on_verdict = on_verdict;
    }
    if (call->session->host.errors_is_terminal)
        watched.on_progress = on_progress;
    const Verification verification = kernel_verify(call->keep, system, claims, &watched);
    clear_progress(&watch);
    if (verification.fault)
        fail(call, "%s", verification.fault);
    if (session_is_interrupted(call->session))
        fail(call, "interrupted");
    for (int i = 0; i < verification.count; i++) {
        const Result result = {.system = *system,
                               .verdict = verification.verdicts[i],
                               .is_obligation = call->session->planning};
        PUSH(call->arena, *results, COPY(call->keep, Result, &result, 1));
        PUSH(call->keep, call->store->results, results->items[i]);
        raise_severity(call, &result);
    }
    return verification;
}

void insist_on(Call *call, Results results, Status worst) {
    const Result *failure = NULL;
    EACH (i, results) {
        const Verdict *verdict = &results.items[i]->verdict;
        const bool holds = verdict->claim->kind == CLAIM_REACHABLE
                               ? verdict->status == STATUS_ATTACK
                               : verdict->status <= worst && !verdict->trace;
        if (!holds && (!failure || (verdict->trace && !failure->verdict.trace)))
            failure = results.items[i];
    }
    if (!failure)
        return;
    Value *details = value_new(call->arena, VALUE_MAP);
    value_put(call->arena, details, "results", results_value(call, results));
    call->reply.details = details;
    if (failure->verdict.trace)
        fail(call, "%s", attack_text(call, failure));
    fail(call, "%s is not proved: %s", claim_line(call->arena, failure->verdict.claim),
         result_status(failure));
}

/* Attacks are part of the work too, so a saved session finds them again. */
static void journal_attacks(Call *call, const System *system, Results results, int max_runs) {
    Claims attacked = {0};
    EACH (i, results)
        if (results.items[i]->verdict.trace)
            PUSH(call->arena, attacked, results.items[i]->verdict.claim);
    if (attacked.count)
        store_journal(call, verification_words(call->arena, system, attacked, "none", max_runs));
}

void command_verify(Call *call) {
    const char *grade = option(call, "grade")                           ? option(call, "grade")
                        : call->from_script && !option(call, "partial") ? "bounded"
                                                                        : "any";
    const bool strict = string_equal(grade, "proved") || string_equal(grade, "bounded");
    if (!strict && !string_equal(grade, "any") && !string_equal(grade, "none"))
        fail(call, "--grade takes proved, bounded, any or none");
    const System system = parse_system(call);
    const Claims claims = parse_system_claims(call, &system);
    const SearchOptions options = search_options(call, &system);
    announce_system(call, &system, claims);
    Results results = {0};
    const Verification verification = run_backend(call, &system, claims, &options, &results);
    Value *report = value_new(call->arena, VALUE_MAP);
    if (strict) {
        insist_on(call, results, string_equal(grade, "proved") ? STATUS_PROVED : STATUS_BOUNDED);
        call->reply.values[0] = store_fact(call, verification.holding, true);
    } else if (string_equal(grade, "any")) {
        call->reply.values[0] = store_fact(call, verification.proved, true);
        value_put(call->arena, report, "bounded", store_fact(call, verification.bounded, true));
    }
    journal_attacks(call, &system, results, options.max_runs);
    show_attacks(call, results, "none");
    if (call->from_script)
        value_put(call->arena, report, "results", results_value(call, results));
    call->reply.values[1] = report;
}
