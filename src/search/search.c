/* From claims to tasks, and from their results back to verdicts. */
#include "search/solver.h"

/* The tasks that decide one claim. */
typedef struct Plan {
    int parts[3], part_count;
    int vacuity;
    bool reported;
} Plan;

typedef struct Search {
    Arena *arena, *scratch;
    Program *program;
    Pool *pool;
    Plan *plans;
    Verdict *verdicts;
    int count, reported;
    NameTable places; /* the last task at each place of each role */
    Integers earlier; /* by task: the one before it at its place */
    int tasks_seen;
    double progress_at;
    bool out_of_memory;
} Search;

static const char *place_key(const Search *search, int member, const Claim *claim) {
    return string_format(search->scratch, "%d %d %d", member, claim->role, claim->place);
}

static int find_task(const Search *search, int member, const Claim *claim, bool for_vacuity) {
    int index = names_get(&search->places, place_key(search, member, claim));
    for (; index != NONE; index = search->earlier.items[index]) {
        const Task *task = &search->pool->tasks.items[index];
        if (task->for_vacuity == for_vacuity && claim_same(&task->query.claim, claim))
            break;
    }
    return index;
}

static int add_task(Search *search, Task task) {
    const char *key = place_key(search, task.query.member, &task.query.claim);
    PUSH(search->scratch, search->earlier, names_get(&search->places, key));
    names_put(search->scratch, &search->places, key, search->pool->tasks.count);
    PUSH(search->scratch, search->pool->tasks, task);
    return search->pool->tasks.count - 1;
}

static int task_for(Search *search, int member, Claim claim, bool for_vacuity, double seconds) {
    const int old = find_task(search, member, &claim, for_vacuity);
    if (old != NONE)
        return old;
    Task task = {.query = query_compile(search->program, member, &claim),
                 .for_vacuity = for_vacuity,
                 .stronger = NONE,
                 .seconds = seconds};
    if (claim.kind == CLAIM_SECRET) {
        task.stronger = add_task(search, task);
        task.is_retry = true;
    } else if (claim.kind == CLAIM_ISYNCH) {
        claim.kind = CLAIM_SYNCH;
        task.seconds /= 2;
        task.stronger = task_for(search, member, claim, false, task.seconds);
    }
    return add_task(search, task);
}

static void plan_claim(Search *search, int index) {
    const SearchOptions *options = search->pool->options;
    const Verdict *verdict = &search->verdicts[index];
    Plan *plan = &search->plans[index];
    Claim claim = *verdict->claim;
    ClaimKind parts[3];
    plan->part_count = claim_parts(claim.kind, parts);
    plan->vacuity = NONE;
    const Claim reached = {
        .kind = CLAIM_REACHABLE, .role = claim.role, .place = claim.place, .partner = NONE};
    if (!options->skip_vacuity || claim.kind == CLAIM_REACHABLE)
        plan->vacuity = task_for(search, verdict->member, reached, true, options->timeout);
    if (claim.kind == CLAIM_REACHABLE)
        search->pool->tasks.items[plan->vacuity].is_asked = true;
    for (int i = 0; i < plan->part_count; i++) {
        claim.kind = parts[i];
        plan->parts[i] = claim.kind == CLAIM_REACHABLE
                             ? plan->vacuity
                             : task_for(search, verdict->member, claim, false,
                                        options->timeout / plan->part_count);
    }
}

/* implication: Nisynch gives Niagree, and Weakagree gives Alive. */
static void link_implications(Search *search) {
    for (int i = 0;
         program_uses(search->program, PRUNE_IMPLICATION) && i < search->pool->tasks.count; i++) {
        Task *task = &search->pool->tasks.items[i];
        Claim stronger = task->query.claim;
        if (stronger.kind != CLAIM_NIAGREE && stronger.kind != CLAIM_ALIVE)
            continue;
        stronger.kind = stronger.kind == CLAIM_NIAGREE ? CLAIM_NISYNCH : CLAIM_WEAKAGREE;
        task->stronger = find_task(search, task->query.member, &stronger, false);
    }
}

