-- `catena.noise`: a Noise handshake pattern as a model that can be read, loaded and graded.
local check_validity = require("catena.noise.validity")
local grades = require("catena.noise.grades")
local model = require("catena.noise.model")
local pattern = require("catena.noise.pattern")
local written_out = require("catena.noise.names")

---@class NoiseHandshake
---@field name string
---@field spdl string
---@field before string[] the lines up to `...`
---@field private parsed NoisePattern
local Handshake = {}
Handshake.__index = Handshake

---@class NoisePayload
---@field message string as in "-> e, es"
---@field transport boolean
---@field source NoiseGrade
---@field destination NoiseGrade

---@param text string a pattern, or the name of one
---@return NoiseHandshake
function Handshake.new(text)
  if type(text) ~= "string" then
    catena.refuse(('catena.noise needs a pattern or a name such as "XX", and got %s'):format(type(text)))
  end
  local name = text:match("^%s*([%w+_/]+)%s*$")
  local parsed = pattern.parse(name and written_out(name) or text)
  check_validity(parsed)
  return setmetatable({
    name = parsed.name or model.identifier(parsed),
    spdl = model.spdl(parsed),
    before = pattern.preamble(parsed.before),
    parsed = parsed,
  }, Handshake)
end

---@return string
function Handshake:__tostring()
  return self.spdl
end

---@param spdl string
---@return userdata protocol
local function load_text(spdl)
  return (select(2, next(catena.load({ text = spdl }))))
end

---@return userdata protocol
function Handshake:load()
  return load_text(self.spdl)
end

---@param limits table
---@param options table
---@return table
local function within(limits, options)
  for name, value in pairs(limits) do
    options[name] = value
  end
  return options
end

--- The passive model is only a means, so it is taken back out of the store.
---@param parsed NoisePattern
---@param claims string[]
---@param limits table
---@return table[] results
local function eavesdrop(parsed, claims, limits)
  local results
  local _, failure = catena.attempt(function()
    local protocol = load_text(model.spdl(parsed, true))
    results = catena.threats(protocol, within(limits, { claim = claims, compromise = "after", grade = "none" }))
    catena.refuse("taken back")
  end)
  return results or error(failure, 0)
end

---@param handshake NoiseHandshake
---@param limits table
---@return table<string, table<string, string>> statuses by claim and setting
local function decide(handshake, limits)
  local verdicts, exposed = {}, {}
  for _, cell in ipairs(catena.threats(handshake:load(), within(limits, {}))) do
    verdicts[cell.label] = verdicts[cell.label] or {}
    verdicts[cell.label][cell.compromise] = grades.status(cell)
    if cell.claim == "Secret" and cell.compromise == "none" and grades.status(cell) ~= "proved" then
      exposed[#exposed + 1] = cell.label
    end
  end
  for _, cell in ipairs(#exposed > 0 and eavesdrop(handshake.parsed, exposed, limits) or {}) do
    verdicts[cell.label][grades.PASSIVE] = grades.status(cell)
  end
  return verdicts
end

--- Loads the model and grades each payload. The facts and the attacks stay in the store.
---@param limits? {max_runs?: integer, timeout?: number, jobs?: integer} for the search
---@return NoisePayload[]
function Handshake:grade(limits)
  local verdicts, payloads = catena.quietly(decide, self, limits or {}), {}
  for number, message in ipairs(self.parsed.messages) do
    local source, destination = "s" .. number, "d" .. number
    payloads[number] = {
      message = pattern.show(message),
      transport = message.transport or false,
      source = grades.source(source, verdicts[source]),
      destination = grades.destination(destination, verdicts[destination]),
    }
  end
  return payloads
end

return Handshake
