/* What identifiers and claims of a part are in a composite, and back. */
#include "catena/model.h"

/* The composite within `whole` whose second part holds `part`; NULL if `part` is on the way
 * through the first parts, where nothing is renumbered, or is absent. */
static const Protocol *joint_above(const Protocol *whole, const Protocol *part) {
    for (; whole != part && whole->first; whole = whole->first)
        if (protocol_holds(whole->second, part))
            return whole;
    return NULL;
}

bool protocol_holds(const Protocol *whole, const Protocol *part) {
    for (; whole != part && whole->first; whole = whole->first)
        if (protocol_holds(whole->second, part))
            return true;
    return whole == part;
}

void protocol_components(Arena *arena, const Protocol *whole, Protocols *components) {
    if (whole->first) {
        protocol_components(arena, whole->first, components);
        protocol_components(arena, whole->second, components);
    } else {
        PUSH(arena, *components, whole);
    }
}

int identifier_lift(const Protocol *whole, const Protocol *part, int identifier) {
    const Protocol *joint = joint_above(whole, part);
    return joint ? joint->renamed[identifier_lift(joint->second, part, identifier)] : identifier;
}

int identifier_lower(const Protocol *composite, const Protocol *part, int identifier) {
    if (part == composite->first)
        return identifier < part->identifiers.count ? identifier : NONE;
    EACH (i, part->identifiers)
        if (composite->renamed[i] == identifier)
            return i;
    return NONE;
}

/* Renumbers a term from the second part to the composite, or from the composite to `part`. */
static const Term *renumber(Arena *arena, const Protocol *composite, const Protocol *part,
                            const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return term;
    if (term->kind == TERM_IDENTIFIER) {
        const int index =
            part ? identifier_lower(composite, part, term->index) : composite->renamed[term->index];
        return index == NONE ? NULL : term_identifier(arena, index);
    }
    const Term *left = renumber(arena, composite, part, term->left);
    const Term *right = renumber(arena, composite, part, term->right);
    if (!left || !right)
        return NULL;
    return term->kind == TERM_PAIR ? term_pair(arena, left, right)
                                   : term_encryption(arena, left, right);
}

/* Takes a claim in the numbering of the composite's second part. */
static const Claim *lift_second(Arena *arena, const Protocol *composite, const Claim *claim) {
    Claim lifted = *claim;
    lifted.protocol = composite;
    lifted.role = composite->renamed[claim->role];
    lifted.place += composite->first->roles.items[lifted.role].events.count;
    if (claim->partner != NONE)
        lifted.partner = composite->renamed[claim->partner];
    if (claim->argument)
        lifted.argument = renumber(arena, composite, NULL, claim->argument);
    lifted.written = claim_written(claim);
    return claim_new(arena, lifted);
}

const Claim *claim_lift(Arena *arena, const Protocol *whole, const Claim *claim) {
    const Protocol *joint = joint_above(whole, claim->protocol);
    return joint ? lift_second(arena, joint, claim_lift(arena, joint->second, claim)) : claim;
}

static void collect_claims(Arena *arena, const Protocol *whole, Claims *claims) {
    EACH (i, whole->claims)
        PUSH(arena, *claims, whole->claims.items[i]);
    if (!whole->first)
        return;
    collect_claims(arena, whole->first, claims);
    const int start = claims->count;
    collect_claims(arena, whole->second, claims);
    for (int i = start; i < claims->count; i++)
        claims->items[i] = lift_second(arena, whole, claims->items[i]);
}

Claims protocol_claims(Arena *arena, const Protocol *whole) {
    Claims claims = {0};
    collect_claims(arena, whole, &claims);
    return claims;
}

const Claim *claim_lower(Arena *arena, const Protocol *composite, const Protocol *part,
                         const Claim *claim) {
    const int seam = composite->first->roles.items[claim->role].events.count;
    const int first_end =
        claim_at(arena, composite->first, claim->role, seam, claim->kind, NONE)->place;
    const bool in_first = part == composite->first;
    if (in_first ? claim->place > seam && !claim_kind_has_value(claim->kind)
                 : claim->place < first_end)
        return NULL;
    Claim lowered = *claim;
    lowered.protocol = part;
    lowered.role = identifier_lower(composite, part, claim->role);
    if (in_first)
        lowered.place = claim->place < seam ? claim->place : seam;
    else
        lowered.place = claim->place > seam ? claim->place - seam : 0;
    if (claim->partner != NONE)
        lowered.partner = identifier_lower(composite, part, claim->partner);
    if (claim->argument)
        lowered.argument = renumber(arena, composite, part, claim->argument);
    if ((claim->argument && !lowered.argument) ||
        !role_has_value(&part->roles.items[lowered.role], lowered.argument, lowered.place))
        return NULL;
    /* A label stays only with the part that it was written in. */
    if (!protocol_holds(part, claim_written(claim)->protocol)) {
        lowered.label = NULL;
        lowered.written = NULL;
    } else {
        lowered.written = claim_written(claim);
    }
    return claim_new(arena, lowered);
}
