-- WiMAX with bs named inside the ciphertext that carries c. Then c is a session key in P, and
-- the paper's own steps go through: Theorems 1 and 6, Corollary 1, Theorem 7, Corollary 2.
local model = catena.load(... or "../../sessions/models/wimax-named.spdl")
local P, Q, R = model.P, model.Q, model.R

print("\nThe helper claims that Theorem 6 asks for:")
catena.claim(Q, "Secret", "d", { at = "start" })
catena.claim(R, "Secret", "d", { at = "start" })

-- A dishonest partner knows the key of his own session, so P must survive that.
print("\nEach part on its own:")
local p = catena.verify(P, { leak = "c=partner-knows", grade = "proved" })
local q = catena.verify(Q, { input = "d=session", grade = "proved" })
local r = catena.verify(R, { input = "d=session", grade = "proved" })

print("\nP·Q:")
local pq = catena.chain(catena.session_pass(catena.strong_indep(P, Q), p, q, "P.c", "Q.d"))

print("\nP·Q·R:")
local PQ = pq.protocols[1]
local pqr = catena.chain(catena.session_pass(catena.strong_indep(PQ, R), pq, r, "P.c", "R.d"))

print("\nAt the end of both roles, and without the leak:")
local tight = catena.narrow(pqr, { leak = "P.c=none" })
local result = catena.subset(tight, "P*Q*R:Isynch", "P*Q*R:Session(c)", "P*Q*R:WSession(e)", "P*Q*R:WSession(e2)")
catena.expect(result, "proved")
catena.holds(result, result.claims)
