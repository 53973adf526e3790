-- The planner behind `auto` and `catena prove`. It derives each member of the system as a chain of
-- single components, and then puts the members in parallel.
local Obligations = require("catena.planner.obligations")
local Parallel = require("catena.planner.parallel")
local stages = require("catena.planner.stages")

---@class Member
---@field protocol userdata
---@field stages Stage[]
---@field leaks table
---@field restrictions table[]
---@field wanted boolean whether any claim is on it
---@field outcome? Outcome

--- Gives each restriction to the stage that it concerns.
---@param restrictions table[]
---@param owners table<string, Member> by the name of a component
---@return string? obstacle
local function distribute(restrictions, owners)
  for _, restriction in ipairs(restrictions) do
    local port = restriction.ports[1]
    local member = owners[port.protocol]
    if restriction.target then
      return "the planner takes chains, not open links; state this as a `goal`, and use `auto` on that"
    end
    for _, other in ipairs(restriction.ports) do
      if other.protocol ~= port.protocol then
        return "no theorem separates protocols that share the pool of an input"
      end
    end
    table.insert(member.restrictions, restriction)
    if restriction.kind == "reveal" or restriction.kind == "partner-knows" then
      member.leaks[port.word] = { kind = restriction.kind, port = port }
    else
      table.insert(member.stages.by_name[port.protocol].inputs, restriction)
    end
  end
end

---@param problem table
---@return Member[]? members
---@return table<string, Member>|string owners_or_obstacle
local function survey(problem)
  local members, owners = {}, {}
  for index, protocol in ipairs(problem.protocols) do
    members[index] = { protocol = protocol, stages = stages.of(protocol), leaks = {}, restrictions = {} }
    if not members[index].stages then
      return nil, "the planner takes chains that grow at the end: compose P*Q first, and then R"
    end
    for name in pairs(members[index].stages.by_name) do
      owners[name] = members[index]
    end
  end
  local obstacle = distribute(problem.restrictions, owners)
  return not obstacle and members or nil, obstacle or owners
end

---@param want {claim: table, member?: Member, words?: string[]}
---@return Loss
local function loss_of(want)
  if want.claim.claim == "Reachable" then
    return { reason = "Reachable is a question, not a fact; `verify` answers it" }
  end
  local outcome = want.member and want.member.outcome or {}
  local loss = outcome.failure
  for _, word in ipairs(want.words or {}) do
    loss = loss or outcome.lost[word]
  end
  loss = loss or { reason = "no theorem carries this claim from one component to the whole" }
  local reason = loss.root and loss.root ~= loss and loss.reason .. "\nThe root cause: " .. loss.root.reason
  return { reason = reason or loss.reason, cause = loss.cause }
end

--- Takes from the fact the wanted claims that it gives, and returns the others.
---@param fact? userdata
---@param wants table[]
---@return userdata? fact
---@return table[] rest
local function harvest(fact, wants)
  local references, got, rest = {}, {}, {}
  for index, want in ipairs(wants) do
    local claim = want.claim
    references[index] = claim.label and claim.protocol .. "." .. claim.label or claim.word
  end
  -- Asking for each claim in turn goes through the fact each time.
  local all = fact and #wants > 0 and Obligations.apply(catena.subset, fact, references)
  if all then
    return all, rest
  end
  for index, want in ipairs(wants) do
    if fact and catena.holds(fact, want.claim) then
      got[#got + 1] = references[index]
    else
      rest[#rest + 1] = want
    end
  end
  return #got > 0 and catena.subset(fact, got) or #wants == 0 and fact or nil, rest
end

---@param problem {protocols: userdata[], restrictions: table[], compromise?: string, claims: table[], options: table}
---@return table plan its facts, and reasons by the number of the claim
local function plan(problem)
  local result = { failures = {} }
  local members, owners = survey(problem)
  local wants = {}
  for index, claim in ipairs(problem.claims) do
    local member = members and claim.claim ~= "Reachable" and claim.origins[1] and owners[claim.origins[1].protocol]
    wants[index] = { key = tostring(index), claim = claim, member = member or nil }
    if member then
      member.wanted, wants[index].words = true, stages.want(member.stages, claim)
    elseif not members then
      result.failures[tostring(index)] = { reason = owners }
    end
  end
  if not members then
    return result
  end
  members[1].wanted = members[1].wanted or #wants == 0

  -- One bounded premise makes a whole fact bounded, so proofs are tried on their own first.
  local obligations = Obligations.new(problem.options, problem.compromise)
  local parallel = Parallel.new(members, obligations)
  local rest
  result.proved, rest = harvest(parallel:derive(false), wants)
  if #rest > 0 and obligations.met_bound then
    result.bounded, rest = harvest(parallel:derive(true), rest)
  end
  for _, want in ipairs(rest) do
    result.failures[want.key] = loss_of(want)
  end
  return result
end

---@param problem table
---@return table
return function(problem)
  return catena.quietly(plan, problem)
end
