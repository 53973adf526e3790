-- Needham-Schroeder-Lowe twice over. Merely repeating it does not synchronise; chaining does.

--- Verifies both rounds apart, and passes the first one's nr to the second.
---@param path string
---@return userdata fact about P and Q under the link
local function pass(path)
  local model = catena.load(path)
  catena.claim(model.Q, "Secret", "d", { at = "start" })
  catena.claim(model.Q, "DataAgree", "d")
  local p = catena.verify(model.P, { leak = "nr=partner-knows", grade = "proved" })
  local q = catena.verify(model.Q, { input = "d=session", partial = true, attacks = "none" })
  return catena.session_pass(catena.strong_indep(model.P, model.Q), p, q, "P.nr", "Q.d")
end

print("Repeating: the second round never uses its input.")
local chained, refusal = pcall(catena.chain, pass("../../sessions/models/nsl-unchained.spdl"))
assert(not chained and refusal.failed, "Theorem 7 must refuse")
print(refusal.message)

print("\nThe refusal is right. Here is the attack on the whole:")
catena.verify({ chain = "P.nr:Q.d", claim = "q1", partial = true, attacks = "first" })
catena.expect("attack", "q1")

print("\nChaining: the second round repeats a nonce of the first.")
local composite = catena.chain(pass("../../sessions/models/nsl-chained.spdl"))
local result = catena.subset(catena.narrow(composite, { leak = "P.nr=none" }), "P*Q:Isynch")
catena.expect(result, "proved")
catena.holds(result, result.claims)
