/* The depth-first walk over the case tree. */
#include "search/solver.h"

enum { POLL_INTERVAL = 128 };

static bool apply(Pattern *pattern, const Query *query, Case choice) {
    switch (choice.kind) {
    case CASE_START:
        return query_start(pattern, query, choice.choice);
    case CASE_INPUT:
    case CASE_LINK:
    case CASE_DISTRUST:
        return apply_restriction_case(pattern, choice);
    case CASE_AGENT:
        bind_slot(pattern, choice.subject, choice.term);
        return true;
    case CASE_ORDER:
        order_add(pattern, choice.subject, choice.choice);
        return true;
    default:
        return apply_goal_case(pattern, choice);
    }
}

/* Draws all consequences that need no split. Returns why the branch closes, or NULL. */
static const char *propagate(Pattern *pattern, const Query *query) {
    do {
        if (!sessions_settle(pattern))
            return "a session value is shared";
        if (!goals_settle(pattern))
            return "a term has two first sources, or none";
        if (lemmas_refute(pattern, query))
            return "a secret would be known";
        if (pattern->settled >= pattern->slot_changes.count && !sessions_settle(pattern))
            return "a session value is shared";
    } while (pattern->settled < pattern->slot_changes.count);
    EACH (i, pattern->inequalities)
        if (equal(pattern, pattern->inequalities.items[i].a, pattern->inequalities.items[i].b))
            return "an inequality fails";
    if (!order_close(pattern))
        return "the order has a cycle";
    EACH (i, pattern->goals)
        if (pattern->goals.items[i].state == GOAL_CHAINED &&
            chain_is_dead(pattern, &pattern->goals.items[i]))
            return "a ticket holds nothing new";
    /* early-close: a claim that holds in a pattern holds in all its refinements. */
    return program_uses(pattern->program, PRUNE_EARLY_CLOSE) && property_holds(pattern, query)
               ? "the claim holds"
               : NULL;
}

static void record(const Worker *worker, int cases, const char *reason) {
    const SearchOptions *options = worker->pool->options;
    const CaseSplit split = {worker->job->pass->bound, worker->levels.count,
                             worker->pattern->run_count, cases, reason};
    if (options->on_split)
        options->on_split(options->context, &split);
}

static void explore(Worker *worker, int first);

static void visit(Worker *worker, Case choice) {
    Pattern *pattern = worker->pattern;
    Pass *pass = worker->job->pass;
    const int first = worker->cases.count;
    /* The way down to a job was counted by whoever split it off. */
    if (worker->levels.count >= worker->job->path.length && ++worker->states == POLL_INTERVAL)
        pool_poll(worker);
    const char *reason =
        apply(pattern, pass->query, choice) ? propagate(pattern, pass->query) : "terms clash";
    if (!reason && pattern->run_count > pass->bound) {
        /* A write each time would take the cache line from the other threads. */
        if (!atomic_load_explicit(&pass->touched, memory_order_relaxed))
            atomic_store(&pass->touched, true);
        reason = "the bound";
    }
    if (!reason && !choose_cases(pattern, pass, &worker->cases, &reason)) {
        record(worker, 0, "realisable");
        pool_offer(worker,
                   pass->query->of_sharing ? NULL : witness_extract(worker->results, pattern));
        return;
    }
    record(worker, worker->cases.count - first, reason);
    if (pass->budget && atomic_load_explicit(&pass->touched, memory_order_relaxed))
        worker->stopped = true;
    if (worker->cases.count > first)
        explore(worker, first);
}

/* Takes the cases from `first` on, or the one that the job prescribes. */
static void explore(Worker *worker, int first) {
    const Path *path = &worker->job->path;
    const int depth = worker->levels.count;
    const Mark mark = pattern_mark(worker->pattern);
    Level level = {first, first, worker->cases.count};
    if (depth == DEPTH_LIMIT)
        memory_exhausted(worker->memory);
    if (depth < path->length)
        level = (Level){first, first + path->choices[depth], first + path->choices[depth] + 1};
    PUSH(worker->work, worker->levels, level);
    while (!worker->stopped && worker->levels.items[depth].next < worker->levels.items[depth].end) {
        visit(worker, worker->cases.items[worker->levels.items[depth].next++]);
        pattern_undo(worker->pattern, &mark);
    }
    worker->levels.count = depth;
    worker->cases.count = first;
}

static void prepare(void *context) {
    Worker *worker = context;
    Arena *work = arena_new(worker->memory);
    worker->pattern = pattern_new(work, worker->job->pass->agenda->program);
    worker->work = work;
}

static void walk(void *context) {
    Worker *worker = context;
    for (int variant = 0; variant < query_start_count(worker->job->pass->query); variant++)
        PUSH(worker->work, worker->cases, (Case){CASE_START, 0, variant, NONE, 0});
    explore(worker, 0);
}

static void discard_pattern(Worker *worker) {
    arena_free(worker->work);
    *worker = (Worker){.pool = worker->pool,
                       .memory = worker->memory,
                       .results = worker->results,
                       .job = worker->job,
                       .states = worker->states};
}

void solve_job(Worker *worker, const Job *job) {
    pass_check_wanted(job->pass, worker->pool);
    if (atomic_load(&job->pass->trouble) != STATUS_PROVED)
        return;
    worker->job = job;
    worker->stopped = false;
    if (worker->work && worker->pattern->program != job->pass->agenda->program)
        discard_pattern(worker);
    if ((!worker->work && !memory_try(worker->memory, prepare, worker)) ||
        !memory_try(worker->memory, walk, worker)) {
        /* The pattern was left half changed. */
        discard_pattern(worker);
        pass_abandon(job->pass, STATUS_OUT_OF_MEMORY);
    }
    pool_poll(worker);
}
