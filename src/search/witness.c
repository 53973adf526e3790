/* From a solved pattern to a concrete trace. */
#include "search/query.h"

typedef struct Extraction {
    Arena *arena;
    const Pattern *pattern;
    int next[FRAME_LIMIT];    /* the step that each run takes next */
    int numbers[FRAME_LIMIT]; /* of each run in the trace */
    const Term **values;      /* by slot */
    int agents, inventions;
} Extraction;

static bool is_left(const Extraction *extraction, int run) {
    const Frame *frame = &extraction->pattern->frames[run];
    return frame->script->member != NONE && extraction->next[run] <= frame->last;
}

static bool is_ready(const Extraction *extraction, int run, int step) {
    const Pattern *pattern = extraction->pattern;
    for (int other = 0; other < pattern->frame_count; other++)
        if (other != run && is_left(extraction, other) &&
            precedes(pattern, step_vertex(pattern, other, extraction->next[other]),
                     step_vertex(pattern, run, step)))
            return false;
    return true;
}

/* A trace reads best if a run goes on for as long as it can, and starts only when it can act. */
static int next_run(const Extraction *extraction, int current) {
    int best = NONE;
    int best_rank = 0;
    for (int run = 0; run < extraction->pattern->frame_count; run++) {
        if (!is_left(extraction, run) || !is_ready(extraction, run, extraction->next[run]))
            continue;
        const int rank = run == current          ? 4
                         : extraction->next[run] ? 3
                                                 : 1 + is_ready(extraction, run, 1);
        if (rank > best_rank) {
            best = run;
            best_rank = rank;
        }
    }
    return best;
}

/* Each unbound variable gets a value of its own, so no two terms are equal by accident. */
static const Term *invent(Extraction *extraction, const Slot *slot) {
    Types types = slot->types & ~(TYPE_AGENT | TYPE_COMPOUND);
    if (!types)
        return term_value(extraction->arena, TERM_INVENTED, extraction->agents++, 0, TYPE_TRUSTED);
    types = types & TYPE_NONCE ? TYPE_NONCE : types & (0 - types);
    return term_value(extraction->arena, slot->pool == NONE ? TERM_INVENTED : TERM_POOL,
                      extraction->inventions++, slot->pool == NONE ? 0 : slot->pool, types);
}

static const Term *value_of(Extraction *extraction, Ref ref) {
    const Pattern *pattern = extraction->pattern;
    const Node *node = node_at(pattern, ref);
    if (node->kind == NODE_CONSTANT)
        return term_constant(extraction->arena, node->index);
    if (node->kind == NODE_FRESH)
        return term_value(extraction->arena, TERM_FRESH, node->index,
                          extraction->numbers[ref_run(ref)], node->types);
    if (node->kind == NODE_VARIABLE) {
        const int index = slot_of(pattern, ref);
        const Slot *slot = &pattern->slots.items[index];
        if (!extraction->values[index])
            extraction->values[index] =
                slot->value ? value_of(extraction, slot->value) : invent(extraction, slot);
        return extraction->values[index];
    }
    const Term *left = value_of(extraction, left_of(pattern, ref));
    const Term *right = value_of(extraction, right_of(pattern, ref));
    return node->kind == NODE_PAIR ? term_pair(extraction->arena, left, right)
                                   : term_encryption(extraction->arena, left, right);
}

const Trace *witness_extract(Arena *arena, const Pattern *pattern) {
    Extraction extraction = {.arena = arena,
                             .pattern = pattern,
                             .values = NEW_ARRAY(arena, const Term *, pattern->slots.count)};
    Trace *trace = NEW(arena, Trace);
    trace->system = *pattern->program->system;
    for (int run = next_run(&extraction, NONE); run != NONE; run = next_run(&extraction, run)) {
        const Script *script = pattern->frames[run].script;
        const int step = extraction.next[run]++;
        if (!step) {
            extraction.numbers[run] = trace->runs.count;
            PUSH(arena, trace->runs,
                 (Run){script->member, script->role,
                       NEW_ARRAY(arena, const Term *, script->protocol->identifiers.count)});
        }
        const StepKind kind = !step                               ? STEP_START
                              : step == script->actions.count - 1 ? STEP_END
                                                                  : STEP_EVENT;
        PUSH(arena, trace->steps,
             (Step){kind, extraction.numbers[run], kind == STEP_EVENT ? step - 1 : 0});
    }
    for (int run = 0; run < pattern->frame_count; run++) {
        const Frame *frame = &pattern->frames[run];
        for (int i = 0;
             frame->script->member != NONE && i < frame->script->protocol->identifiers.count; i++) {
            const int bound_at =
                frame->script->protocol->roles.items[frame->script->role].declarations[i].bound_at;
            if (bound_at != NONE && bound_at <= frame->last)
                trace->runs.items[extraction.numbers[run]].values[i] =
                    value_of(&extraction, ref_in(frame->script->identifiers[i], run));
        }
    }
    return trace;
}

static const Term *copy_term(Arena *arena, const Term *term) {
    if (!term)
        return NULL;
    Term *copy = COPY(arena, Term, term, 1);
    copy->left = copy_term(arena, term->left);
    copy->right = copy_term(arena, term->right);
    return copy;
}

const Trace *witness_copy(Arena *arena, const Trace *trace) {
    Trace *copy = NEW(arena, Trace);
    copy->system = trace->system;
    EACH (i, trace->steps)
        PUSH(arena, copy->steps, trace->steps.items[i]);
    EACH (i, trace->runs) {
        Run run = trace->runs.items[i];
        const Protocol *protocol = run_protocol(&trace->system, &run);
        run.values = NEW_ARRAY(arena, const Term *, protocol->identifiers.count);
        EACH (j, protocol->identifiers)
            run.values[j] = copy_term(arena, trace->runs.items[i].values[j]);
        PUSH(arena, copy->runs, run);
    }
    return copy;
}