/* The task whose verdict stands for a part, or NULL if there is none yet. The lock is held. */
static const Task *outcome(const Search *search, int index) {
    const Task *task = &search->pool->tasks.items[index];
    const Task *first_try = task->is_retry ? &search->pool->tasks.items[task->stronger] : task;
    if (first_try->done && first_try->verdict.status != STATUS_BOUNDED)
        return first_try;
    return task->done ? task : NULL;
}

static bool conclude(const Search *search, int index) {
    const Plan *plan = &search->plans[index];
    const Task *vacuity = plan->vacuity == NONE ? NULL : outcome(search, plan->vacuity);
    Verdict worst = {.status = STATUS_PROVED};
    long states = 0;
    if (plan->vacuity != NONE && !vacuity)
        return false;
    for (int i = 0; i < plan->part_count; i++) {
        const Task *task = outcome(search, plan->parts[i]);
        if (!task)
            return false;
        states +=
            task->verdict.states + (task->is_retry || task->query.claim.kind == CLAIM_ISYNCH
                                        ? search->pool->tasks.items[task->stronger].verdict.states
                                        : 0);
        if (!i || task->verdict.status > worst.status ||
            (task->verdict.status == worst.status && !worst.trace))
            worst = task->verdict;
    }
    if (vacuity && worst.status <= STATUS_BOUNDED) {
        worst.vacuous = vacuity->verdict.vacuous;
        worst.never_reached = vacuity->verdict.never_reached;
        worst.blocked_at = vacuity->verdict.blocked_at;
        /* What is never reached holds, however far its own search got. */
        if (worst.never_reached)
            worst.status = STATUS_PROVED;
    }
    worst.member = search->verdicts[index].member;
    worst.claim = search->verdicts[index].claim;
    worst.states = states;
    search->verdicts[index] = worst;
    return true;
}

static void announce(void *context) {
    Search *search = context;
    Pool *pool = search->pool;
    const SearchOptions *options = pool->options;
    pthread_mutex_lock(&pool->lock);
    const int done = pool->tasks.count - pool->tasks_left;
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; done != search->tasks_seen &&
                    (options->on_verdict || done == pool->tasks.count) && i < search->count;
         i++) {
        if (search->plans[i].reported)
            continue;
        pthread_mutex_lock(&pool->lock);
        search->plans[i].reported = conclude(search, i);
        pthread_mutex_unlock(&pool->lock);
        if (!search->plans[i].reported)
            continue;
        Verdict *verdict = &search->verdicts[i];
        search->reported++;
        if (verdict->trace)
            verdict->trace = witness_copy(search->arena, verdict->trace);
        if (options->on_verdict)
            options->on_verdict(options->context, i, verdict);
    }
    search->tasks_seen = done;
    if (!options->on_progress || clock_seconds() < search->progress_at)
        return;
    search->progress_at = clock_seconds() + 0.2;
    options->on_progress(options->context, search->reported, search->count,
                         atomic_load(&pool->states));
}

/* Other threads are at work, so running out of memory must not unwind past here. */
static void report(void *context) {
    Search *search = context;
    if (!search->out_of_memory && !memory_try(arena_memory(search->arena), announce, search))
        search->out_of_memory = true;
}

Verdict *search_decide(Arena *arena, const System *system, Claims claims,
                       const SearchOptions *options) {
    Arena *scratch = arena_new(arena_memory(arena));
    Search search = {.arena = arena,
                     .scratch = scratch,
                     .count = claims.count,
                     .progress_at = clock_seconds() + 0.5};
    search.program = program_compile(scratch, system, options->disabled);
    search.plans = NEW_ARRAY(scratch, Plan, claims.count);
    search.verdicts = NEW_ARRAY(arena, Verdict, claims.count);
    Pool *pool = search.pool = NEW(scratch, Pool);
    pool->program = search.program;
    pool->options = options;
    pool->report = report;
    pool->report_context = &search;
    EACH (i, claims) {
        Verdict *verdict = &search.verdicts[i];
        verdict->member = system_holder(system, claims.items[i]->protocol);
        verdict->claim = claim_lift(arena, system->members.items[verdict->member], claims.items[i]);
        plan_claim(&search, i);
    }
    link_implications(&search);
    program_finish(search.program);
    pool_run(pool, scratch);
    pool_release(pool);
    arena_free(scratch);
    if (search.out_of_memory)
        memory_exhausted(arena_memory(arena));
    return search.verdicts;
}
