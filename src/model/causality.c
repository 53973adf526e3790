/* The causal order that a protocol's labels describe. */
#include "model/walks.h"

const int *causal_past(Arena *arena, const Protocol *protocol, int role, int place, bool loose) {
    return joint_past(arena, protocol, role, place, 0, loose);
}

const int *joint_past(Arena *arena, const Protocol *protocol, int role, int place, uint64_t given,
                      bool loose) {
    int *past = NEW_ARRAY(arena, int, protocol->roles.count);
    for (int i = 0; i < protocol->roles.count && i < WIDE_ROLE_LIMIT; i++)
        past[i] = given >> i & 1 ? protocol->roles.items[i].events.count : 0;
    past[role] = place;
    /* Messages are mostly listed in causal order, so going backward takes few sweeps. */
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = protocol->messages.count - 1; i >= 0; i--) {
            const Message *message = &protocol->messages.items[i];
            if ((loose || !message->loose) && message->receive < past[message->receiver] &&
                message->send >= past[message->sender]) {
                past[message->sender] = message->send + 1;
                grew = true;
            }
        }
    }
    return past;
}

bool message_is_compared(const Message *message, const int *past) {
    return !message->loose && message->receive < past[message->receiver];
}

static bool meets_itself(TermPairs *tried, const Term *sent, const Term *received, int identifier) {
    if (term_is_atom(sent) || term_is_atom(received))
        return term_is_atom(sent) && term_is_atom(received) && term_mentions(sent, identifier) &&
               term_mentions(received, identifier);
    /* Equal powers may have their exponents in other positions, and different bases. */
    if (sent->kind != received->kind || term_is_power(sent) || pairs_hold(tried, sent, received))
        return false;
    pairs_add(tried, sent, received);
    return meets_itself(tried, sent->left, received->left, identifier) ||
           meets_itself(tried, sent->right, received->right, identifier);
}

static bool at_same_position(Arena *arena, const Term *sent, const Term *received, int identifier) {
    TermPairs tried = {.memory = arena_memory(arena)};
    const bool found = meets_itself(&tried, sent, received, identifier);
    pairs_free(&tried);
    return found;
}

bool identifier_is_carried(Arena *arena, const Protocol *protocol, int identifier, int role,
                           int place) {
    const int *past = causal_past(arena, protocol, role, place, false);
    int *group = NEW_ARRAY(arena, int, protocol->roles.count);
    int groups = protocol->roles.count;
    EACH (i, protocol->roles)
        group[i] = i;
    for (int i = protocol->messages.count - 1; i >= 0 && groups > 1; i--) {
        const Message *message = &protocol->messages.items[i];
        const int kept = group[message->sender];
        const int merged = group[message->receiver];
        const Event *send = protocol->roles.items[message->sender].events.items[message->send];
        const Event *receive =
            protocol->roles.items[message->receiver].events.items[message->receive];
        if (kept == merged || !message_is_compared(message, past) ||
            !at_same_position(arena, send->message, receive->message, identifier))
            continue;
        EACH (j, protocol->roles)
            group[j] = group[j] == merged ? kept : group[j];
        groups--;
    }
    return groups == 1;
}

bool synch_covers_nisynch(Arena *arena, const Claim *claim) {
    const int *strict = causal_past(arena, claim->protocol, claim->role, claim->place, false);
    const int *loose = causal_past(arena, claim->protocol, claim->role, claim->place, true);
    EACH (i, claim->protocol->messages) {
        const Message *message = &claim->protocol->messages.items[i];
        if (message_is_compared(message, loose) && !message_is_compared(message, strict))
            return false;
    }
    return true;
}
