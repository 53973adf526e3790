/* The grammar of statements. No word is reserved: a keyword is one only where a statement starts.
 */
#include "spdl/syntax.h"

typedef enum Scope { AT_TOP = 1, IN_PROTOCOL = 2, IN_ROLE = 4, ANYWHERE = 7 } Scope;

typedef struct Form {
    const char *keyword;
    StatementKind kind;
    int scopes;
    void (*parse)(Parser *parser, Statement *statement);
} Form;

static void parse_block(Parser *parser, Scope scope, Statements *into);

static Expressions parse_names(Parser *parser, const char *wanted) {
    Expressions names = {0};
    do {
        const Expression *name = parse_name(parser, wanted);
        if (*name->name)
            PUSH(parser->arena, names, name);
    } while (parser_accept_comma(parser));
    return names;
}

static void parse_declaration(Parser *parser, Statement *statement) {
    statement->names = parse_names(parser, "a name");
    if (statement->kind != STATEMENT_USERTYPE && statement->kind != STATEMENT_UNTRUSTED &&
        parser_accept(parser, ":")) {
        statement->types = parse_names(parser, "a type");
    } else if (!parser->lost && parser->token.kind == TOKEN_NAME) {
        const Token after = parser_peek(parser);
        if (token_is(&after, ";") || token_is(&after, ",") || token_is(&after, ":"))
            parser_unexpected(parser, "`,`, `:` or `;`",
                              "put `,` between names, and `:` before their type");
    }
    parser_end_statement(parser);
}

static void parse_secret(Parser *parser, Statement *statement) {
    statement->secret = true;
    if (parser_peek(parser).kind == TOKEN_NAME && !parser_accept(parser, "const") &&
        (parser_accept(parser, "function") || parser_accept(parser, "hashfunction")))
        statement->kind = STATEMENT_HASH;
    parse_declaration(parser, statement);
}

static void parse_terms(Parser *parser, Statement *statement) {
    const Expression *terms = parse_tuple(parser);
    parser_spend(parser, terms->size);
    if (!parser->lost)
        statement->arguments = terms;
    else
        statement->kind = STATEMENT_IGNORED;
    parser_end_statement(parser);
}

static void parse_arguments(Parser *parser, Statement *statement) {
    parser_expect(parser, "(");
    parser->nesting++;
    const Expression *arguments = parse_tuple(parser);
    parser_expect(parser, ")");
    parser->nesting--;
    parser_spend(parser, arguments->size);
    /* An event without arguments is a broken one. It stays, for the sake of its label. */
    if (!parser->lost)
        statement->arguments = arguments;
    parser_end_statement(parser);
}

static void parse_event(Parser *parser, Statement *statement) {
    if (parser_accept(parser, "_"))
        statement->name = parser_name(parser, "a label");
    else if (statement->kind != STATEMENT_CLAIM)
        parser_unexpected(parser, "`_` and a label",
                          "label each send and receive, as in `send_1(…)`");
    parse_arguments(parser, statement);
}

static void parse_not_match(Parser *parser, Statement *statement) {
    parser_expect(parser, "match");
    parse_arguments(parser, statement);
}

static void parse_macro(Parser *parser, Statement *statement) {
    (void)statement;
    const char *name = parser_name(parser, "the name of the macro");
    if (token_is(&parser->token, "("))
        parser_unexpected(parser, "`=`", "a macro takes no parameters");
    parser_expect(parser, "=");
    const Expression *body = parse_tuple(parser);
    if (!parser->lost) {
        names_put(parser->arena, &parser->macro_numbers, name, parser->macros.count);
        PUSH(parser->arena, parser->macros, body);
    }
    parser_end_statement(parser);
}

static const char *parse_string(Parser *parser) {
    const Token token = parser->token;
    if (token.kind != TOKEN_STRING) {
        parser_unexpected(parser, "a string in double quotes", NULL);
        parser_end_statement(parser);
        return NULL;
    }
    parser_advance(parser);
    parser_end_statement(parser);
    return string_slice(parser->model_arena, token.start + 1, (size_t)token.length - 2);
}

