-- What scripts may do besides calling Catena.
local primitives, compile = ...
local load, open, setmetatable, xpcall, rawget = load, io.open, setmetatable, xpcall, rawget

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

if primitives.unsafe then
  return
end

---@param what string
---@return function
local function forbidden(what)
  return function()
    error(what .. " needs --unsafe-lua", 2)
  end
end

--- A crafted binary chunk can read and write any memory.
---@param chunk string|function
---@param name? string
---@param _? string
---@param ... table the environment
function _G.load(chunk, name, _, ...)
  return load(chunk, name, "t", ...)
end

--- Finalisers run where Ctrl-C cannot reach them, and after the store may be gone.
---@param object table
---@param metatable? table
function _G.setmetatable(object, metatable)
  if type(metatable) == "table" and rawget(metatable, "__gc") ~= nil then
    error("__gc needs --unsafe-lua", 2)
  end
  return setmetatable(object, metatable)
end

--- A handler that runs after Ctrl-C could not be stopped, so it does not run.
---@param body function
---@param handler function
---@param ... any
function _G.xpcall(body, handler, ...)
  return xpcall(body, function(failure)
    if primitives.interrupted() then
      return failure
    end
    return handler(failure)
  end, ...)
end

local safe_io = { read = io.read, type = io.type, stdout = io.stdout, stderr = io.stderr, write = io.write }

--- Like every path in a script, this one is relative to the script.
---@param path string
---@param mode? string
function safe_io.open(path, mode)
  if mode ~= nil and mode ~= "r" and mode ~= "rb" then
    error("writing a file needs --unsafe-lua; `save`, `export` and `report` write for you", 2)
  end
  return open(catena.command("locate", path), mode)
end

---@param path string
---@param ... any
function safe_io.lines(path, ...)
  return assert(safe_io.open(path)):lines(...)
end

local safe_os = { clock = os.clock, date = os.date, difftime = os.difftime, time = os.time }
for _, name in ipairs({ "popen", "output", "input", "tmpfile" }) do
  safe_io[name] = forbidden("io." .. name)
end
for _, name in ipairs({ "execute", "exit", "getenv", "remove", "rename", "setlocale", "tmpname" }) do
  safe_os[name] = forbidden("os." .. name)
end

-- The metatable of files would let a script attach a finaliser after all.
getmetatable(io.stdout).__metatable = "file"
_G.io, package.loaded.io = safe_io, safe_io
_G.os, package.loaded.os = safe_os, safe_os
_G.debug, package.loaded.debug = nil, nil
package.searchers = { package.searchers[1], package.searchers[2] }
package.loadlib, package.searchpath, package.cpath, package.path = nil, nil, "", ""
string.dump = nil
