-- Deriving a chain, link by link. A route may need a leak in the stages before its link, so the
-- question is always: what holds for the first k stages under these leaks?
local Obligations = require("catena.planner.obligations")

--- In order of preference: the narrower the input, the more the second part can prove.
local ROUTES = {
  { name = "Theorem 6", pass = "session_pass", input = "session", leak = "partner-knows" },
  { name = "Theorem 6′", pass = "session_pass", input = "trusted-session" },
  { name = "Theorem 4", pass = "secret_pass", input = "secret", narrows = true },
  { name = "Theorem 3", pass = "reveal_pass", input = "adversary", leak = "reveal", narrows = true },
}

--- The sets of leaks can grow exponentially. Past this many for a stage, its first route that
--- applies is taken, and no other is compared with it.
local PATIENCE = 27

---@class Chain
---@field stages Stage[]
---@field obligations Obligations
---@field accept_bounded boolean
---@field pose_sequel fun() poses the obligations that follow this chain's
local Chain = {}
Chain.__index = Chain

---@param stages Stage[]
---@param obligations Obligations
---@param accept_bounded boolean
---@return Chain
function Chain.new(stages, obligations, accept_bounded)
  local chain = { stages = stages, obligations = obligations, accept_bounded = accept_bounded, known = {}, visits = {} }
  return setmetatable(chain, Chain)
end

