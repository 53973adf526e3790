/* Types, constants, and what a name in a term refers to. */
#include "spdl/resolver.h"

void resolver_start(Resolver *resolver) {
    resolver->signature = signature_new(resolver->arena);
    resolver->signature->matching = resolver->options.matching;
    resolver->signature->one_role_per_agent = resolver->options.one_role_per_agent;
    resolver->next_type_bit = FIRST_USER_TYPE_BIT;
    EACH (i, resolver->signature->types)
        names_put(resolver->scratch, &resolver->types, resolver->signature->types.items[i].name, i);
    EACH (i, resolver->signature->constants) {
        names_put(resolver->scratch, &resolver->globals,
                  resolver->signature->constants.items[i].name, i);
        names_put(resolver->scratch, &resolver->constant_names,
                  resolver->signature->constants.items[i].name, i);
        PUSH(resolver->scratch, resolver->constant_types, NONE);
    }
}

void declare_types(Resolver *resolver, Statements statements) {
    EACH (i, statements) {
        const Statement *statement = statements.items[i];
        declare_types(resolver, statement->body);
        for (int j = 0; statement->kind == STATEMENT_USERTYPE && j < statement->names.count; j++) {
            const char *name = statement->names.items[j]->name;
            if (names_get(&resolver->types, name) >= 0)
                continue;
            names_put(resolver->scratch, &resolver->types, name, resolver->signature->types.count);
            PUSH(resolver->arena, resolver->signature->types, (TypeName){name, TYPE_UNTYPED});
        }
    }
}

static bool may_explain(const Resolver *resolver) {
    return resolver->diagnostics->errors <= DIAGNOSTIC_LIMIT;
}

static int type_number(Resolver *resolver, const Expression *type) {
    const int number = names_get(&resolver->types, type->name);
    if (number >= 0 || !may_explain(resolver))
        return number;
    Strings names = {0};
    EACH (i, resolver->signature->types)
        PUSH(resolver->scratch, names, resolver->signature->types.items[i].name);
    const char *meant = string_nearest(type->name, names);
    diagnose_error(
        resolver->diagnostics, type->location,
        meant ? string_format(resolver->arena, "did you mean `%s`? Otherwise add `usertype %s;`",
                              meant, type->name)
              : string_format(resolver->arena, "add `usertype %s;` above the protocol", type->name),
        "the type `%s` is not declared", type->name);
    return NONE;
}

static void refuse_several_types(Resolver *resolver, const Statement *statement) {
    if (statement->types.count > 1 && statement->kind != STATEMENT_VAR &&
        statement->kind != STATEMENT_PARAM)
        diagnose_error(resolver->diagnostics, statement->types.items[1]->location,
                       "end each declaration with `;`",
                       "only a variable or parameter can have several types");
}

/* A user type gets a bit of its own when a role first uses it. */
Types resolve_types(Resolver *resolver, const Statement *statement) {
    Types types = statement->types.count ? 0 : TYPE_ANY;
    refuse_several_types(resolver, statement);
    EACH (i, statement->types) {
        const int number = type_number(resolver, statement->types.items[i]);
        if (number == NONE)
            return TYPE_ANY;
        TypeName *type = &resolver->signature->types.items[number];
        if (type->types == TYPE_UNTYPED &&
            resolver->next_type_bit < FIRST_USER_TYPE_BIT + USER_TYPE_LIMIT)
            type->types = (Types)1 << resolver->next_type_bit++;
        if (type->types == TYPE_UNTYPED)
            diagnose_error(
                resolver->diagnostics, statement->types.items[i]->location, NULL,
                "the number of user types that roles declare values of is over the limit of %d",
                USER_TYPE_LIMIT);
        types |= type->types;
    }
    if (statement->kind == STATEMENT_VAR || statement->kind == STATEMENT_PARAM)
        return types;
    if (types == TYPE_ANY)
        return TYPE_UNTYPED;
    return types == TYPE_AGENT ? TYPE_TRUSTED : types;
}

static Types atom_type(const Resolver *resolver, int number) {
    const Types types = number == NONE ? TYPE_ANY : resolver->signature->types.items[number].types;
    if (types == TYPE_ANY)
        return TYPE_UNTYPED;
    return types == TYPE_AGENT ? TYPE_TRUSTED : types;
}

