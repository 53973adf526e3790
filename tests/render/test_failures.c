/* What an attack on authentication says. */
#include "support/fixture.h"

/* The events of two roles that have a nonce n, which a makes; a claim of b; and why it fails. */
static const char *const CASES[][4] = {
    {"send_1(a, b, n);", "recv_1(a, b, n);", "Alive", "the partner in role a, does nothing at all"},
    {"send_1(a, b, {n}sk(a));", "recv_1(a, b, {n}sk(a));", "Weakagree",
     "the agents differ: Alice (run 1) has a = Alice and b = Carol, while Bob (run 2) has a = "
     "Alice and b = Bob"},
    {"send_1(a, b, {n}sk(a));", "recv_1(a, b, {n}sk(a));", "Niagree",
     "the agents of message 1 differ: Alice (run 1) sends {n#1}sk(Alice) as from Alice to Carol"},
    {"send_1(a, b, n, {b}sk(a));", "recv_1(a, b, n, {b}sk(a));", "Synch",
     "message 1 differs: Alice (run 1) sends n#1, {Bob}sk(Alice), while Bob (run 2) receives "
     "Eve#1, {Bob}sk(Alice)"},
    {"send_1(a, b, n);", "recv_1(a, b, n);", "Niagree",
     "receives Eve#1, which the intruder built, while there is no run of P.a"},
    {"send_1(a, b, a); send_2(a, b, {n, b}sk(a));", "recv_1(a, b, a); recv_2(a, b, {n, b}sk(a));",
     "Nisynch", "message 1 comes too early: Bob (run 1) receives Alice in step 2, before Alice"},
    {"send_1(a, b, {n, b}sk(a));", "recv_1(a, b, {n, b}sk(a));", "Isynch",
     "one partner serves two runs: Alice (run 1) is the partner of both Bob (run "},
    {"send_1(a, b, {n, b}sk(a));", "recv_1(a, b, {n, b}sk(a));", "SessionUnique, n",
     "also comes to this claim with n#1"},
    {"send_1(a, b, n, {b}sk(a));", "recv_1(a, b, n, {b}sk(a));", "DataAgree, n",
     "n differs: Alice (run 1) has n#1, while Bob (run 2) has Eve#1"},
    {"claim(a, Running, b, n); send_1(a, b, n, {b}sk(a));", "recv_1(a, b, n, {b}sk(a));",
     "Origin, a, n", "signals Running with Bob on n#1, while Bob (run 2) has Eve#1"},
    {"claim(a, Running, b, n); send_1(a, b, {n}sk(a));", "recv_1(a, b, {n}sk(a));", "Commit, a, n",
     "the partner differs: Alice (run 1) signals Running with Carol, not with Bob"},
    {"send_1(a, b, {n, b}sk(a)); claim(a, Running, b, n);", "recv_1(a, b, {n, b}sk(a));",
     "Commit, a, n", "Alice (run 1) never signals Running"},
    {"claim(a, Running, b, n); send_1(a, b, {n}k(b, b));", "recv_1(a, b, {n}k(b, b));",
     "Commit, a, n", "while it is Carol (run 1) who signals Running on these data"}};

static void load_case(Fixture *f, const char *const *parts, const char *claim) {
    new_session(f);
    load_text(f, string_format(f->arena,
                               "protocol P(a, b) { role a { fresh n: Nonce; %s }"
                               "role b { var n: Nonce; %s claim(b, %s); } }",
                               parts[0], parts[1], claim));
}

TEST(each_kind_says_what_went_wrong) {
    for (int i = 0; i < LENGTH(CASES); i++) {
        load_case(f, CASES[i], CASES[i][2]);
        assert_contains(ok(f, "verify --attacks first"), CASES[i][3]);
    }
}

/* The words come from a second reading of the claims, which must find what the judge found. */
TEST(every_attack_has_a_cause) {
    for (int i = 0; i < LENGTH(CASES); i++)
        for (int j = 0; j < LENGTH(CASES); j++) {
            load_case(f, CASES[i], CASES[j][2]);
            assert_lacks(ok(f, "verify --max-runs 3 --attacks all"), "does not hold in this trace");
        }
    const Strings paths = files_matching(f, "tests/cases/*.spdl");
    EACH (i, paths) {
        new_session(f);
        ok(f, "load %s --auto-claims", paths.items[i]);
        assert_lacks(ok(f, "verify --max-runs 2 --attacks all"), "does not hold in this trace");
    }
}

RUN_SUITE(CASE(each_kind_says_what_went_wrong), CASE(every_attack_has_a_cause))
