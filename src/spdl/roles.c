/* A protocol's roles and their declarations. */
#include "spdl/resolver.h"

typedef struct Local {
    int identifier;
    Declaration declaration;
} Local;

typedef struct RoleDraft {
    const Statement *statement; /* NULL for a role that is named but not defined */
    NameTable names, positions; /* a name's identifier, and where it is in `locals` */
    VECTOR(Local) locals;
} RoleDraft;

static int intern(Resolver *resolver, const char *name) {
    if (names_get(&resolver->identifiers, name) < 0) {
        names_put(resolver->scratch, &resolver->identifiers, name,
                  resolver->protocol->identifiers.count);
        PUSH(resolver->arena, resolver->protocol->identifiers, name);
    }
    return names_get(&resolver->identifiers, name);
}

static void name_roles(Resolver *resolver, const Statement *statement) {
    EACH (i, statement->names) {
        const Expression *name = statement->names.items[i];
        if (names_get(&resolver->identifiers, name->name) >= 0)
            diagnose_error(resolver->diagnostics, name->location, "remove one",
                           "role %s is listed twice", name->name);
        intern(resolver, name->name);
    }
    EACH (i, statement->body) {
        const Statement *role = statement->body.items[i];
        if (role->kind != STATEMENT_ROLE || names_get(&resolver->identifiers, role->name) >= 0)
            continue;
        diagnose_warning(resolver->diagnostics, role->location, "list it in the protocol's heading",
                         "role %s is not in the heading of protocol %s; it is added there",
                         role->name, statement->name);
        intern(resolver, role->name);
    }
    EACH (i, resolver->protocol->identifiers)
        PUSH(resolver->arena, resolver->protocol->roles,
             (Role){.name = resolver->protocol->identifiers.items[i]});
}

static void declare_local(Resolver *resolver, RoleDraft *draft, const Expression *name,
                          Declaration declaration) {
    const int old = names_get(&draft->names, name->name);
    if (old >= resolver->protocol->roles.count) {
        const Declaration *first =
            &draft->locals.items[names_get(&draft->positions, name->name)].declaration;
        const bool same = first->kind == declaration.kind && first->types == declaration.types;
        (same ? diagnose_warning : diagnose_error)(
            resolver->diagnostics, name->location, "remove or rename one of the two",
            "`%s` is declared twice in this role", name->name);
        return;
    }
    const char *unique = name->name;
    if (old >= 0) {
        (old == resolver->role ? diagnose_error : diagnose_warning)(
            resolver->diagnostics, name->location, "role names need no declaration: remove it",
            "this declaration hides the role name `%s`", name->name);
        unique = names_unused(resolver->arena, &resolver->identifiers, name->name);
    }
    const int identifier = intern(resolver, unique);
    names_put(resolver->scratch, &draft->names, name->name, identifier);
    names_put(resolver->scratch, &draft->positions, name->name, draft->locals.count);
    PUSH(resolver->scratch, draft->locals, (Local){identifier, declaration});
}

static bool within_limit(Resolver *resolver, Location at, long more) {
    resolver->size += more;
    if (resolver->size > MODEL_SIZE_LIMIT)
        diagnose_error(
            resolver->diagnostics, at, NULL,
            "the number of identifiers, counted once for each role, is over the limit of %d",
            MODEL_SIZE_LIMIT);
    return resolver->size <= MODEL_SIZE_LIMIT;
}

static void declare_locals(Resolver *resolver, RoleDraft *draft, Statements statements,
                           bool in_role) {
    EACH (i, statements) {
        const Statement *statement = statements.items[i];
        Declaration declaration = {IDENTIFIER_FRESH, 0, 0};
        if (statement->kind == STATEMENT_VAR)
            declaration = (Declaration){IDENTIFIER_VAR, NONE, 0};
        else if (statement->kind == STATEMENT_PARAM)
            declaration.kind = IDENTIFIER_PARAM;
        else if (!in_role ||
                 (statement->kind != STATEMENT_FRESH && statement->kind != STATEMENT_CONST))
            continue;
        if (!in_role && !within_limit(resolver, statement->location, statement->names.count))
            return;
        declaration.types = resolve_types(resolver, statement);
        EACH (j, statement->names)
            declare_local(resolver, draft, statement->names.items[j], declaration);
    }
}

