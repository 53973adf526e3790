/* The Dolev-Yao intruder on concrete terms. */
#include "catena/trace.h"

Types value_type(const Signature *signature, const Term *value) {
    if (value->kind == TERM_CONSTANT)
        return signature->constants.items[value->index].type;
    return term_is_atom(value) ? value->type : TYPE_COMPOUND;
}

static bool is_constant(const Term *term, int index) {
    return term->kind == TERM_CONSTANT && term->index == index;
}

static bool is_given(const Signature *signature, const Term *term) {
    if (term->kind == TERM_INVENTED || (value_type(signature, term) & TYPE_AGENT))
        return true;
    if (term->kind == TERM_CONSTANT)
        return !signature->constants.items[term->index].secret;
    if (term->kind != TERM_ENCRYPTION)
        return false;
    const Term *owners = term->left;
    if (is_constant(term->right, CONSTANT_SK))
        return is_constant(owners, CONSTANT_EVE);
    return is_constant(term->right, CONSTANT_K) && owners->kind == TERM_PAIR &&
           (value_type(signature, owners->left) & TYPE_AGENT) &&
           (value_type(signature, owners->right) & TYPE_AGENT) &&
           (is_constant(owners->left, CONSTANT_EVE) || is_constant(owners->right, CONSTANT_EVE));
}

static const Deduction *find_part(const Knowledge *knowledge, const Term *term) {
    EACH (i, knowledge->parts)
        if (term_equal(knowledge->parts.items[i]->term, term))
            return knowledge->parts.items[i];
    return NULL;
}

bool knowledge_derives(const Knowledge *knowledge, const Term *term) {
    if (is_given(knowledge->signature, term) ||
        (term->kind != TERM_PAIR && find_part(knowledge, term)))
        return true;
    return !term_is_atom(term) && knowledge_derives(knowledge, term->right) &&
           knowledge_derives(knowledge, term->left);
}

const Deduction *knowledge_explain(const Knowledge *knowledge, const Term *term) {
    Deduction deduction = {term, INFERENCE_INITIAL, NONE, {NULL, NULL}};
    if (!is_given(knowledge->signature, term)) {
        const Deduction *part = find_part(knowledge, term);
        if (part || term_is_atom(term))
            return part;
        deduction.inference = term->kind == TERM_PAIR ? INFERENCE_PAIR : INFERENCE_ENCRYPT;
        deduction.premises[0] = knowledge_explain(knowledge, term->left);
        deduction.premises[1] = knowledge_explain(knowledge, term->right);
        if (!deduction.premises[0] || !deduction.premises[1])
            return NULL;
        deduction.step =
            deduction.premises[deduction.premises[1]->step > deduction.premises[0]->step]->step;
    }
    return COPY(knowledge->arena, Deduction, &deduction, 1);
}

static void keep(Knowledge *knowledge, Deduction deduction) {
    if (is_given(knowledge->signature, deduction.term) || find_part(knowledge, deduction.term))
        return;
    const Deduction *kept = COPY(knowledge->arena, Deduction, &deduction, 1);
    PUSH(knowledge->arena, knowledge->parts, kept);
    Terms fields = {0};
    if (deduction.term->kind == TERM_PAIR)
        term_flatten(knowledge->arena, deduction.term, &fields);
    EACH (i, fields)
        keep(knowledge,
             (Deduction){fields.items[i], INFERENCE_SPLIT, deduction.step, {kept, NULL}});
}

/* Decrypts until nothing new comes out. */
static void saturate(Knowledge *knowledge, int step) {
    for (int before = NONE; before != knowledge->parts.count;) {
        before = knowledge->parts.count;
        for (int i = 0; i < before; i++) {
            const Deduction *locked = knowledge->parts.items[i];
            if (locked->term->kind != TERM_ENCRYPTION)
                continue;
            const Term *key =
                term_inverse(knowledge->arena, knowledge->signature, locked->term->right);
            if (key && knowledge_derives(knowledge, key) &&
                !knowledge_derives(knowledge, locked->term->left))
                keep(knowledge, (Deduction){locked->term->left,
                                            INFERENCE_DECRYPT,
                                            step,
                                            {locked, knowledge_explain(knowledge, key)}});
        }
    }
}

Knowledge knowledge_initial(Arena *arena, const Signature *signature) {
    Knowledge knowledge = {.arena = arena, .signature = signature};
    EACH (i, signature->compromised)
        keep(&knowledge,
             (Deduction){signature->compromised.items[i], INFERENCE_INITIAL, NONE, {NULL, NULL}});
    saturate(&knowledge, NONE);
    return knowledge;
}

void knowledge_learn(Knowledge *knowledge, const Term *term, int step) {
    keep(knowledge, (Deduction){term, INFERENCE_SEEN, step, {NULL, NULL}});
    saturate(knowledge, step);
}
