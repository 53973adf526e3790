/* Asking the planner. It is Lua and is not trusted: each status below is read off a fact, each mark
 * of vacuity off the backend's results, and only the reasons for failure are its own words. */
#include "command/commands.h"

/* Past this many components, the planner is not asked just to hear why no theorem applies. */
enum { MOST_EXPLAINED = 16 };

static const Fact *planned_fact(const Value *plan, const char *key, const System *system) {
    const Value *value = value_get(plan, key);
    return value && value->fact && fact_judgment(value->fact)->claims &&
                   system_equal(&fact_judgment(value->fact)->system, system)
               ? value->fact
               : NULL;
}

static void explain_failure(Call *call, Result *result, const Value *failure) {
    const Value *reason = value_get(failure, "reason");
    const Value *cause = value_get(failure, "cause");
    const Results all = call->store->results;
    result->reason =
        reason && reason->string ? string_copy(call->keep, reason->string) : "no theorem gives it";
    if (cause && cause->number >= 1 && cause->number <= all.count &&
        all.items[cause->number - 1]->verdict.trace)
        result->cause = all.items[cause->number - 1];
}

static void judge_plan(Call *call, const System *system, Result *results, int count,
                       const Value *plan) {
    const Fact *facts[] = {planned_fact(plan, "proved", system),
                           planned_fact(plan, "bounded", system)};
    const Value *failures = value_get(plan, "failures");
    const Vacuity *vacuities[LENGTH(facts)] = {NULL};
    Entailer *entailers[LENGTH(facts)] = {NULL};
    for (int j = 0; j < LENGTH(facts); j++)
        if (facts[j] && fact_grade(facts[j]) != GRADE_ASSUMED)
            entailers[j] = entailer_new(call->arena, fact_judgment(facts[j]));
    for (Result *result = results; result < results + count; result++) {
        for (int j = 0; j < LENGTH(facts) && !result->fact; j++) {
            if (!entailers[j] || !entailer_gives(entailers[j], result->verdict.claim))
                continue;
            result->fact = facts[j];
            result->reason = NULL;
            result->verdict.status =
                fact_grade(result->fact) == GRADE_PROVED ? STATUS_PROVED : STATUS_BOUNDED;
            result->verdict.bound = fact_bound(result->fact);
            if (!vacuities[j])
                vacuities[j] = vacuity_of(call->keep, call->arena, call->store, facts[j]);
            vacuity_mark(vacuities[j], system->members.items[result->verdict.member],
                         &result->verdict);
        }
        if (!result->fact)
            explain_failure(
                call, result,
                value_get(failures, string_format(call->arena, "%d", (int)(result - results) + 1)));
    }
}

static const Value *call_planner(Call *call, const char *module, const System *system,
                                 Value *problem) {
    static const char *const PASSED_ON[] = {"max-runs", "timeout", "jobs"};
    const Interpreter *lua = &call->session->interpreter;
    Value *options = value_new(call->arena, VALUE_MAP);
    const Value *plan = NULL;
    search_options(call, system);
    for (int i = 0; i < LENGTH(PASSED_ON); i++)
        value_put_string(call->arena, options, PASSED_ON[i], option(call, PASSED_ON[i]));
    if (option(call, "unbounded"))
        value_put(call->arena, options, "unbounded", value_boolean(call->arena, true));
    value_put(call->arena, problem, "options", options);
    enter_script(call);
    call->session->backlog = backlog_new(call->arena);
    leave_script(call, lua->call(lua->context, call->arena, module, problem, &plan));
    return plan;
}

static const Value *run_planner(Call *call, const System *system, Claims claims) {
    const Judgment stated = {.system = *system};
    Value *problem = value_new(call->arena, VALUE_MAP);
    value_put(call->arena, problem, "protocols", judgment_field(call, &stated, "protocols"));
    value_put(call->arena, problem, "restrictions", judgment_field(call, &stated, "restrictions"));
    value_put(call->arena, problem, "compromise", judgment_field(call, &stated, "compromise"));
    value_put(call->arena, problem, "claims", claims_value(call, claims));
    return call_planner(call, "catena.planner", system, problem);
}

static const Restriction *first_link(const System *system) {
    EACH (i, system->restrictions)
        if (restriction_is_link(&system->restrictions.items[i]))
            return &system->restrictions.items[i];
    return NULL;
}