static void parse_option(Parser *parser, Statement *statement) {
    const char *text = parse_string(parser);
    const Strings parts = string_split(parser->model_arena, text ? text : "", ' ');
    Strings words = {0};
    EACH (i, parts)
        if (*parts.items[i])
            PUSH(parser->arena, words, parts.items[i]);
    const char *fault = NULL;
    for (int i = 0; i < words.count && !fault;)
        fault = spdl_option(parser->model_arena, words, &i, &parser->options);
    if (fault)
        diagnose_error(parser->diagnostics, statement->location, NULL, "%s", fault);
}

static void parse_inclusion(Parser *parser, Statement *statement) {
    const char *name = parse_string(parser);
    if (name)
        parse_include(parser, name, statement->location);
}

static void parse_run(Parser *parser, Statement *statement) {
    parser_name(parser, "a protocol");
    parser_expect(parser, ".");
    parser_name(parser, "a role");
    parse_arguments(parser, statement);
}

static void parse_body(Parser *parser, Statement *statement, Scope scope) {
    /* After a bad heading, go on from its brace if there is one nearby. */
    while (parser->lost && parser->token.kind != TOKEN_END && !token_is(&parser->token, "{") &&
           !token_is(&parser->token, ";"))
        parser_advance(parser);
    parser->lost = parser->stopped;
    parser_expect(parser, "{");
    parser->lost = parser->stopped;
    parse_block(parser, scope, &statement->body);
    if (!parser_accept(parser, "}") && !parser->stopped)
        diagnose_error(parser->diagnostics, statement->location,
                       string_format(parser->model_arena, "add `}` on or before line %d",
                                     parser->token.location.line),
                       "the `{` of %s %s is never closed", scope == IN_ROLE ? "role" : "protocol",
                       statement->name);
}

static void parse_role(Parser *parser, Statement *statement) {
    statement->singular = token_is(&parser->previous, "singular");
    if (statement->singular)
        parser_expect(parser, "role");
    statement->name = parser_name(parser, "the name of the role");
    parse_body(parser, statement, IN_ROLE);
}

static void parse_protocol(Parser *parser, Statement *statement) {
    statement->name = parser_name(parser, "the name of the protocol");
    parser_expect(parser, "(");
    parser->nesting++;
    statement->names = parse_names(parser, "a role name");
    parser_expect(parser, ")");
    parser->nesting--;
    parse_body(parser, statement, IN_PROTOCOL);
}

static const Form FORMS[] = {
    {"send", STATEMENT_SEND, IN_ROLE, parse_event},
    {"recv", STATEMENT_RECV, IN_ROLE, parse_event},
    {"read", STATEMENT_RECV, IN_ROLE, parse_event},
    {"claim", STATEMENT_CLAIM, IN_ROLE, parse_event},
    {"match", STATEMENT_MATCH, IN_ROLE, parse_arguments},
    {"not", STATEMENT_NOT_MATCH, IN_ROLE, parse_not_match},
    {"fresh", STATEMENT_FRESH, IN_ROLE, parse_declaration},
    {"var", STATEMENT_VAR, IN_PROTOCOL | IN_ROLE, parse_declaration},
    {"param", STATEMENT_PARAM, IN_PROTOCOL | IN_ROLE, parse_declaration},
    {"knows", STATEMENT_IGNORED, IN_ROLE, parse_terms},
    {"const", STATEMENT_CONST, ANYWHERE, parse_declaration},
    {"secret", STATEMENT_CONST, ANYWHERE, parse_secret},
    {"usertype", STATEMENT_USERTYPE, ANYWHERE, parse_declaration},
    {"hashfunction", STATEMENT_HASH, ANYWHERE, parse_declaration},
    {"function", STATEMENT_HASH, ANYWHERE, parse_declaration},
    {"macro", STATEMENT_IGNORED, ANYWHERE, parse_macro},
    {"inversekeys", STATEMENT_INVERSE_KEYS, AT_TOP | IN_PROTOCOL, parse_arguments},
    {"inversekeyfunctions", STATEMENT_INVERSE_FUNCTIONS, AT_TOP | IN_PROTOCOL, parse_arguments},
    {"untrusted", STATEMENT_UNTRUSTED, AT_TOP | IN_PROTOCOL, parse_declaration},
    {"compromised", STATEMENT_COMPROMISED, AT_TOP | IN_PROTOCOL, parse_terms},
    {"role", STATEMENT_ROLE, IN_PROTOCOL, parse_role},
    {"singular", STATEMENT_ROLE, IN_PROTOCOL, parse_role},
    {"protocol", STATEMENT_PROTOCOL, AT_TOP, parse_protocol},
    {"option", STATEMENT_IGNORED, AT_TOP, parse_option},
    {"include", STATEMENT_IGNORED, AT_TOP, parse_inclusion},
    {"run", STATEMENT_IGNORED, AT_TOP, parse_run},
};

