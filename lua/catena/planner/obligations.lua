-- What the planner asks of the backend and of Theorem 1. Each question is put once.

---@class Loss why a claim is not in a fact
---@field reason string
---@field cause? integer the number of the backend's result, if that is an attack
---@field root? Loss the earlier loss that forced this one
---@field under? table<string, boolean> the kinds of restriction in the failed obligation

---@class Outcome
---@field fact? userdata nil if there is no route at all
---@field failure? Loss why not
---@field lost table<string, Loss> by the word that was asked
---@field count integer of `lost`
---@field canonical? table<string, string> how Catena spells each word that was asked

---@class Obligations
local Obligations = {}
Obligations.__index = Obligations

---@param options table for the backend
---@return Obligations
function Obligations.new(options)
  return setmetatable({ options = options, verdicts = {}, independences = {}, vacuous = {} }, Obligations)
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
  return nil, { reason = Obligations.faults(result.failed), failed = result.failed }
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

--- The backend's verdicts on one component, as a fact with what it lacks.
---@param stage Stage
---@param restrictions table[]
---@param accept_bounded boolean
---@return Outcome
function Obligations:verify(stage, restrictions, accept_bounded)
  local options = Obligations.restrict(restrictions)
  local key = stage.name .. " " .. describe(restrictions)
  if not self.verdicts[key] then
    for name, value in pairs(self.options) do
      options[name] = value
    end
    options.partial, options.claim = true, #stage.asks > 0 and table.concat(stage.asks, ",") or "none"
    local proved, report = catena.verify(stage.protocol, options)
    options.claim, self.met_bound = "none", self.met_bound or report.bounded ~= nil
    self.verdicts[key] = { proved = proved or catena.verify(stage.protocol, options), report = report }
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
    self.vacuous[word] = self.vacuous[word] or result.vacuous and result.reason or nil
    if result.status ~= "proved" and not (accept_bounded and result.status == "bounded" and not result.trace) then
      outcome.lost[word] = loss_of(result, restrictions)
      outcome.count = outcome.count + 1
    end
  end
  return outcome
end

---@param first userdata|userdata[]
---@param second userdata|userdata[]
---@param key string
---@return userdata? fact
---@return Loss?
function Obligations:independence(first, second, key)
  self.independences[key] = self.independences[key] or { Obligations.apply(catena.strong_indep, first, second) }
  return table.unpack(self.independences[key], 1, 2)
end

return Obligations
