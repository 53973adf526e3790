/* Running the backend, and showing its results and progress as they come. */
#include "command/commands.h"

typedef struct Watch {
    Call *call;
    const Obligation *obligation; /* the one whose results are being shown */
    int first, shown;             /* of its claims, counted through all obligations */
    Columns columns;
    const Verdict **waiting; /* decided, but not shown, since output to a file keeps its order */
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

static void show_next(Watch *watch) {
    Call *call = watch->call;
    while (watch->shown == watch->first + watch->obligation->claims.count) {
        watch->first = watch->shown;
        watch->obligation++;
    }
    if (watch->shown == watch->first)
        watch->columns = result_columns(call->arena, watch->obligation->claims);
    const Result result = {.system = *watch->obligation->system,
                           .verdict = *watch->waiting[watch->shown++]};
    show_result(call, &result, watch->columns);
}

static void on_verdict(void *context, int index, const Verdict *verdict) {
    Watch *watch = context;
    /* After an interruption there are gaps, and a result could be shown under another system. */
    if (session_is_interrupted(watch->call->session))
        return;
    clear_progress(watch);
    watch->waiting[watch->call->session->host.output_is_terminal ? watch->shown : index] = verdict;
    while (watch->waiting[watch->shown])
        show_next(watch);
}

Verifications run_obligations(Call *call, Obligations obligations, SearchOptions options) {
    int claims = 0;
    EACH (i, obligations)
        claims += obligations.items[i].claims.count;
    Watch watch = {.call = call,
                   .obligation = obligations.items,
                   .waiting = NEW_ARRAY(call->arena, const Verdict *, claims + 1)};
    options.context = &watch;
    if (!call->session->quiet)
        options.on_verdict = on_verdict;
    if (call->session->host.errors_is_terminal)
        options.on_progress = on_progress;
    const Verifications verifications = kernel_verify_all(call->keep, obligations, &options);
    clear_progress(&watch);
    if (session_is_interrupted(call->session))
        fail(call, "interrupted");
    return verifications;
}

Verification run_backend(Call *call, const System *system, Claims claims, SearchOptions options) {
    Obligation only = {.system = system, .claims = claims};
    return run_obligations(call, (Obligations){.items = &only, .count = 1}, options).items[0];
}
