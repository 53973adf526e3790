/* The result for one claim, as a line and as a value. */
#include "catena/render.h"

enum { WIDEST_COLUMN = 28 };

const char *result_status(const Result *result) {
    static const char *const NAMES[] = {"proved",        "bounded",     "undecided", "timeout",
                                        "out-of-memory", "interrupted", "attack"};
    const Verdict *verdict = &result->verdict;
    if (result->reason)
        return "underived";
    if (verdict->claim->kind == CLAIM_REACHABLE && verdict->status == STATUS_ATTACK)
        return "reachable";
    return verdict->claim->kind == CLAIM_REACHABLE && verdict->status == STATUS_PROVED
               ? "unreachable"
               : NAMES[verdict->status];
}

bool result_is_vacuous(const Result *result) {
    return result->verdict.vacuous && result->verdict.claim->kind != CLAIM_REACHABLE;
}

int result_severity(const Result *result) {
    const Status status = result->verdict.status;
    if (result->reason || (status != STATUS_PROVED && status != STATUS_ATTACK))
        return 3;
    return (status == STATUS_ATTACK) != (result->verdict.claim->kind == CLAIM_REACHABLE);
}

static const char *blocked_text(Arena *arena, const Result *result) {
    const Verdict *verdict = &result->verdict;
    const Protocol *protocol = result->system.members.items[verdict->member];
    if (verdict->blocked_at == NONE)
        return string_format(arena, "the start of %s.%s", protocol->title,
                             protocol->roles.items[verdict->claim->role].name);
    return event_name(arena, protocol, verdict->claim->role, verdict->blocked_at);
}

static bool is_in_doubt(const Verdict *verdict) {
    return verdict->vacuous && verdict->reach > STATUS_BOUNDED;
}

const char *result_remark(Arena *arena, const Result *result) {
    const Verdict *verdict = &result->verdict;
    if (result->reason || verdict->note)
        return result->reason ? result->reason : verdict->note;

    if (is_in_doubt(verdict))
        return verdict->reach == STATUS_TIMEOUT
                   ? "time ran out before a trusted run was found to reach it"
                   : "the search for a trusted run that reaches it did not finish";
    if (verdict->vacuous)
        return string_format(arena, "no trusted run gets past %s%s", blocked_text(arena, result),
                             verdict->never_reached ? "" : " within the bound");
    if (verdict->status != STATUS_BOUNDED || !verdict->trace)
        return NULL;
    return string_format(arena, "beyond the bound, %s with %d runs",
                         verdict->claim->kind == CLAIM_REACHABLE ? "it is reached"
                                                                 : "there IS an attack",
                         verdict->trace->runs.count);
}

const char *result_title(Arena *arena, const Result *result) {
    return string_format(
        arena, "%s %s, in %s",
        result->verdict.claim->kind == CLAIM_REACHABLE ? "A trace that reaches" : "Attack on",
        claim_line(arena, result->verdict.claim), system_text(arena, &result->system));
}

static const char *role_text(Arena *arena, const Claim *written) {
    return string_format(arena, "%s.%s", written->protocol->title,
                         written->protocol->roles.items[written->role].name);
}

static void widen(int *column, const char *text) {
    const int width = string_width(text);
    if (width > *column)
        *column = width < WIDEST_COLUMN ? width : WIDEST_COLUMN;
}

Columns result_columns(Arena *arena, Claims claims) {
    Columns columns = {0, 1, 0};
    EACH (i, claims) {
        const Claim *written = claim_written(claims.items[i]);
        widen(&columns.role, role_text(arena, written));
        widen(&columns.label, written->label ? written->label : "");
        widen(&columns.claim, claim_brief(arena, written));
    }
    return columns;
}

static void add_cell(Text *text, const char *cell, int width) {
    text_format(text, "%s  ", cell);
    text_repeat(text, " ", width - string_width(cell));
}

