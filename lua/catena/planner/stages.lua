-- A member of the goal, taken apart into its components, with the claims to ask of each.

---@class Stage
---@field name string
---@field protocol userdata
---@field prefix userdata the composite that ends with this stage
---@field source? table the identifier that it is passed, named where that first occurs
---@field parameter? table its own name for that
---@field inputs table[] its other restrictions, but for leaks
---@field asks string[] the claims for the backend
---@field asked table<string, integer> their positions
---@field agreements string[] those of them that Theorem 7 needs about its parameter
---@field synchronises string[] those that give Isynch at the end of its roles
---@field secret_input? string[] those that keep its parameter secret from the start
---@field about_source? table<string, string[]> by kind, those about its source, in the stage that has it first

local stages = {}

local COMPARING = { Synch = true, Isynch = true, Niagree = true, Nisynch = true }
local PARTS = {
  Secret = { "Secret" },
  SKR = { "Secret" },
  SessionUnique = { "SessionUnique" },
  DataAgree = { "DataAgree" },
  WSession = { "Secret", "SessionUnique" },
  Session = { "Secret", "SessionUnique", "DataAgree" },
}

---@param stage Stage
---@param word string
---@return string word
local function ask(stage, word)
  if not stage.asked[word] then
    stage.asks[#stage.asks + 1] = word
    stage.asked[word] = #stage.asks
  end
  return word
end

--- Asks for a claim in every role, and returns the words.
---@param stage Stage
---@param place string
---@param claim string
---@return string[]
local function ask_everywhere(stage, place, claim)
  local words = {}
  for index, role in ipairs(stage.roles) do
    words[index] = ask(stage, ("%s.%s@%s:%s"):format(stage.name, role, place, claim))
  end
  return words
end

---@param into string[]
---@param words string[]
local function append(into, words)
  table.move(words, 1, #words, #into + 1, into)
end

--- A stage's own Synch, with the agreement that Theorem 7 needs beside it.
---@param stage Stage
---@param where string as `Q.i@end`
---@return string[]
local function ask_synch(stage, where)
  local agreement = ask(stage, ("%s:DataAgree(%s)"):format(where, stage.parameter.identifier))
  stage.agreements[#stage.agreements + 1] = agreement
  return { ask(stage, where .. ":Synch"), agreement }
end

--- What the links into and out of each stage may need, whichever route they take.
---@param list Stage[]
local function ask_helpers(list)
  local last_use = {}
  for index = 2, #list do
    last_use[list[index].source.word] = index
  end
  for index, stage in ipairs(list) do
    stage.synchronises = {}
    for _, role in ipairs(index < #list and stage.roles or {}) do
      local where = ("%s.%s@end"):format(stage.name, role)
      append(stage.synchronises, index == 1 and { ask(stage, where .. ":Isynch") } or ask_synch(stage, where))
    end
    if index > 1 then
      local origin = list.by_name[stage.source.protocol]
      stage.secret_input = ask_everywhere(stage, "start", ("Secret(%s)"):format(stage.parameter.identifier))
      stage.about_source = {}
      for _, kind in ipairs(PARTS.Session) do
        stage.about_source[kind] = ask_everywhere(origin, "end", ("%s(%s)"):format(kind, stage.source.identifier))
        -- A stage that hands its input on may make it unique, or agreed.
        if last_use[stage.source.word] > index and kind ~= "Secret" then
          ask_everywhere(stage, "end", ("%s(%s)"):format(kind, stage.parameter.identifier))
        end
      end
    end
  end
end

--- Returns nil for a composite whose second part is itself one.
---@param member userdata
---@return Stage[]?
function stages.of(member)
  local list = { by_name = {} }
  local backward = {}
  local prefix = member
  while prefix do
    local second = prefix.second
    if second and second.first then
      return nil
    end
    local protocol = second or prefix
    backward[#backward + 1] = {
      name = protocol.name,
      protocol = protocol,
      roles = protocol.roles,
      prefix = prefix,
      source = prefix.passed,
      parameter = prefix.parameter,
      inputs = {},
      asks = {},
      asked = {},
      agreements = {},
    }
    prefix = prefix.first
  end
  for index = 1, #backward do
    local stage = backward[#backward + 1 - index]
    stage.index = index
    list[index], list.by_name[stage.name] = stage, stage
  end
  ask_helpers(list)
  return list
end

--- Asks for whatever would give a claim, and returns those words.
---@param list Stage[]
---@param claim table
---@return string[]
function stages.want(list, claim)
  local words = {}
  for _, origin in ipairs(claim.origins) do
    local stage = list.by_name[origin.protocol]
    local where = ("%s.%s@%d"):format(origin.protocol, origin.role, origin.place)
    if COMPARING[origin.claim] and stage.index > 1 then
      append(words, ask_synch(stage, where))
    elseif #list > 1 and #(PARTS[origin.claim] or {}) > 1 then
      -- Each part may come from another stage or route.
      for _, kind in ipairs(PARTS[origin.claim]) do
        words[#words + 1] = ask(stage, ("%s:%s(%s)"):format(where, kind, origin.argument))
      end
    else
      words[#words + 1] = ask(stage, origin.word)
    end
  end
  return words
end

return stages
