/* Inputs, links and leaks. */
#include "catena/model.h"

const char *restriction_kind_name(RestrictionKind kind) {
    static const char *const NAMES[RESTRICTION_KIND_COUNT] = {
        "adversary", "secret", "trusted-session", "session",
        "IO",        "IO!",    "reveal",          "partner-knows"};
    return NAMES[kind];
}

bool restriction_is_input(const Restriction *restriction) {
    return restriction->kind <= INPUT_SESSION;
}

bool restriction_is_link(const Restriction *restriction) {
    return restriction->kind == LINK_IO || restriction->kind == LINK_IO_UNIQUE;
}

bool restriction_is_leak(const Restriction *restriction) {
    return restriction->kind >= LEAK_REVEAL;
}

Restriction restriction_on(Arena *arena, RestrictionKind kind, Port port) {
    Restriction restriction = {.kind = kind};
    PUSH(arena, restriction.ports, port);
    return restriction;
}

bool restriction_mentions(const Restriction *restriction, const Protocol *protocol) {
    EACH (i, restriction->ports)
        if (restriction->ports.items[i].protocol == protocol)
            return true;
    return restriction->target.protocol == protocol;
}

const char *restriction_text(Arena *arena, const Restriction *restriction) {
    Text ports = text_new(arena);
    EACH (i, restriction->ports) {
        text_separate(&ports, ", ");
        text_add(&ports, port_text(arena, restriction->ports.items[i]));
    }
    if (restriction_is_link(restriction))
        text_format(&ports, " → %s", port_text(arena, restriction->target));
    return string_format(arena, "%s(%s)", restriction_kind_name(restriction->kind),
                         text_string(&ports));
}

bool port_equal(Port a, Port b) {
    return a.protocol == b.protocol && a.identifier == b.identifier;
}

bool ports_hold(Ports ports, Port port) {
    EACH (i, ports)
        if (port_equal(ports.items[i], port))
            return true;
    return false;
}

static bool ports_within(Ports some, Ports all) {
    EACH (i, some)
        if (!ports_hold(all, some.items[i]))
            return false;
    return true;
}

bool ports_equal(Ports a, Ports b) {
    return ports_within(a, b) && ports_within(b, a);
}

const char *port_text(Arena *arena, Port port) {
    return string_format(arena, "%s.%s", port.protocol->title,
                         port.protocol->identifiers.items[port.identifier]);
}
