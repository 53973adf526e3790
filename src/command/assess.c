/* One submission, in a session of its own. So whatever goes wrong ends only that session, its
 * memory has a limit and is given back, and no name of one student's is seen by the next. */
#include "command/assess.h"

#include <string.h>

enum { DEFAULT_SECONDS = 10, READING_SECONDS = 10, MEMORY_LIMIT = 1 << 30, WARNINGS_TOLD = 3 };

typedef struct Assessment {
    Call *outer;
    const Exercise *exercise;
    const char *path;
    Marks *marks;
    Session *session;
    double deadline; /* for all that comes before the search; 0 once that has begun */
    Mark *by_claim;  /* in the session's memory */
    const char *refusal;
    bool is_exhausted;
} Assessment;

static bool is_late(const Assessment *job) {
    return job->deadline > 0 && clock_seconds() > job->deadline;
}

static bool should_stop(void *context) {
    const Assessment *job = context;
    return session_is_interrupted(job->session) || is_late(job);
}

static void refuse_if(Call *call, const char *breach) {
    if (breach)
        fail(call, "%s", breach);
}

static const char *diagnosed(Arena *arena, const Diagnostics *diagnostics) {
    Strings told = {0};
    EACH (i, diagnostics->list) {
        const Diagnostic *one = &diagnostics->list.items[i];
        const char *slash = strrchr(one->location.file, '/');
        if (diagnostics->errors ? !one->is_error || told.count : told.count == WARNINGS_TOLD)
            continue;
        PUSH(arena, told,
             one->location.line_start
                 ? string_format(arena, "%s:%d: %s", slash ? slash + 1 : one->location.file,
                                 one->location.line, one->message)
                 : one->message);
    }
    return string_join(arena, told, "; ");
}

static void load_submission(Call *call, const Assessment *job) {
    Sources sources = {0};
    Diagnostics diagnostics = {.arena = call->arena};
    refuse_if(call, submission_read(call->arena, job->path, &sources));
    const Model *model = spdl_parse(call->keep, sources.items, sources.count,
                                    job->exercise->options, NULL, &diagnostics);
    if (!model)
        fail(call, "it does not load: %s", diagnosed(call->arena, &diagnostics));
    refuse_if(call, setting_breach(call->arena, job->exercise, model));
    if (model->flaws)
        fail(call, "it may not run as written: %s", diagnosed(call->arena, &diagnostics));
    store_add_model(call->keep, call->arena, call->store, NEW(call->keep, Loaded), model);
}

typedef struct Placing {
    const Requirement *requirement;
    const System *system;
    Claims *claims;
} Placing;

static void place_requirement(Call *call, const void *context) {
    const Placing *placing = context;
    const Claim *original = placing->requirement->original;
    const char *word = placing->requirement->word;
    if (original)
        refuse_if(call,
                  requirement_place(call->arena, original,
                                    parse_protocol(call, placing->system, original->protocol->name),
                                    &word));
    parse_claims(call, placing->system, word, placing->claims);
    refuse_if(call, question_fault(call->arena, placing->system, *placing->claims));
}

/* A requirement that covers several roles gets the worst of their marks. */
static void give(Mark *held, Mark mark) {
    if (!held->status || mark.outcome > held->outcome)
        *held = mark;
}

/* The student's own claims play no part. */
static Placements place_claims(Call *call, const Assessment *job, const System *system) {
    Placements placed = {0};
    EACH (i, job->exercise->requirements) {
        Claims claims = {0};
        const Placing placing = {&job->exercise->requirements.items[i], system, &claims};
        const char *error = session_guard(call->session, place_requirement, &placing).error;
        if (error)
            give(&job->by_claim[i],
                 (Mark){OUTCOME_FAIL, "missing", string_copy(call->keep, error)});
        for (int j = 0; !error && j < claims.count; j++)
            PUSH(call->arena, placed, (Placed){i, claims.items[j], NULL});
    }
    weigh_claims(call->keep, job->exercise, system, placed);
    return placed;
}