/* NULL, or why the kernel would refuse every theorem. One component alone needs none. */
static const char *beyond_the_paper(const System *system) {
    if (system_is_wide(system))
        return "the paper's theorems pass one value, of one type, between all of the same roles";
    if (!system_is_compound(system))
        return NULL;
    if (system_signature(system)->exp)
        return "the paper's theorems know no equations, so only `frame` takes an expfunction";
    return system->compromise ? "in the paper's theorems honest keys stay secret, so only `frame` "
                                "takes a compromise"
                              : NULL;
}

bool plan_link(Call *call, const System *system) {
    const Restriction *link = first_link(system);
    if (!link || (beyond_the_paper(system) && !option(call, "paper")))
        return false;
    Value *problem = value_new(call->arena, VALUE_MAP);
    value_put_string(call->arena, problem, "source", port_word(call->arena, link->ports.items[0]));
    value_put_string(call->arena, problem, "target", port_word(call->arena, link->target));
    value_put(call->arena, problem, "insists",
              value_boolean(call->arena, option(call, "paper") != NULL));
    return value_get(call_planner(call, "catena.planner.links", system, problem), "closed");
}

/* The theorems take a link only from a goal, so the planner states one. */
static const Value *plan_as_goal(Call *call, const System *system, Claims claims) {
    Value *problem = value_new(call->arena, VALUE_MAP);
    const Judgment goal = judgment_sat(call->arena, *system, claims);
    value_put(call->arena, problem, "goal",
              value_strings(call->arena, judgment_words(call->arena, "goal", &goal)));
    return call_planner(call, "catena.planner.links", system, problem);
}

/* NULL if the theorems are worth a try. Each needs all components to be in the fragment. */
static const char *no_theorem_applies(Call *call, const System *system) {
    Protocols components = {0};
    system_components(call->arena, system, &components);
    if (beyond_the_paper(system))
        return beyond_the_paper(system);
    if (components.count <= MOST_EXPLAINED || option(call, "paper"))
        return NULL;
    const Application application = {
        .rule = RULE_STRONG_INDEP,
        .stated = {
            .system.members = {.items = components.items, .count = 1},
            .other.members = {.items = components.items + 1, .count = components.count - 1}}};
    Check check = {.arena = call->arena};
    rule_conclude(call->arena, &application, NULL, &check, &(Judgment){0});
    EACH (i, check.conditions) {
        const Condition *condition = &check.conditions.items[i];
        if (condition->fault && condition->which >= CONDITION_F1 &&
            condition->which <= CONDITION_F3)
            return string_format(call->keep, "no theorem applies; unmet: %s (%s)",
                                 condition->statement,
                                 string_split(call->arena, condition->fault, '\n').items[0]);
    }
    return NULL;
}

static void name_rules(Call *call, Result *results, int count) {
    KeyTable first = {0}; /* the first result of each fact */
    for (int i = 0; i < count; i++) {
        const int old = keys_get(&first, KEY_OF(results[i].fact));
        if (results[i].fact)
            results[i].rules =
                old < 0 ? fact_rules(call->keep, results[i].fact) : results[old].rules;
        keys_put(call->arena, &first, KEY_OF(results[i].fact), i);
    }
}

Result *plan_claims(Call *call, const System *system, Claims claims, const Fact **empty) {
    Result *results = open_results(call, system, claims);
    const bool goes_beyond = !option(call, "paper") && system_is_compound(system);
    const char *obstacle = no_theorem_applies(call, system);
    const Value *plan = obstacle                            ? NULL
                        : goes_beyond && first_link(system) ? plan_as_goal(call, system, claims)
                                                            : run_planner(call, system, claims);
    if (plan)
        judge_plan(call, system, results, claims.count, plan);
    *empty = plan ? planned_fact(plan, "proved", system) : NULL;
    EACH (i, claims)
        if (claims.items[i]->kind == CLAIM_REACHABLE || obstacle)
            results[i].reason = claims.items[i]->kind == CLAIM_REACHABLE
                                    ? "Reachable is a question, not a fact; `verify` answers it"
                                    : obstacle;
    for (int way = 0; goes_beyond && way < 2; way++) {
        const Fact *fact = way ? settle_whole(call, system, results, claims.count, true)
                               : settle_by_frame(call, system, results, claims.count, NULL);
        if (fact)
            store_add_fact(call->keep, call->store, fact);
    }
    name_rules(call, results, claims.count);
    return results;
}
