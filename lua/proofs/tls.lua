-- A TLS-style connection, proved from the goal. The handshake's key feeds a record exchange and a
-- key update, and the update's key feeds a second exchange.
catena.load(... or "../../sessions/models/tls.spdl")

print("\nThe goal:")
catena.goal({
  chain = { "Handshake.key:Record.d", "Handshake.key:KeyUpdate.d", "KeyUpdate.next:Record2.d" },
})

-- Theorem 7 and its fellows take the last stage off, and Theorem 6 separates it from the rest.
-- What is then left is an independence or a single component, which `discharge` closes.
local peel = catena.seq("chain", "session-pass")
catena.quietly(catena.rep(catena.orelse(peel, "discharge")))

print("\nThe result, and what it rests on:")
local result = catena.qed()
catena.expect(result, "proved")
catena.expect("fact", result.protocols)
catena.why(result)
catena.holds(result, result.claims)