static Mark mark_of(Call *call, const System *system, const Verification *verification, int index) {
    const Result result = {.system = *system, .verdict = verification->verdicts[index]};
    const Verdict *verdict = &result.verdict;
    const char *status = result_status(&result);
    const char *remark = result_remark(call->keep, &result);
    if (verdict->claim->kind == CLAIM_REACHABLE) {
        const int severity = result_severity(&result);
        return (Mark){!severity       ? OUTCOME_PASS
                      : severity == 1 ? OUTCOME_FAIL
                                      : OUTCOME_UNDECIDED,
                      status, severity ? remark : NULL};
    }
    if (verdict->trace)
        return (Mark){OUTCOME_FAIL, "attack", remark};
    if (verdict->vacuous)
        return verdict->reach > STATUS_BOUNDED ? (Mark){OUTCOME_UNDECIDED, "undecided", remark}
                                               : (Mark){OUTCOME_FAIL, "vacuous", remark};
    /* Only the kernel's fact earns a pass. */
    if (verification->proved &&
        judgment_entails(call->arena, fact_judgment(verification->proved), verdict->claim))
        return (Mark){OUTCOME_PASS, "proved", NULL};
    if (verdict->status == STATUS_BOUNDED)
        remark = string_format(call->keep, "no attack within --max-runs %d, but no proof",
                               verdict->bound);
    if (verdict->status == STATUS_TIMEOUT)
        remark = "a longer --timeout may decide";
    return (Mark){OUTCOME_UNDECIDED, verdict->status == STATUS_PROVED ? "undecided" : status,
                  remark};
}

static void search_claims(Call *call, const Assessment *job, const System *system,
                          Placements placed) {
    Claims claims = {0};
    Integers requirements = {0};
    EACH (i, placed) {
        const Placed *one = &placed.items[i];
        if (one->breach) {
            give(&job->by_claim[one->requirement], (Mark){OUTCOME_FAIL, "weakened", one->breach});
            continue;
        }
        PUSH(call->keep, claims, one->claim);
        PUSH(call->arena, requirements, one->requirement);
    }
    const Verification verification =
        run_backend(call, system, claims, search_options(call, system));
    refuse_if(call, verification.fault);
    EACH (i, claims)
        give(&job->by_claim[requirements.items[i]], mark_of(call, system, &verification, i));
}

static void examine(Call *call, const void *context) {
    Assessment *job = *(Assessment *const *)context;
    const Store *settings = job->outer->store;
    memory_watch(call->session->memory, (MemoryWatch){should_stop, job});
    call->command = job->outer->command;
    call->options = job->outer->options;
    call->store->max_runs = settings->max_runs;
    call->store->jobs = settings->jobs;
    call->store->timeout = settings->timeout > 0 ? settings->timeout : DEFAULT_SECONDS;
    job->by_claim = NEW_ARRAY(call->keep, Mark, job->exercise->requirements.count);
    load_submission(call, job);
    const System system = parse_system(call);
    refuse_if(call, running_breach(call->arena, job->exercise, &system));
    const Placements placed = place_claims(call, job, &system);
    job->deadline = 0;
    search_claims(call, job, &system, placed);
}

static void copy_marks(void *context) {
    const Assessment *job = context;
    Arena *arena = job->outer->arena;
    Marks *marks = job->marks;
    if (job->refusal && !job->is_exhausted) {
        marks->refusal = (Mark){OUTCOME_FAIL, "unchecked", string_copy(arena, job->refusal)};
    } else if (job->refusal) {
        marks->refusal = (Mark){OUTCOME_UNDECIDED, "unchecked",
                                is_late(job) ? "reading it takes too long" : "out of memory"};
    } else {
        marks->by_claim = COPY(arena, Mark, job->by_claim, marks->claims.count);
        EACH (i, marks->claims)
            if (job->by_claim[i].reason)
                marks->by_claim[i].reason = string_copy(arena, job->by_claim[i].reason);
    }
}

static void discard(void *context, bool is_error, const char *text) {
    (void)context, (void)is_error, (void)text;
}

void assess(Call *call, const Exercise *exercise, const char *path, Marks *marks) {
    const Host *host = &call->session->host;
    Assessment assessment = {
        .outer = call,
        .exercise = exercise,
        .path = path,
        .marks = marks,
        .session =
            session_new((Host){.write = discard, .interrupt = host->interrupt, .jobs = host->jobs}),
        .deadline = clock_seconds() + READING_SECONDS};
    Assessment *job = &assessment;
    if (!job->session)
        memory_exhausted(call->session->memory);
    job->session->quiet = true;
    memory_limit(job->session->memory, MEMORY_LIMIT);
    job->refusal = session_guard(job->session, examine, &job).error;
    /* A command that fails leaves its reply's arena, and one that is cut off does not. */
    job->is_exhausted = !job->session->reply;
    const bool copied = memory_try(call->session->memory, copy_marks, job);
    session_free(job->session);
    if (!copied)
        memory_exhausted(call->session->memory);
    if (session_is_interrupted(call->session))
        fail(call, "interrupted");
}
