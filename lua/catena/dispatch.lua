-- Runs a registered tactic for the prompt.

---@param words string[] its name and its arguments
---@return any
return function(words)
  return (catena.registered[words[1]](table.unpack(words, 2)))
end
