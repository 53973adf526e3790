-- WPA2's key hierarchy. One master key may serve many four-way handshakes. Of the three keys that
-- each derives, two go to any number of group key handshakes, and the third to the data frames.
-- The model says what it leaves out. Its counters are nonces, so Group.sta claims no Isynch: try
-- `--claim Group.sta:Isynch` to see a group key replayed.
catena.load(... or "../../sessions/models/wpa2.spdl")

print("\nAll four protocols, under their links:")
local result = catena.frame({
  link = { "Login.pmk:FourWay.pmk=IO", "FourWay.kck+kek:Group.kck+kek=IO", "FourWay.tk:Frames.tk=IO" },
})
catena.expect(result, "proved")
catena.holds(result, result.claims)