static const Form *form_at(const Parser *parser) {
    for (int i = 0; i < LENGTH(FORMS); i++)
        if (token_is(&parser->token, FORMS[i].keyword))
            return &FORMS[i];
    return NULL;
}

/* No statement starts with four names in a row, but a sentence about a protocol may. */
static bool starts_sentence(const Parser *parser) {
    Lexer ahead = parser->lexer;
    for (int i = 0; i < 3; i++) {
        const Token token = lexer_next(&ahead);
        if (token.kind != TOKEN_NAME || token.location.line != parser->token.location.line)
            return false;
    }
    return true;
}

static void refuse_statement(Parser *parser) {
    Strings keywords = {0};
    for (int i = 0; i < LENGTH(FORMS); i++)
        PUSH(parser->arena, keywords, FORMS[i].keyword);
    const char *word =
        string_slice(parser->arena, parser->token.start, (size_t)parser->token.length);
    const char *stem = string_split(parser->arena, word, '_').items[0];
    const char *meant = string_equal(stem, "receive") ? "recv" : string_nearest(stem, keywords);
    if ((!meant || starts_sentence(parser)) && parser_skip_prose(parser))
        return;
    parser->lost_statement = true;
    parser_unexpected(parser, "a statement",
                      meant ? string_format(parser->model_arena, "did you mean `%s`?", meant)
                            : "if this is a comment, start it with `//`");
    parser_advance(parser);
    parser_end_statement(parser);
}

static const char *scope_text(int scopes) {
    if (scopes == AT_TOP)
        return "outside any protocol";
    if (scopes == IN_PROTOCOL)
        return "inside a protocol";
    return scopes & AT_TOP ? "outside any role" : "inside a role";
}

static void parse_block(Parser *parser, Scope scope, Statements *into) {
    while (parser->token.kind != TOKEN_END && !parser->stopped) {
        const Form *form = form_at(parser);
        const bool opens_block =
            form && (form->kind == STATEMENT_ROLE || form->kind == STATEMENT_PROTOCOL);
        if (scope != AT_TOP &&
            (token_is(&parser->token, "}") || (opens_block && form->scopes < (int)scope)))
            return;
        if (parser_accept(parser, ";") ||
            (form && starts_sentence(parser) && parser_skip_prose(parser)))
            continue;
        if (parser_accept(parser, "}")) {
            diagnose_error(parser->diagnostics, parser->previous.location,
                           "remove it, or look for an earlier `}` too many",
                           "this `}` closes nothing");
        } else if (!form) {
            refuse_statement(parser);
        } else {
            Statement *statement = NEW(parser->arena, Statement);
            *statement = (Statement){.kind = form->kind, .location = parser->token.location};
            const bool allowed = form->scopes & (int)scope;
            if (!allowed)
                diagnose_error(parser->diagnostics, statement->location,
                               "move it, or check the braces above it", "`%s` belongs %s",
                               form->keyword, scope_text(form->scopes));
            parser_advance(parser);
            parser_spend(parser, 1);
            form->parse(parser, statement);
            if (allowed && statement->kind != STATEMENT_IGNORED)
                PUSH(parser->arena, *into, statement);
        }
    }
}

void parse_statements(Parser *parser) {
    parse_block(parser, AT_TOP, &parser->statements);
}
