-- Tactics, and the ways to combine them. A tactic is a function that works on the first open goal,
-- and raises a refusal if it cannot. These are fields of `catena`.
local tacticals = {}

--- Registered tactics by name.
---@type table<string, function>
tacticals.registered = {}

---@alias Tactic function|string a function, or a command with its arguments, such as "chain"

---@param ... Tactic
---@return Tactic[]
local function checked(...)
  local tactics = table.pack(...)
  for index = 1, tactics.n do
    local kind = type(tactics[index])
    kind = kind == "string" and not tactics[index]:find("%S") and "empty" or kind
    if kind ~= "function" and kind ~= "string" then
      catena.refuse(('tactic %d is %s; give a function, or a command in quotes such as "chain"'):format(index, kind))
    end
  end
  return tactics
end

---@param tactic Tactic
local function apply(tactic)
  if type(tactic) == "function" then
    return tactic()
  end
  local words = {}
  for word in tactic:gmatch("%S+") do
    words[#words + 1] = word
  end
  return catena.command(table.unpack(words))
end

--- Only refusals are recovered from; a mistake in a script is not hidden.
---@param tactic Tactic
---@return boolean applied
---@return any refusal
local function attempt(tactic)
  local applied, failure = catena.attempt(apply, tactic)
  if not applied and not catena.is_refusal(failure) then
    error(failure, 0)
  end
  return applied, failure
end

--- One after another. If one refuses, the earlier ones are taken back.
---@param ... Tactic
---@return function
function tacticals.seq(...)
  local tactics = checked(...)
  return function()
    local applied, refusal = attempt(function()
      for _, tactic in ipairs(tactics) do
        apply(tactic)
      end
    end)
    if not applied then
      error(refusal, 0)
    end
  end
end

--- The first that applies.
---@param ... Tactic
---@return function
function tacticals.orelse(...)
  local tactics = checked(...)
  return function()
    local messages = {}
    for index, tactic in ipairs(tactics) do
      local applied, refusal = attempt(tactic)
      if applied then
        return
      end
      messages[index] = refusal.message
    end
    catena.refuse("no alternative applies:\n" .. table.concat(messages, "\n"))
  end
end

--- The tactic if it applies, and otherwise nothing.
---@param tactic Tactic
---@return function
function tacticals.try(tactic)
  checked(tactic)
  return function()
    attempt(tactic)
  end
end

---@return string
local function snapshot()
  local lines = {}
  for _, goal in ipairs(catena.quietly(catena.goals)) do
    lines[#lines + 1] = goal.statement
    for _, claim in ipairs(goal.claims) do
      lines[#lines + 1] = claim.word
    end
  end
  return table.concat(lines, "\n")
end

--- Again and again, until it refuses, changes nothing, or no goal is left.
---@param tactic Tactic
---@return function
function tacticals.rep(tactic)
  checked(tactic)
  return function()
    local before
    local after = snapshot()
    while after ~= before and after ~= "" and attempt(tactic) do
      before, after = after, snapshot()
    end
  end
end

--- Adds a command to the prompt. `run` gets the words that follow its name.
---@param spec {name: string, run: Tactic, summary?: string, usage?: string, help?: string, completes?: string[]}
function tacticals.register(spec)
  local run = type(spec) == "table" and spec.run
  if (type(run) ~= "function" and type(run) ~= "string") or type(spec.name) ~= "string" then
    catena.refuse("catena.register needs a `name`, and a tactic as `run`")
  end
  local options = { usage = spec.usage, summary = spec.summary, help = spec.help, completes = spec.completes }
  catena.command("add-command", spec.name, options)
  tacticals.registered[spec.name] = type(run) == "function" and run or tacticals.seq(run)
end

return tacticals