const char *result_line(Arena *arena, const Result *result, Columns columns) {
    static const char *const MARKS[] = {MARK_GOOD, MARK_BAD, NULL, MARK_DOUBT};
    const Verdict *verdict = &result->verdict;
    const Claim *written = claim_written(verdict->claim);
    const char *remark = result_remark(arena, result);
    const bool vacuous = result_is_vacuous(result);
    Text text = text_new(arena);
    text_add(&text, "  ");
    add_cell(&text, role_text(arena, written), columns.role);
    add_cell(&text, written->label ? written->label : "-", columns.label);
    add_cell(&text, claim_brief(arena, written), columns.claim);
    text_format(&text, "%s%s", vacuous ? MARK_DOUBT : MARKS[result_severity(result)],
                result_status(result));
    if (result->fact && fact_application(result->fact)->rule == RULE_FRAME)
        text_add(&text, " by frame");
    if (!result->reason && verdict->status == STATUS_BOUNDED)
        text_format(&text, " (%d runs)", verdict->bound);
    text_format(&text, "%s" MARK_PLAIN,
                !vacuous               ? ""
                : is_in_doubt(verdict) ? ", but perhaps vacuous"
                                       : ", but vacuous");
    if (verdict->status == STATUS_ATTACK && verdict->failed != written->kind &&
        written->kind != CLAIM_SKR)
        text_format(&text, " on %s", claim_kind_name(verdict->failed));

    if (remark)
        text_format(&text, "\n%s", style_indent(arena, remark, "      "));
    return text_string(&text);
}

Value *result_value(Arena *arena, const Result *result) {
    const Verdict *verdict = &result->verdict;
    const Strings options = signature_options(arena, system_signature(&result->system));
    Value *map = claim_value(arena, verdict->claim);
    value_put_string(arena, map, "status", result_status(result));
    if (!result->reason && verdict->status == STATUS_BOUNDED)
        value_put(arena, map, "bound", value_integer(arena, verdict->bound));
    if (result_is_vacuous(result))
        value_put(arena, map, "vacuous", value_boolean(arena, true));
    if (verdict->vacuous && !result->fact && !is_in_doubt(verdict))
        value_put_string(arena, map, "blocked", blocked_text(arena, result));
    value_put_string(arena, map, "reason", result_remark(arena, result));
    if (options.count)
        value_put(arena, map, "options", value_strings(arena, options));
    if (result->system.compromise || result->is_cell)
        value_put_string(arena, map, "compromise", compromise_text(result->system.compromise));
    if (!result->fact && !result->reason)
        value_put(arena, map, "states", value_integer(arena, verdict->states));
    if (result->rules.count)
        value_put(arena, map, "rules", value_strings(arena, result->rules));
    if (result->cause)
        value_put(arena, map, "cause", result_value(arena, result->cause));
    if (verdict->trace) {
        const Story story = story_in_full(arena, verdict->trace, verdict);
        value_put(arena, map, "trace", story_value(arena, &story));
    }
    return map;
}

const char *results_summary(Arena *arena, Results results) {
    static const char *const ORDER[] = {"proved",  "reachable",     "bounded",    "vacuous",
                                        "attack",  "unreachable",   "underived",  "undecided",
                                        "timeout", "out-of-memory", "interrupted"};
    Strings parts = {0};
    for (int status = 0; status < LENGTH(ORDER); status++) {
        int count = 0;
        EACH (i, results)
            count += string_equal(ORDER[status], result_is_vacuous(results.items[i])
                                                     ? "vacuous"
                                                     : result_status(results.items[i]));
        if (count)
            PUSH(arena, parts,
                 string_format(arena, "%d %s%s", count, ORDER[status],
                               count > 1 && string_equal(ORDER[status], "attack") ? "s" : ""));
    }
    return string_format(arena, "%d %s%s: %s.", results.count,
                         results.count && results.items[0]->is_cell ? "cell" : "claim",
                         results.count == 1 ? "" : "s", string_join(arena, parts, ", "));
}