--- Leaks map an identifier's word to `{kind, port}`.
---@param leaks table
---@param keep fun(index: integer): boolean
---@return table leaks
---@return table[] restrictions
---@return string key
function Chain:leaks_where(leaks, keep)
  local kept, restrictions, words = {}, {}, {}
  for word, leak in pairs(leaks) do
    if keep(self.stages.by_name[leak.port.protocol].index) then
      kept[word], words[#words + 1] = leak, word
    end
  end
  table.sort(words)
  for index, word in ipairs(words) do
    restrictions[index] = { kind = kept[word].kind, ports = { kept[word].port } }
    words[index] = word .. "=" .. kept[word].kind
  end
  return kept, restrictions, table.concat(words, " ")
end

--- The leaks in the stages before a link, with the one that the route needs.
---@param index integer
---@param leaks table
---@param route table
---@return table leaks
---@return boolean adds_leak
function Chain:leaks_before(index, leaks, route)
  local source = self.stages[index].source
  local earlier = self:leaks_where(leaks, function(at)
    return at < index
  end)
  local had = earlier[source.word]
  local adds_leak = route.leak and not (had and (had.kind == "reveal" or had.kind == route.leak))
  earlier[source.word] = adds_leak and { kind = route.leak, port = source } or had
  return earlier, adds_leak
end

---@param index integer
---@param leaks table
---@param route? table none for the first stage
---@return table[]
function Chain:restrictions(index, leaks, route)
  local stage = self.stages[index]
  local _, restrictions = self:leaks_where(leaks, function(at)
    return at == index
  end)
  table.move(stage.inputs, 1, #stage.inputs, #restrictions + 1, restrictions)
  restrictions[#restrictions + 1] = route and { kind = route.input, ports = { stage.parameter } } or nil
  return restrictions
end

--- The claims without which a route is given up before the earlier stages are looked at.
---@param stage Stage
---@param route? table
---@return string[]
local function vital_claims(stage, route)
  return route and route.input ~= "adversary" and stage.secret_input or {}
end

---@param index integer
---@return boolean holds
function Chain:pose_independence(index)
  local stage = self.stages[index]
  return self.obligations:pose_independence(self.stages[index - 1].prefix, stage.protocol, stage.name)
end

--- Poses a stage's obligation, and those that `take_route` then comes to if the vital claims hold.
---@param index integer
---@param leaks table
---@param route? table
---@return boolean posed
function Chain:pose(index, leaks, route)
  local stage, restrictions = self.stages[index], self:restrictions(index, leaks, route)
  local posed = self.obligations:pose(stage, restrictions, vital_claims(stage, route), self.accept_bounded)
  if posed and route then
    self:pose_prefix(index - 1, (self:leaks_before(index, leaks, route)))
  end
  return posed
end

--- Poses the obligations that `prefix` starts with.
---@param index integer
---@param leaks table
function Chain:pose_prefix(index, leaks)
  if index == 1 then
    self:pose(index, leaks)
  elseif self:pose_independence(index) then
    self:pose(index, leaks, ROUTES[1])
  end
end

---@param index integer
---@param leaks table
---@param route? table
---@return Outcome
function Chain:component(index, leaks, route)
  if self:pose(index, leaks, route) then
    self.pose_sequel()
    self.obligations:decide()
  end
  return self.obligations:outcome(self.stages[index], self:restrictions(index, leaks, route), self.accept_bounded)
end

---@param lost table<string, Loss>
---@param words? string[]
---@return Loss?
local function first_loss(lost, words)
  for _, word in ipairs(words or {}) do
    if lost[word] then
      return lost[word]
    end
  end
end

--- The loss in the earlier stages that explains why a condition is unmet.
---@param index integer
---@param left Outcome
---@param conditions table[]
---@return Loss?
function Chain:blame(index, left, conditions)
  local about = self.stages[index].about_source
  local synchronises = self.stages[index - 1].synchronises
  local needs = {
    ["secret-c"] = { about.Secret },
    ["session-c"] = { about.Secret, about.SessionUnique, about.DataAgree },
    ["isynch-end"] = { synchronises },
    ["7-isynch"] = { synchronises },
    ["7-agree-c"] = { about.DataAgree },
    ["7-unique"] = { about.SessionUnique },
  }
  for _, condition in ipairs(conditions) do
    for _, words in ipairs(not condition.met and needs[condition.name] or {}) do
      if first_loss(left.lost, words) then
        return first_loss(left.lost, words)
      end
    end
  end
end

---@param reason string
---@param behind? Loss
---@return Loss
local function because(reason, behind)
  local root = behind and (behind.root or behind)
  return { reason = reason, root = root, cause = root and root.cause }
end

--- Applies `chain`, and works out what the composite lacks.
---@param index integer
---@param linked userdata
---@param left Outcome
---@param right Outcome
---@return Outcome
function Chain:compose(index, linked, left, right)
  local stage = self.stages[index]
  local fact, report = Obligations.apply(catena.chain, linked, stage.source, stage.parameter, { partial = true })
  if not fact then
    return { failure = because(("%s cannot be chained on:\n%s"):format(stage.name, report.reason)) }
  end
  local outcome = { fact = fact, lost = {}, count = 0 }
  local behind = {}
  for _, claim in ipairs(report.left_behind) do
    behind[claim.word] = true
  end
  local unsynchronised = next(behind)
    and because(
      ("Theorem 7 does not apply to %s:\n%s"):format(stage.name, Obligations.faults(report.conditions)),
      self:blame(index, left, report.conditions) or first_loss(right.lost, stage.agreements)
    )
  for word, loss in pairs(left.lost) do
    outcome.lost[word], outcome.count = loss, outcome.count + 1
  end
  for _, word in ipairs(stage.asks) do
    outcome.lost[word] = right.lost[word] or behind[right.canonical[word]] and unsynchronised or nil
    outcome.count = outcome.count + (outcome.lost[word] and 1 or 0)
  end
  return outcome
end

---@param index integer
---@param leaks table
---@param route table
---@param independence userdata
---@return Outcome
function Chain:take_route(index, leaks, route, independence)
  local stage = self.stages[index]
  local title = ("%s does not pass %s to %s"):format(route.name, stage.source.word, stage.parameter.word)
  local right = self:component(index, leaks, route)
  local exposed = first_loss(right.lost, vital_claims(stage, route))
  if exposed then
    return { failure = because(title, exposed) }
  end
  local earlier, adds_leak = self:leaks_before(index, leaks, route)
  local left = self:prefix(index - 1, earlier)
  if not left.fact then
    return left
  end
  local linked, refusal =
    Obligations.apply(catena[route.pass], independence, left.fact, right.fact, stage.source, stage.parameter)
  if not linked then
    return { failure = because(title .. ":\n" .. refusal.reason, self:blame(index, left, refusal.failed)) }
  end
  if route.narrows or adds_leak then
    local had = leaks[stage.source.word]
    linked = catena.narrow(linked, {
      link = route.narrows and ("%s:%s=IO!"):format(stage.source.word, stage.parameter.word),
      leak = adds_leak and ("%s=%s"):format(stage.source.word, had and had.kind or "none"),
    })
  end
  return self:compose(index, linked, left, right)
end

--- Keeps the earlier route's facts and reasons, and adds what only the later one gives.
---@param best Outcome
---@param other Outcome
---@return Outcome
local function combine(best, other)
  local lost, count = {}, 0
  for word, loss in pairs(best.lost) do
    if other.lost[word] then
      lost[word], count = loss, count + 1
    end
  end
  if count == best.count then
    return best
  end
  local fact = count == other.count and other.fact or catena.join(best.fact, other.fact)
  return { fact = fact, lost = lost, count = count }
end

--- Theorem 3 gives up the secrecy of what it passes. If it was the only route left, the reason for
--- what that costs is the reason why the others were refused.
---@param outcome Outcome
---@param refused Loss
---@param stage Stage
local function note_detour(outcome, refused, stage)
  local root = refused.root or refused
  local reason = ("%s can be passed to %s only as a public value, by Theorem 3, and then this fails"):format(
    stage.source.word,
    stage.parameter.word
  )
  for word, loss in pairs(outcome.lost) do
    if loss.under and (loss.under.adversary or loss.under.reveal) and loss.reason ~= root.reason then
      outcome.lost[word] = { reason = reason, root = root, cause = root.cause or loss.cause }
    end
  end
end

---@param index integer
---@param leaks table
---@return Outcome
function Chain:link(index, leaks)
  local stage = self.stages[index]
  local before = self.stages[index - 1].prefix
  self:pose_independence(index)
  local independence, clash = self.obligations:independence(stage.name)
  if not independence then
    local reason = ("%s is not independent of %s:\n%s"):format(stage.name, tostring(before), clash.reason)
    return { failure = because(reason) }
  end
  local best, refused
  self.visits[index] = (self.visits[index] or 0) + 1
  for _, route in ipairs(ROUTES) do
    local outcome = self:take_route(index, leaks, route, independence)
    if outcome.fact and not best and route.leak == "reveal" then
      note_detour(outcome, refused, stage)
    end
    best = outcome.fact and (best and combine(best, outcome) or outcome) or best
    refused = outcome.failure or refused
    if best and (best.count == 0 or self.visits[index] > PATIENCE) then
      break
    end
  end
  return best or { failure = refused }
end

---@param index integer
---@param leaks table
---@return Outcome
function Chain:prefix(index, leaks)
  local key = index .. " " .. select(3, self:leaks_where(leaks, function()
    return true
  end))
  self.known[key] = self.known[key] or index == 1 and self:component(1, leaks) or self:link(index, leaks)
  return self.known[key]
end

return Chain
