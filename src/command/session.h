/* The inside of a session, and what every command is given. */
#ifndef COMMAND_SESSION_H
#define COMMAND_SESSION_H

#include "catena/command.h"

#include <setjmp.h>

typedef struct Loaded {
    const Model *model;
    Strings paths;   /* absolute; empty if the text did not come from files */
    Strings options; /* as given */
    uint64_t stamp;  /* the sum of those of the files */
} Loaded;

/* One step of the work, as `save` writes it. One of the three is set. */
typedef struct Entry {
    Strings words;
    const Fact *fact;
    const Loaded *loaded;
    int facts_so_far; /* once the step is done */
} Entry;

/* A step of a proof from a goal. It is open until a Refinement says what proves it. */
typedef struct ProofNode {
    Judgment judgment;
    const Fact *fact;               /* or */
    const Application *application; /* or neither, in a goal */
    const struct ProofNode *premises[3];
} ProofNode;
typedef VECTOR(const ProofNode *) ProofNodes;

typedef struct Refinement {
    const ProofNode *goal, *proof;
} Refinement;

/* Vectors here only grow or are replaced whole, so a copy of this struct is a snapshot. */
typedef struct Store {
    VECTOR(const Loaded *) loads;
    Protocols protocols; /* what names refer to */
    Claims added;
    Facts facts;
    Results results;
    VECTOR(Entry) journal;
    const ProofNode *root;
    ProofNodes open;
    VECTOR(Refinement) refinements;
    int max_runs, jobs; /* NONE where not set */
    double timeout;
    const char *answer; /* to a question in a lesson */
} Store;

typedef struct Call Call;
typedef struct Backlog Backlog;

typedef enum Completes {
    COMPLETES_PROTOCOLS = 1,
    COMPLETES_CLAIMS = 2,
    COMPLETES_FACTS = 4,
    COMPLETES_PORTS = 8,
    COMPLETES_FILES = 16,
    COMPLETES_COMMANDS = 32,
    COMPLETES_TOPICS = 64
} Completes;

typedef struct Command {
    const char *name, *group; /* only scripts see a command without a group */
    const char *usage, *summary, *help;
    const char *options; /* names, with `=` after those that take a value; NULL to parse none */
    int completes;
    void (*run)(Call *call);
} Command;
typedef VECTOR(const Command *) Commands;

typedef struct Bracket {
    Store store;
    bool quiet;
    int undo_count, undo_floor;
} Bracket;

/* As `undo_floor`: the running command has thrown the undo history away. */
enum { UNDO_IS_RESET = INT32_MAX };

struct Session {
    Memory *memory;
    Arena *arena; /* all that is stored; nothing in it is freed before the session is */
    Arena *reply; /* of the last command */
    Host host;
    Interpreter interpreter;
    Store store;
    VECTOR(Store) undo;
    VECTOR(Bracket) brackets;
    int undo_floor; /* what was done before the running command cannot be undone from inside it */
    Commands tactics;
    const char *folder; /* of the running script */
    int depth;
    bool quiet, quit;
    Backlog *backlog; /* NULL unless the planner is running */
    struct Stepper *stepper;
    struct Tutorial *tutorial;
};

typedef struct Option {
    const char *name, *value;
} Option;

struct Call {
    Session *session;
    Store *store;
    Arena *arena; /* freed after the command */
    Arena *keep;  /* the session's */
    const Command *command;
    Strings typed; /* the name and all arguments */
    Strings words; /* the arguments that are not options */
    VECTOR(Option) options;
    bool from_script;
    Reply reply;
    jmp_buf failure;
};

/* call.c */
/* Ends the command; the store goes back to what it was. */
_Noreturn PRINTF_LIKE(2, 3) void fail(Call *call, const char *pattern, ...);
_Noreturn void fail_usage(Call *call);
/* Fails with a guess at what was meant. */
_Noreturn void fail_unknown(Call *call, const char *what, const char *word, Strings known,
                            const char *advice);
_Noreturn void fail_check(Call *call, const char *title, const Check *check, const char *advice);
PRINTF_LIKE(2, 3) void say(Call *call, const char *pattern, ...);
/* The last value of an option, "" for a flag, or NULL. */
const char *option(const Call *call, const char *name);
void expect_words(Call *call, int least, int most);
/* Runs a body under a call of its own, with rollback on failure. */
Reply session_guard(Session *session, void (*body)(Call *call, const void *context),
                    const void *context);
/* Sorts the words after the first into options and others, as the command of the call asks. */
void call_parse(Call *call, Strings words);
void call_command(Call *call, Strings words);

/* words.c */
/* Returns NULL, or what is wrong with the line. */
const char *words_split(Arena *arena, const char *line, Strings *words);
const char *words_join(Arena *arena, Strings words);
/* Splits at the commas that are not inside brackets. */
Strings words_list(Arena *arena, const char *word);

/* table.c */
Commands commands_all(Arena *arena, const Session *session);
const Command *command_named(const Session *session, const char *name);

/* store.c */
Store store_empty(void);
void store_journal(Call *call, Strings words);
/* Numbers the fact and shows it. Returns it as a value. */
const Value *store_fact(Call *call, const Fact *fact, bool journal);
const Value *fact_value(Call *call, const Fact *fact);
/* P·Q for this link, made once. */
const Protocol *store_compose(Call *call, Port c, Port d);
const Model *store_model(const Store *store, const Signature *signature);
/* The written and the added claims of a protocol and its parts. */
Claims store_claims(Call *call, const Protocol *protocol);
SearchOptions search_options(Call *call, const System *system);

/* files.c */
const char *resolve_path(Call *call, const char *path);
Bytes read_file(Call *call, const char *resolved);
const char *read_text(Call *call, const char *resolved);
/* Both insist on the suffix. */
const char *output_path(Call *call, const char *path, const char *suffix);
void write_file(Call *call, const char *path, const char *suffix, const char *content);
Strings built_in_files(Arena *arena, const char *prefix, const char *suffix);

#endif
