-- The `catena` module: every command of the prompt is a function of it.
local primitives = ...

local catena = { version = primitives.version }

---@class Refusal
---@field message string
---@field conditions? {name: string, statement: string, met: boolean, fault?: string}[]
---@field failed? table[] the conditions that are not met
---@field results? table[] the backend's verdicts, with their traces
local Refusal = {}

---@return string
function Refusal:__tostring()
  return (self.where or "") .. self.message
end

---@param message string
---@param details? table
local function refuse(message, details)
  local refusal = details or {}
  refusal.message, refusal.where = message:gsub("[\1-\6]", ""), primitives.caller()
  if refusal.conditions then
    refusal.failed = {}
    for _, condition in ipairs(refusal.conditions) do
      refusal.failed[#refusal.failed + 1] = not condition.met and condition or nil
    end
  end
  error(setmetatable(refusal, Refusal))
end

--- A list becomes one word, with commas.
---@param value any
---@return string
local function word(value)
  if type(value) == "string" or type(value) == "number" then
    return tostring(value)
  elseif type(value) ~= "table" then
    return primitives.word(value) or refuse(("a command cannot take a %s value"):format(type(value)))
  elseif value.word then
    return word(value.word)
  end
  local words = {}
  for index, item in ipairs(value) do
    words[index] = word(item)
  end
  return table.concat(words, ",")
end

---@param value any
---@return boolean
local function is_options(value)
  return type(value) == "table" and #value == 0 and not value.word
end

--- `{max_runs = 3, input = {"a", "b"}, partial = true}` is `--max-runs=3 --input=a …`.
---@param words string[]
---@param options table
local function add_options(words, options)
  local names = {}
  for name in pairs(options) do
    names[#names + 1] = name
  end
  table.sort(names)
  for _, name in ipairs(names) do
    local flag, value = "--" .. name:gsub("_", "-"), options[name]
    for _, item in ipairs(type(value) == "table" and not value.word and value or { value }) do
      words[#words + 1] = item == true and flag or item and flag .. "=" .. word(item) or nil
    end
  end
end

-- The reports that come second from a command. They are passed over as arguments, so that
-- `catena.why(catena.chain(fact))` works.
local reports = setmetatable({}, { __mode = "k" })

---@param succeeded boolean
---@param first any
---@param second any
---@return any, any
local function unwrap(succeeded, first, second)
  if not succeeded then
    refuse(first, second)
  elseif second == nil then
    return first
  end
  reports[second] = true
  return first, second
end

--- Runs a command by its name at the prompt.
---@param name string
---@param ... any strings, numbers, facts, protocols, claims, lists of these, or a table of options
---@return any, any
function catena.command(name, ...)
  local words, arguments = {}, table.pack(...)
  for index = 1, arguments.n do
    local argument = arguments[index]
    if not is_options(argument) then
      words[#words + 1] = word(argument)
    elseif not reports[argument] then
      add_options(words, argument)
    end
  end
  return unwrap(primitives.call(name, table.unpack(words)))
end

--- Like pcall, but if the body fails, the store and the goals go back to what they were.
---@param body function
---@param ... any
---@return boolean succeeded
---@return any ...
function catena.attempt(body, ...)
  return primitives.bracket(false, body, ...)
end

---@param succeeded boolean
---@param ... any
---@return any ...
local function rethrow(succeeded, ...)
  if not succeeded then
    error((...), 0)
  end
  return ...
end

--- Runs the body without output, as one step.
---@param body function
---@param ... any
---@return any ...
function catena.quietly(body, ...)
  return rethrow(primitives.bracket(true, body, ...))
end

--- Whether an error came from a command, and not from a mistake in the script.
---@param value any
---@return boolean
function catena.is_refusal(value)
  return getmetatable(value) == Refusal
end

--- Raises a refusal, which `try` and `orelse` recover from.
---@param message string
function catena.refuse(message)
  refuse(message)
end

--- A path as the script's caller would mean it, for a name that is made from an argument.
---@param path string
---@return string
function catena.caller_path(path)
  return (catena.command("script.caller-path", path))
end

--- The model of a Noise handshake pattern.
---@param pattern string its text or its name
---@return NoiseHandshake
function catena.noise(pattern)
  return require("catena.noise").new(pattern)
end

for _, metatable in ipairs({ primitives.fact_metatable, primitives.protocol_metatable }) do
  ---@param handle userdata
  ---@param field string
  function metatable.__index(handle, field)
    return (catena.command("inspect", handle, field))
  end

  ---@param handle userdata
  function metatable.__tostring(handle)
    return handle.text
  end

  function metatable.__newindex()
    error("facts and protocols cannot be changed", 2)
  end
end

return setmetatable(catena, {
  ---@param name string
  __index = function(_, name)
    if require("catena.tacticals")[name] then
      return require("catena.tacticals")[name]
    end
    ---@param ... any
    return function(...)
      return catena.command((name:gsub("_", "-")), ...)
    end
  end,
})
