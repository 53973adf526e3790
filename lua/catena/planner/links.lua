-- Closes a goal that has an open link: passes it by each route in turn, and plans the premises.

---@param goal {source: string, target: string, options: table}
return function(goal)
  ---@param name string
  ---@param options table
  ---@return function
  local function route(name, options)
    return function()
      for _ = 1, catena.command(name, goal.source, goal.target, options) do
        catena.auto(goal.options)
      end
    end
  end
  catena.quietly(catena.orelse(
    route("session-pass", { by = "6" }),
    route("session-pass", { by = "6'" }),
    route("secret-pass", {}),
    route("reveal-pass", {})
  ))
end
