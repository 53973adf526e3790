-- Sets up the Lua state, and returns the functions through which Catena enters it. The sandbox is
-- in place before this runs, so no Lua code ever holds anything that scripts may not have.
local primitives = ...
local load, error, pcall, tostring, type = load, error, pcall, tostring, type
local pack, unpack = table.pack, table.unpack

--- Compiles a file, which is looked for from the running script. Only text is accepted.
---@param path string
---@param environment? table
---@return function? chunk
---@return string? message
---@return boolean? found
local function compile(path, environment)
  local found, code, resolved = primitives.read(path)
  if not found then
    return nil, code, false
  end
  local chunk, message = load((code:gsub("^#", "--")), "@" .. resolved, "t", environment or _G)
  return chunk, message, true
end

--- The library comes first, so that a stray file cannot stand in for it.
---@param name string
---@return function|string
local function search(name)
  local path = name:gsub("%.", "/") .. ".lua"
  local chunk, message, found = compile(name:find("^catena%.") and "catena:lua/" .. path or path)
  if found and not chunk then
    error(message, 0)
  end
  return chunk or message
end

table.insert(package.searchers, 2, search)
package.loaded.catena = assert(compile("catena:lua/catena/init.lua"))(primitives)
_G.catena = package.loaded.catena
for _, name in ipairs({ "catena.boot", "catena.init", "catena.sandbox" }) do
  package.loaded[name] = package.loaded.catena -- so that `require` never runs them again
end

---@param ... any
function _G.print(...)
  local parts = table.pack(...)
  for index = 1, parts.n do
    parts[index] = tostring(parts[index])
  end
  primitives.write(table.concat(parts, "\t") .. "\n")
end

---@param path string
---@param _? string the mode, which is always text
---@param environment? table
function _G.loadfile(path, _, environment)
  local chunk, message = compile(path, environment)
  return chunk, message
end

---@param path string
function _G.dofile(path)
  return assert(loadfile(path))()
end

---@param succeeded boolean
---@param value any
---@return any result
---@return string? message
local function outcome(succeeded, value)
  if succeeded then
    return value
  end
  local shown, message = pcall(tostring, value)
  return nil, shown and message or "the script failed"
end

-- How many entries are shown of tables that have been shown already. Sharing multiplies them.
local REPEATS_SHOWN = 10000

---@param value any
---@param depth integer
---@param shown {sizes: table<table, integer>, repeats: integer}
---@return string
local function describe(value, depth, shown)
  if type(value) ~= "table" or getmetatable(value) or depth == 0 then
    return tostring(value)
  elseif shown.sizes[value] then
    shown.repeats = shown.repeats + shown.sizes[value]
    if shown.repeats > REPEATS_SHOWN then
      return tostring(value)
    end
  end
  local items, named, size = {}, {}, 0
  for _ in pairs(value) do
    size = size + 1
  end
  shown.sizes[value] = size
  local length = 0
  while value[length + 1] ~= nil do
    length = length + 1
  end
  for key, item in pairs(value) do
    if math.type(key) == "integer" and key >= 1 and key <= length then
      items[key] = describe(item, depth - 1, shown)
    else
      named[#named + 1] = tostring(key) .. " = " .. describe(item, depth - 1, shown)
    end
  end
  table.sort(named)
  return "{" .. table.concat(table.move(named, 1, #named, #items + 1, items), ", ") .. "}"
end

---@param code string
local function evaluate(code)
  local chunk, message = load("return " .. code, "=lua", "t")
  if not chunk then
    chunk, message = load(code, "=lua", "t")
  end
  local results = pack((chunk or error(message, 0))())
  -- A command has already shown its fact, and the report that comes with it is long.
  local shown = getmetatable(results[1]) == "catena.fact" and 1 or results.n
  for index = 1, shown do
    if results[index] ~= nil or index < shown then
      print("  = " .. describe(results[index], 3, { sizes = {}, repeats = 0 }))
    end
  end
end

local entries = {}

---@param path? string nil for code typed at the prompt
---@param code string
---@param arguments string[]
function entries.run(path, code, arguments)
  if not path then
    return outcome(pcall(evaluate, code))
  end
  local chunk, message = load((code:gsub("^#", "--")), "@" .. path, "t")
  if not chunk then
    return nil, message
  end
  local outer = _G.arg
  arguments[0] = path
  _G.arg = arguments
  local succeeded, failure = pcall(chunk, unpack(arguments))
  _G.arg = outer
  return outcome(succeeded, not succeeded and failure or nil)
end

---@param module string
---@param argument any
function entries.call(module, argument)
  return outcome(pcall(function()
    return require(module)(argument)
  end))
end

return entries