static int add_constant(Resolver *resolver, NameTable *scope, const char *name, int type,
                        bool secret) {
    const int index = resolver->signature->constants.count;
    const char *unique = scope == &resolver->globals
                             ? name
                             : names_unused(resolver->arena, &resolver->constant_names, name);
    PUSH(resolver->arena, resolver->signature->constants,
         (Constant){unique, atom_type(resolver, type), secret, index, NONE});
    PUSH(resolver->scratch, resolver->constant_types, type);
    names_put(resolver->scratch, scope, name, index);
    names_put(resolver->scratch, &resolver->constant_names, unique, index);
    return index;
}

/* Old models declare what is built in; others use the same names for something else. */
static bool restates_builtin(const Resolver *resolver, int builtin, const Statement *statement,
                             int type) {
    const Types types = atom_type(resolver, type);
    if (builtin == CONSTANT_EVE)
        return types == TYPE_TRUSTED || type == NONE;
    if (builtin == CONSTANT_K)
        return statement->secret &&
               (types == TYPE_FUNCTION || (type == NONE && resolver->applies_k));
    return types == TYPE_FUNCTION || type == NONE;
}

static void declare_constant(Resolver *resolver, NameTable *scope, const Statement *statement,
                             const Expression *name, int type) {
    const int global = names_get(&resolver->globals, name->name);
    const int old = names_get(scope, name->name);
    const bool hash = statement->kind == STATEMENT_HASH;
    if (global >= 0 && global < BUILTIN_CONSTANT_COUNT &&
        restates_builtin(resolver, global, statement, type))
        return;
    if (old >= BUILTIN_CONSTANT_COUNT) {
        const Constant *constant = &resolver->signature->constants.items[old];
        if (resolver->constant_types.items[old] != type || constant->secret != statement->secret ||
            (constant->inverse == NONE) != hash)
            diagnose_error(resolver->diagnostics, name->location, "remove or rename one of the two",
                           "`%s` is already declared as something else", name->name);
        return;
    }
    if (global == CONSTANT_K && resolver->applies_k)
        diagnose_warning(resolver->diagnostics, name->location,
                         "remove the declaration to get the long-term shared keys",
                         "this `k` hides the built-in one, so k(A, B) is not a shared key");
    const int index = add_constant(resolver, scope, name->name, type, statement->secret);
    if (hash)
        resolver->signature->constants.items[index].inverse = NONE;
}

/* Hash functions are global wherever they are declared. */
static void declare_hashes(Resolver *resolver, Statements statements) {
    EACH (i, statements) {
        const Statement *statement = statements.items[i];
        declare_hashes(resolver, statement->body);
        for (int j = 0; statement->kind == STATEMENT_HASH && j < statement->names.count; j++)
            declare_constant(resolver, &resolver->globals, statement, statement->names.items[j],
                             names_get(&resolver->types, "Function"));
    }
}

void declare_constants(Resolver *resolver, Statements statements, NameTable *scope) {
    if (scope == &resolver->globals)
        declare_hashes(resolver, statements);
    EACH (i, statements) {
        const Statement *statement = statements.items[i];
        if (statement->kind != STATEMENT_CONST)
            continue;
        refuse_several_types(resolver, statement);
        const int type =
            statement->types.count ? type_number(resolver, statement->types.items[0]) : NONE;
        EACH (j, statement->names)
            declare_constant(resolver, scope, statement, statement->names.items[j], type);
    }
}

void finish_constants(Resolver *resolver) {
    EACH (i, resolver->signature->constants)
        if (resolver->constant_types.items[i] >= BUILTIN_TYPE_COUNT)
            resolver->signature->constants.items[i].type =
                atom_type(resolver, resolver->constant_types.items[i]);
}

static const char *suggest_declaration(const Resolver *resolver, const char *name) {
    Strings names = {0};
    const Protocol *protocol = resolver->protocol;
    if (protocol && names_get(&resolver->identifiers, name) >= 0)
        return "another role declares it, but each needs its own `fresh`, `var` or `param`";
    for (int i = 0; protocol && i < protocol->identifiers.count; i++)
        PUSH(resolver->scratch, names, protocol->identifiers.items[i]);
    EACH (i, resolver->signature->constants)
        PUSH(resolver->scratch, names, resolver->signature->constants.items[i].name);
    const char *meant = string_nearest(name, names);
    const char *guess =
        meant ? string_format(resolver->scratch, "did you mean `%s`? Otherwise ", meant) : "";
    return string_format(resolver->arena, "%sdeclare it with %s`const` or `hashfunction`", guess,
                         protocol ? "`fresh` or `var` in the role, or with " : "");
}