static RoleDraft *draft_roles(Resolver *resolver, const Statement *statement) {
    const Protocol *protocol = resolver->protocol;
    RoleDraft *drafts = NEW_ARRAY(resolver->scratch, RoleDraft, protocol->roles.count);
    EACH (i, statement->body) {
        const Statement *role = statement->body.items[i];
        if (role->kind != STATEMENT_ROLE)
            continue;
        RoleDraft *draft = &drafts[names_get(&resolver->identifiers, role->name)];
        if (draft->statement)
            diagnose_error(resolver->diagnostics, role->location, "merge or rename the two",
                           "role %s is defined twice", role->name);
        else
            draft->statement = role;
    }
    EACH (i, protocol->roles) {
        resolver->role = i;
        EACH (j, protocol->roles)
            names_put(resolver->scratch, &drafts[i].names, protocol->roles.items[j].name, j);
        declare_locals(resolver, &drafts[i], statement->body, false);
        if (drafts[i].statement)
            declare_locals(resolver, &drafts[i], drafts[i].statement->body, true);
        else
            diagnose_warning(resolver->diagnostics, statement->location, NULL,
                             "role %s of protocol %s is not defined, so it does nothing",
                             protocol->roles.items[i].name, protocol->name);
    }
    return drafts;
}

static void install(Resolver *resolver, Role *role, const RoleDraft *draft) {
    role->singular = draft->statement && draft->statement->singular;
    role->declarations =
        NEW_ARRAY(resolver->arena, Declaration, resolver->protocol->identifiers.count);
    EACH (i, resolver->protocol->identifiers)
        role->declarations[i] = i < resolver->protocol->roles.count
                                    ? (Declaration){IDENTIFIER_ROLE, 0, TYPE_AGENT}
                                    : (Declaration){IDENTIFIER_ABSENT, NONE, 0};
    EACH (i, draft->locals)
        role->declarations[draft->locals.items[i].identifier] = draft->locals.items[i].declaration;
}

/* Written labels are reserved first, so that a made-up one never displaces them. */
static void reserve_labels(Resolver *resolver, Statements statements) {
    EACH (i, statements) {
        reserve_labels(resolver, statements.items[i]->body);
        if (statements.items[i]->kind == STATEMENT_CLAIM && statements.items[i]->name)
            names_put(resolver->scratch, &resolver->claim_labels, statements.items[i]->name, 0);
    }
}

const Protocol *resolve_protocol(Resolver *resolver, const Statement *statement) {
    resolver->protocol = NULL;
    resolver->scoped = resolver->identifiers = resolver->claim_labels = (NameTable){0};
    declare_constants(resolver, statement->body, &resolver->scoped);
    relate_constants(resolver, statement->body);
    Protocol *protocol = resolver->protocol = NEW(resolver->arena, Protocol);
    *protocol = (Protocol){
        .name = statement->name, .title = statement->name, .signature = resolver->signature};
    name_roles(resolver, statement);
    if (protocol->roles.count > ROLE_LIMIT) {
        diagnose_error(resolver->diagnostics, statement->location, NULL,
                       "the number of roles is over the limit of %d", ROLE_LIMIT);
        return NULL;
    }
    if (!within_limit(resolver, statement->location,
                      (long)protocol->roles.count * protocol->roles.count))
        return NULL;
    const RoleDraft *drafts = draft_roles(resolver, statement);
    if (!within_limit(resolver, statement->location,
                      (long)protocol->roles.count * protocol->identifiers.count))
        return NULL;
    EACH (i, protocol->roles)
        install(resolver, &protocol->roles.items[i], &drafts[i]);
    if (!resolver->options.auto_claims)
        reserve_labels(resolver, statement->body);
    EACH (i, statement->body) {
        const Statement *role = statement->body.items[i];
        if (role->kind != STATEMENT_ROLE)
            continue;
        resolver->role = names_get(&resolver->identifiers, role->name);
        resolver->locals = drafts[resolver->role].names;
        if (drafts[resolver->role].statement == role)
            resolve_events(resolver, role);
    }
    pair_messages(resolver);
    return protocol;
}
