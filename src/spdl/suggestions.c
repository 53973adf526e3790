/* What the author of an undeclared name may have meant. */
#include "spdl/resolver.h"

#include <string.h>
#include <strings.h>

/* Textbooks write g^x, nb-1 and Kab, which are all plain names here. */
static const char *suggest_notation(const Resolver *resolver, const char *name) {
    if (strchr(name, '^'))
        return "a power is written `exp(g, x)`, after `expfunction exp;` and `const g;`";
    if (string_ends(name, "-1"))
        return "there is no arithmetic: write `dec(n)`, after `const dec: Function;`. The private "
               "key of A is `sk(A)`";
    if ((name[0] == 'K' || name[0] == 'k') && strlen(name) <= 3)
        return string_format(resolver->arena,
                             "long-term keys are written `k(A, B)`, `pk(A)` and `sk(A)`; declare a "
                             "new key for the role that makes it, as in `A: fresh %s: SessionKey;`",
                             name);
    return NULL;
}

static bool is_among(const char *name, const char *words) {
    const size_t length = strlen(name);
    for (const char *at = words; at; at = strchr(at + 1, ' '))
        if (strncasecmp(at + 1, name, length) == 0 && (at[length + 1] == ' ' || !at[length + 1]))
            return true;
    return false;
}

/* As a hash function, any of these would load, and mean something else. */
static const char *suggest_primitive(const char *name) {
    if (is_among(name, " sign sig signature"))
        return "m signed by A is written `{m}sk(A)`";
    if (is_among(name, " e enc encrypt senc aenc aead"))
        return "encryption is written `{m}key`, as in `{m}pk(B)` or `{m}k(A, B)`";
    if (is_among(name, " k pk sk pub priv"))
        return "long-term keys are written `k(A, B)`, `pk(A)` and `sk(A)`";
    if (is_among(name, " exp pow"))
        return "for Diffie-Hellman, add `expfunction exp;` above the protocol, and write `exp(g, "
               "x)`";
    return NULL;
}

const char *suggest_declaration(const Resolver *resolver, const char *name, bool is_applied) {
    Strings names = {0};
    const Protocol *protocol = resolver->protocol;
    const char *notation = is_applied           ? suggest_primitive(name)
                           : resolver->narrates ? suggest_notation(resolver, name)
                                                : NULL;
    if (notation)
        return notation;
    if (protocol && names_get(&resolver->identifiers, name) >= 0)
        return "another role declares it, but each needs its own `fresh`, `var` or `param`";
    for (int i = 0; protocol && i < protocol->identifiers.count; i++)
        PUSH(resolver->scratch, names, protocol->identifiers.items[i]);
    EACH (i, resolver->signature->constants)
        PUSH(resolver->scratch, names, resolver->signature->constants.items[i].name);
    const char *meant = string_nearest(name, names);
    const char *guess =
        meant ? string_format(resolver->scratch, "did you mean `%s`? Otherwise ", meant) : "";
    if (is_applied)
        return string_format(
            resolver->arena,
            "%sdeclare a one-way function with `hashfunction %s;` above the protocol", guess, name);
    if (protocol && is_among(name, " Alice Bob Carol"))
        return string_format(resolver->arena,
                             "any agent may play a role, so write the role's name, such as `%s`; "
                             "`const %s: Agent;` declares one fixed agent",
                             protocol->identifiers.items[0], name);
    if (resolver->narrates)
        return string_format(resolver->arena,
                             "%sdeclare it for the role that makes it, as in `%s: fresh %s: "
                             "Nonce;`, or with `const` or `hashfunction`",
                             guess, resolver->protocol->identifiers.items[0], name);
    return string_format(resolver->arena, "%sdeclare it with %s`const` or `hashfunction`", guess,
                         protocol ? "`fresh` or `var` in the role, or with " : "");
}