static const Term *resolve_name(Resolver *resolver, const Expression *name) {
    int index = resolver->protocol ? names_get(&resolver->locals, name->name) : NONE;
    if (index >= 0)
        return term_identifier(resolver->arena, index);
    index = names_get(&resolver->scoped, name->name);
    if (index < 0)
        index = names_get(&resolver->globals, name->name);
    if (index >= 0)
        return term_constant(resolver->arena, index);
    if (names_get(&resolver->types, name->name) >= 0) {
        diagnose_warning(resolver->diagnostics, name->location,
                         "declare a constant or a value of that type",
                         "`%s` is a type; here it is taken as a public constant", name->name);
        return term_constant(resolver->arena,
                             add_constant(resolver, &resolver->globals, name->name, NONE, false));
    }
    if (may_explain(resolver))
        diagnose_error(resolver->diagnostics, name->location,
                       suggest_declaration(resolver, name->name), "`%s` is not declared",
                       name->name);
    return term_constant(resolver->arena,
                         add_constant(resolver, &resolver->scoped, name->name, NONE, false));
}

const Term *resolve_term(Resolver *resolver, const Expression *expression) {
    if (expression->kind == TERM_IDENTIFIER)
        return resolve_name(resolver, expression);
    const Term *left = resolve_term(resolver, expression->left);
    const Term *right = resolve_term(resolver, expression->right);
    return expression->kind == TERM_PAIR ? term_pair(resolver->arena, left, right)
                                         : term_encryption(resolver->arena, left, right);
}

static void pair_keys(Resolver *resolver, const Statement *statement) {
    const Term *pair = resolve_term(resolver, statement->arguments);
    if (pair->kind != TERM_PAIR || pair->left->kind != TERM_CONSTANT ||
        pair->right->kind != TERM_CONSTANT) {
        diagnose_error(resolver->diagnostics, statement->location,
                       "for key pairs such as f(A) and g(A), write `inversekeyfunctions(f, g);`",
                       "this takes exactly two global names");
        return;
    }
    const int ends[2] = {pair->left->index, pair->right->index};
    if (ends[0] + ends[1] == CONSTANT_PK + CONSTANT_SK)
        return;
    for (int i = 0; i < 2; i++) {
        Constant *constant = &resolver->signature->constants.items[ends[i]];
        int *inverse = statement->kind == STATEMENT_INVERSE_KEYS ? &constant->inverse
                                                                 : &constant->function_inverse;
        if (ends[i] < BUILTIN_CONSTANT_COUNT ||
            (*inverse != NONE && *inverse != ends[i] && *inverse != ends[1 - i]))
            diagnose_error(resolver->diagnostics, statement->location,
                           "declare a new name for this pair",
                           "the inverse of `%s` is already fixed", constant->name);
        *inverse = ends[1 - i];
    }
}

static void distrust(Resolver *resolver, const Expression *name) {
    const int index = resolve_name(resolver, name)->index;
    Constant *agent = &resolver->signature->constants.items[index];
    if (index != CONSTANT_EVE && !(agent->type & TYPE_AGENT))
        diagnose_error(
            resolver->diagnostics, name->location,
            string_format(resolver->arena, "declare it as `const %s: Agent;`", name->name),
            "`%s` is not an agent", name->name);
    agent->type = TYPE_UNTRUSTED;
}

void relate_constants(Resolver *resolver, Statements statements) {
    EACH (i, statements) {
        const Statement *statement = statements.items[i];
        for (int j = 0; statement->kind == STATEMENT_UNTRUSTED && j < statement->names.count; j++)
            distrust(resolver, statement->names.items[j]);
        if (!statement->arguments)
            continue;
        if (statement->kind == STATEMENT_COMPROMISED)
            term_flatten(resolver->arena, resolve_term(resolver, statement->arguments),
                         &resolver->signature->compromised);
        if (statement->kind == STATEMENT_INVERSE_KEYS ||
            statement->kind == STATEMENT_INVERSE_FUNCTIONS)
            pair_keys(resolver, statement);
    }
}
