-- WiMAX PKMv2: the RSA exchange P, then the key agreement Q, then the key update R.
-- The backend sees one of them at a time; the theorems do the rest.
-- An argument names another model to try this proof on.
local model = catena.load(... or "../../sessions/models/wimax.spdl")
local P, Q, R = model.P, model.Q, model.R

print("\nThe helper claims that Theorems 6′ and 7 ask for:")
catena.claim(P, "DataAgree", "c")
catena.claim(Q, "Secret", "d", { at = "start" })
catena.claim(R, "Secret", "d", { at = "start" })

-- A dishonest base station can make ms accept an honest session's key, so Theorem 6 is of no
-- use. Under trusted-session, Q and R show that they withstand that.
print("\nEach part on its own:")
local p = catena.verify(P, { grade = "proved" })
local q = catena.verify(Q, { input = "d=trusted-session", grade = "proved" })
local r = catena.verify(R, { input = "d=trusted-session", grade = "proved" })

print("\nP·Q:")
local pq = catena.chain(catena.session_pass(catena.strong_indep(P, Q), p, q, "P.c", "Q.d"))

print("\nP·Q·R:")
local PQ = pq.protocols[1]
local pqr = catena.chain(catena.session_pass(catena.strong_indep(PQ, R), pq, r, "P.c", "R.d"))

print("\nAt the end of both roles:")
local result = catena.subset(pqr, "P*Q*R:Isynch", "P*Q*R:Session(c)", "P*Q*R:WSession(e)", "P*Q*R:WSession(e2)")
catena.expect(result, "proved")
catena.holds(result, result.claims)
