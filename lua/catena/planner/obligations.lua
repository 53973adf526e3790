-- What the planner asks of the backend and of Theorem 1. Each question is put once. It is first
-- posed, along with those that will follow it, so that the backend can decide them side by side.

---@class Loss why a claim is not in a fact
---@field reason string
---@field cause? integer the number of the backend's result, if that is an attack
---@field root? Loss the earlier loss that forced this one
---@field clashing? string[] the components whose terms spoil an independence
---@field under? table<string, boolean> the kinds of restriction in the failed obligation

---@class Outcome
---@field fact? userdata nil if there is no route at all
---@field failure? Loss why not
---@field lost table<string, Loss> by the word that was asked
---@field count integer of `lost`
---@field canonical? table<string, string> how Catena spells each word that was asked

--- The obligations of one search are all in memory at once.
local MOST_POSED = 64

---@class Obligations
local Obligations = {}
Obligations.__index = Obligations

---@param options table for the backend
---@param compromise? string of every obligation
---@return Obligations
function Obligations.new(options, compromise)
  return setmetatable({
    options = options,
    compromise = compromise,
    posed = {}, -- the keys of the obligations that wait for `decide`
    room = MOST_POSED,
    tickets = {},
    verdicts = {},
    independences = {},
  }, Obligations)
end

--- Runs a rule, and turns its refusal into a loss.
---@param rule function
---@param ... any
---@return userdata? fact
---@return any loss_or_report
function Obligations.apply(rule, ...)
  local applied, result, report = pcall(rule, ...)
  if applied then
    return result, report
  elseif not (catena.is_refusal(result) and result.failed) then
    error(result, 0)
  end
  return nil, { reason = Obligations.faults(result.failed), failed = result.failed, clashing = result.clashing }
end

---@param conditions table[]
---@return string
function Obligations.faults(conditions)
  local lines = {}
  for _, condition in ipairs(conditions) do
    if not condition.met then
      lines[#lines + 1] = ("unmet: %s (%s)"):format(condition.statement, condition.fault:match("[^\n]*"))
    end
  end
  for _, condition in ipairs(conditions) do
    if not condition.met and (condition.name == "encryptions" or condition.name == "one-way") then
      return table.concat(lines, "\n") .. "\n`repair` at the prompt proposes tags."
    end
  end
  return table.concat(lines, "\n")
end

---@param restrictions table[]
---@param into? table
---@return table options that state them
function Obligations.restrict(restrictions, into)
  local options = into or {}
  for _, restriction in ipairs(restrictions) do
    local leaks = restriction.kind == "reveal" or restriction.kind == "partner-knows"
    local name = restriction.target and "link" or leaks and "leak" or "input"
    local ports = {}
    for index, port in ipairs(restriction.ports) do
      ports[index] = port.word
    end
    local target = restriction.target and ":" .. restriction.target.word or ""
    options[name] = options[name] or {}
    table.insert(options[name], ("%s%s=%s"):format(table.concat(ports, ","), target, restriction.kind))
  end
  return options
end

---@param restrictions table[]
---@return string
local function describe(restrictions)
  local texts = {}
  for index, restriction in ipairs(restrictions) do
    texts[index] = ("%s(%s)"):format(restriction.kind, restriction.ports[1].word)
  end
  return table.concat(texts, ", ")
end

---@param result table
---@param restrictions table[]
---@return Loss
local function loss_of(result, restrictions)
  local under = {}
  for _, restriction in ipairs(restrictions) do
    under[restriction.kind] = true
  end
  local listed = describe(restrictions)
  local claim = result.claim .. (result.argument and " " .. result.argument or "")
  local what = ("%s in %s.%s%s"):format(claim, result.protocol, result.role, listed ~= "" and " under " .. listed or "")
  if result.trace then
    return { reason = "there is an attack on " .. what, cause = result.number, under = under }
  end
  return { reason = ("%s: %s"):format(result.status, what), under = under }
end

---@param stage Stage
---@param restrictions table[]
---@return string
local function key_of(stage, restrictions)
  return stage.name .. " " .. describe(restrictions)
end

---@return boolean
function Obligations:has_room()
  return #self.posed < self.room
end

---@param stage Stage
---@param restrictions table[]
---@param vital string[] the claims without which whatever is posed next is not needed
---@param accept_bounded boolean
---@return boolean posed false if it has been already, or there is no room
function Obligations:pose(stage, restrictions, vital, accept_bounded)
  local key = key_of(stage, restrictions)
  if self.tickets[key] or not self:has_room() then
    return false
  end
  local options = Obligations.restrict(restrictions, { vital = {}, accept_bounded = accept_bounded })
  options.compromise = self.compromise
  options.claim = #stage.asks > 0 and table.concat(stage.asks, ",") or "none"
  for index, word in ipairs(vital) do
    options.vital[index] = stage.asked[word]
  end
  self.tickets[key] = catena.command("planner.pose", stage.protocol, options)
  self.posed[#self.posed + 1] = key
  return true
end

--- Decides the first obligation that is posed, and the next ones until a vital claim fails.
function Obligations:decide()
  local decided = catena.command("planner.decide", self.options)
  for index = decided + 1, #self.posed do
    self.tickets[self.posed[index]] = nil
  end
  -- What is posed in vain thus stays in proportion to what is decided.
  self.posed, self.room = {}, math.min(2 * decided, MOST_POSED)
end

--- The verdicts on a decided obligation, as a fact with what it lacks.
---@param stage Stage
---@param restrictions table[]
---@param accept_bounded boolean
---@return Outcome
function Obligations:outcome(stage, restrictions, accept_bounded)
  local key = key_of(stage, restrictions)
  if not self.verdicts[key] then
    local proved, report = catena.command("planner.redeem", self.tickets[key])
    if not proved then
      local nothing = Obligations.restrict(restrictions, { claim = "none", compromise = self.compromise })
      proved = catena.verify(stage.protocol, self.options, nothing)
    end
    self.met_bound = self.met_bound or report.bounded ~= nil
    self.verdicts[key] = { proved = proved, report = report }
  end
  local known = self.verdicts[key]
  local outcome = { fact = known.proved, lost = {}, count = 0, canonical = {} }
  if accept_bounded and known.report.bounded then
    known.both = known.both or catena.join(known.proved, known.report.bounded)
    outcome.fact = known.both
  end
  for index, result in ipairs(known.report.results) do
    local word = stage.asks[index]
    outcome.canonical[word] = result.word
    if result.status ~= "proved" and not (accept_bounded and result.status == "bounded" and not result.trace) then
      outcome.lost[word] = loss_of(result, restrictions)
      outcome.count = outcome.count + 1
    end
  end
  return outcome
end

---@param first userdata|userdata[]
---@param second userdata|userdata[]
---@param key any
---@return boolean holds
function Obligations:pose_independence(first, second, key)
  if not self.independences[key] then
    local ticket, loss = Obligations.apply(catena.command, "planner.pose-independence", first, second)
    self.independences[key] = { ticket = ticket, loss = loss }
  end
  return self.independences[key].ticket ~= nil
end

---@param key any of an independence that has been posed
---@return userdata? fact
---@return Loss?
function Obligations:independence(key)
  local known = self.independences[key]
  known.fact = known.fact or known.ticket and catena.command("planner.redeem", known.ticket)
  return known.fact, known.loss
end

return Obligations
