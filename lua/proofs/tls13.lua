-- TLS 1.3, composed from its parts. A full handshake or a resumption gives traffic secrets, which
-- any number of key updates may renew before they protect data. Either handshake also leads to
-- tickets, and a ticket to any number of resumptions. docs/tls13.md explains the results.
local model = catena.load(... or "../../sessions/models/tls13.spdl")

local traffic = "Handshake.up+down,Resume.up+down,Update.up2+down2"
local tickets = "NewTicket.id+psk+label:Resume.id+psk+label=IO"
local parts = { model.Handshake, model.Record, model.Update, model.NewTicket, model.Resume }

local wanted = {}
for _, part in ipairs(parts) do
  for _, claim in ipairs(part.claims) do
    if claim.label ~= "replay" then
      wanted[#wanted + 1] = claim.label
    end
  end
end

print("\nThe whole suite, against an intruder who has the claimant's own keys from the start,")
print("and everybody's once the claim is made:")
local suite = catena.frame(parts, {
  link = {
    traffic .. ":Record.up+down=IO!",
    traffic .. ":Update.up+down=IO!",
    "Handshake.down+resumption,Resume.down+resumption:NewTicket.down+resumption=IO",
    tickets,
  },
  claim = wanted,
  compromise = "actor,after",
})
catena.expect(suite, "proved")
assert(not suite.vacuous and catena.holds(suite, wanted))

local secrecy = catena.quietly(catena.narrow, suite, { compromise = "after" })
local impersonation = catena.quietly(catena.narrow, suite, { compromise = "actor" })
print(("\nSo it has forward secrecy (#%d),"):format(secrecy.number))
print(("and it resists key-compromise impersonation (#%d)."):format(impersonation.number))

print("\nBut early data can be replayed. Two runs of the server accept one request:")
catena.verify(model.Handshake, model.NewTicket, model.Resume, {
  link = { "Handshake.down+resumption:NewTicket.down+resumption=IO", tickets },
  claim = "replay",
  max_runs = 7,
  partial = true,
})
catena.expect("attack", "replay")

print("\nAnd with an external key, a client can be made to talk to its own server (Selfie):")
catena.verify(model.Provision, model.Resume, {
  link = "Provision.id+psk+label:Resume.id+psk+label=IO",
  claim = "p2",
  partial = true,
})
catena.expect("attack", "p2")

print("\nThat ends once the key is bound to who is the client and who the server:")
local bound = catena.frame(model.Provision, model.Resume, {
  link = "Provision.id+bound+label:Resume.id+psk+label=IO",
  claim = { "p2", "p5" },
})
catena.expect(bound, "proved")
