/* The fields that facts and protocols have in a script. */
#include "command/commands.h"

static Value *placed_value(Arena *arena, const Claim *claim) {
    Value *map = claim_value(arena, claim);
    value_put(arena, map, "place", value_integer(arena, claim->place));
    value_put_string(arena, map, "word", claim_word(arena, claim));
    return map;
}

/* The claims on single components from which a claim on a composite would follow. */
static void add_origins(Arena *arena, Value *list, const Claim *claim) {
    while (claim && claim->protocol->first) {
        const Protocol *composite = claim->protocol;
        add_origins(arena, list, claim_lower(arena, composite, composite->second, claim));
        claim = claim_lower(arena, composite, composite->first, claim);
    }
    if (claim)
        value_put(arena, list, NULL, placed_value(arena, claim));
}

const Value *claims_value(Call *call, Claims claims) {
    Value *list = value_new(call->arena, VALUE_LIST);
    EACH (i, claims) {
        const Claim *written = claim_written(claims.items[i]);
        Value *map = placed_value(call->arena, written);
        Value *origins = value_new(call->arena, VALUE_LIST);
        add_origins(call->arena, origins, written);
        value_put(call->arena, map, "origins", origins);
        value_put(call->arena, list, NULL, map);
    }
    return list;
}

static const Value *port_value(Call *call, Port port) {
    /* An identifier of a composite is named where it first occurs. */
    while (port.protocol->first &&
           !(protocol_is_widened(port.protocol) &&
             identifier_lower(port.protocol, port.protocol->first, port.identifier) == NONE)) {
        const Protocol *part =
            identifier_lower(port.protocol, port.protocol->first, port.identifier) != NONE
                ? port.protocol->first
                : port.protocol->second;
        port = (Port){part, identifier_lower(port.protocol, part, port.identifier)};
    }
    Value *map = value_new(call->arena, VALUE_MAP);
    value_put_string(call->arena, map, "protocol", port.protocol->name);
    value_put_string(call->arena, map, "identifier",
                     port.protocol->identifiers.items[port.identifier]);
    value_put_string(call->arena, map, "word", port_word(call->arena, port));
    return map;
}

static const Value *restrictions_value(Call *call, const System *system) {
    Value *list = value_new(call->arena, VALUE_LIST);
    EACH (i, system->restrictions) {
        const Restriction *restriction = &system->restrictions.items[i];
        Value *map = value_new(call->arena, VALUE_MAP);
        Value *ports = value_new(call->arena, VALUE_LIST);
        EACH (j, restriction->ports)
            value_put(call->arena, ports, NULL, port_value(call, restriction->ports.items[j]));
        value_put_string(call->arena, map, "kind", restriction_kind_name(restriction->kind));
        value_put(call->arena, map, "ports", ports);
        if (restriction_is_link(restriction)) {
            value_put(call->arena, map, "target", port_value(call, restriction->target));
            value_put_string(call->arena, map, "word", link_word(call->arena, restriction));
        }
        value_put(call->arena, list, NULL, map);
    }
    return list;
}

static const Value *protocols_value(Call *call, Protocols protocols) {
    Value *list = value_new(call->arena, VALUE_LIST);
    EACH (i, protocols)
        value_put(call->arena, list, NULL, value_protocol(call->arena, protocols.items[i]));
    return list;
}

const Value *judgment_field(Call *call, const Judgment *judgment, const char *field) {
    if (string_equal(field, "kind"))
        return value_string(call->arena, judgment->claims ? "sat" : "indep");
    if (string_equal(field, "statement"))
        return value_string(call->arena, judgment_text(call->arena, judgment));
    if (string_equal(field, "protocols"))
        return protocols_value(call, judgment->system.members);
    if (string_equal(field, "others"))
        return protocols_value(call, judgment->other.members);
    if (string_equal(field, "restrictions"))
        return restrictions_value(call, &judgment->system);
    if (string_equal(field, "compromise") && judgment->system.compromise)
        return value_string(call->arena, compromise_text(judgment->system.compromise));
    return string_equal(field, "claims")
               ? claims_value(call, judgment_claims(call->arena, judgment))
               : NULL;
}

static const Value *fact_field(Call *call, const Fact *fact, const char *field) {
    Arena *arena = call->arena;
    if (string_equal(field, "number"))
        return value_integer(arena, facts_number(call->store->facts, fact) -
                                        call->session->script.fact_base);
    if (string_equal(field, "grade"))
        return value_string(arena, grade_name(fact_grade(fact)));
    if (string_equal(field, "bound"))
        return fact_bound(fact) ? value_integer(arena, fact_bound(fact)) : NULL;
    if (string_equal(field, "vacuous"))
        return value_boolean(arena, fact_is_vacuous(fact));
    if (string_equal(field, "rule"))
        return value_string(arena, rule_name(fact_application(fact)->rule));
    if (string_equal(field, "reason"))
        return value_string(arena, reason_text(arena, fact));
    if (string_equal(field, "text"))
        return value_string(
            arena,
            style_strip(arena, fact_line(arena, fact, facts_number(call->store->facts, fact))));
    if (!string_equal(field, "premises"))
        return judgment_field(call, fact_judgment(fact), field);
    Value *list = value_new(arena, VALUE_LIST);
    for (int i = 0; fact_premise(fact, i); i++)
        value_put(arena, list, NULL, fact_value(call, fact_premise(fact, i)));
    return list;
}

static const Value *protocol_field(Call *call, const Protocol *protocol, const char *field) {
    Arena *arena = call->arena;
    if (string_equal(field, "name"))
        return value_string(arena, protocol->name);
    if (string_equal(field, "text"))
        return value_string(arena, protocol->title);
    if (string_equal(field, "roles"))
        return value_strings(
            arena, (Strings){.items = protocol->identifiers.items, .count = protocol->roles.count});
    if (string_equal(field, "identifiers"))
        return value_strings(arena, protocol->identifiers);
    if (string_equal(field, "claims"))
        return claims_value(call, store_claims(call->keep, call->store, protocol));
    if (string_equal(field, "source"))
        return value_string(
            arena,
            spdl_print_protocol(arena, protocol, store_claims(call->keep, call->store, protocol)));
    if (!protocol->first || protocol_is_widened(protocol))
        return NULL;
    if (string_equal(field, "passing"))
        return value_string(
            arena,
            string_format(arena, "%s:%s", values_text(arena, protocol->first, protocol->values),
                          values_text(arena, protocol->second, protocol->parameters)));
    if (string_equal(field, "first"))
        return value_protocol(arena, protocol->first);
    if (string_equal(field, "second"))
        return value_protocol(arena, protocol->second);
    if (string_equal(field, "passed"))
        return port_value(call, (Port){protocol->first, protocol->passed});
    return string_equal(field, "parameter")
               ? port_value(call, (Port){protocol->second, protocol->parameter})
               : NULL;
}

void command_inspect(Call *call) {
    expect_words(call, 2, 2);
    const char *subject = call->words.items[0];
    const char *field = call->words.items[1];
    call->reply.values[0] = is_fact_word(subject)
                                ? fact_field(call, parse_fact(call, subject), field)
                                : protocol_field(call, parse_protocol(call, NULL, subject), field);
}
