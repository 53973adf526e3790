-- Writes out the pattern that a name such as IK, X1K1 or XXfallback+psk0 stands for, by the
-- derivation rules of the Noise specification (section 18.3) and its modifiers (9.4 and 10.2).
local pattern = require("catena.noise.pattern")

---@class NoiseDerivation
---@field one_way boolean
---@field letter table<Arrow, string> N, K, X or I
---@field deferred table<string, boolean> by the token that authenticates
---@field has table<string, boolean> the DH tokens so far, and the keys as in "->e"

---@param name string
---@param reason string
local function refuse(name, reason)
  catena.refuse(("%s names no Noise pattern: %s"):format(pattern.quote(name), reason))
end

--- The tokens that the rules allow now, in their order of preference.
---@param state NoiseDerivation
---@param arrow Arrow
---@param is_first boolean
---@return {[1]: string, [2]: boolean?}[]
local function rules(state, arrow, is_first)
  local has, letter = state.has, state.letter[arrow]
  return {
    { "e", true },
    { "ee", has["->e"] and has["<-e"] },
    { "se", has["->s"] and has["<-e"] },
    { "es", has["->e"] and has["<-s"] },
    { "ss", has["->s"] and has.es and is_first and not state.deferred.se },
    { "s", letter == "I" or letter == "X" and (state.one_way or not is_first) },
  }
end

---@param state NoiseDerivation
---@param arrow Arrow
---@param is_first boolean
---@return string[]
local function next_tokens(state, arrow, is_first)
  local tokens, skipped = {}, {}
  repeat
    local count = #tokens
    for _, rule in ipairs(rules(state, arrow, is_first)) do
      local token = rule[1]
      local mark = #token == 1 and arrow .. token or token
      if rule[2] and state.deferred[token] then
        skipped[token] = true
      elseif rule[2] and not state.has[mark] then
        tokens[count + 1], state.has[mark] = token, true
        break
      end
    end
  until #tokens == count
  for token in pairs(skipped) do
    state.deferred[token] = false
  end
  return tokens
end

---@param base string
---@return table[]? before
---@return table[]? messages
local function derive(base)
  local one_way = #base == 1
  local first, late_first, second, late_second = (one_way and base .. "K" or base):match("^([NKXI])(1?)([NKX])(1?)$")
  if not first or base == "I" or base:find("N1") then
    return nil
  end
  local state = {
    one_way = one_way,
    letter = { ["->"] = first, ["<-"] = second },
    deferred = { se = late_first == "1", es = late_second == "1" },
    has = {},
  }
  local before, messages, arrow = {}, {}, "->"
  for _, party in ipairs({ "->", "<-" }) do
    if state.letter[party] == "K" then
      before[#before + 1], state.has[party .. "s"] = { arrow = party, tokens = { "s" } }, true
    end
  end
  repeat
    local tokens = next_tokens(state, arrow, #messages == 0)
    messages[#messages + 1] = #tokens > 0 and { arrow = arrow, tokens = tokens } or nil
    arrow = pattern.OTHER[arrow]
  until #tokens == 0 or one_way
  return before, messages
end

--- Alice's first message joins her pre-message, and Bob's comes first, since he now initiates.
---@param name string
---@param before table[]
---@param messages table[]
---@return table[] before
local function fall_back(name, before, messages)
  local first, result = table.remove(messages, 1), {}
  local tokens = table.concat(first.tokens, ", ")
  if first.arrow ~= "->" or tokens ~= "e" and tokens ~= "e, s" then
    refuse(name, "fallback needs a first message of `e` or `e, s`")
  end
  for _, message in ipairs(before) do
    if message.arrow == first.arrow then
      table.insert(first.tokens, "s")
    else
      result[1] = message
    end
  end
  table.insert(result, first)
  return result
end

---@param name string
---@param messages table[]
---@param modifier string
local function add_psk(name, messages, modifier)
  local place = tonumber(modifier:match("^psk(%d)$"))
  if not place then
    refuse(name, pattern.quote(modifier) .. " is not a modifier, as psk0, psk1 and fallback are")
  elseif place > #messages then
    refuse(name, ("it has no message %d for %s"):format(place, modifier))
  end
  local tokens = messages[math.max(place, 1)].tokens
  table.insert(tokens, place == 0 and 1 or #tokens + 1, "psk")
end

--- A whole protocol name will do, since the choice of algorithms makes no difference to the model.
---@param name string
---@return string text
return function(name)
  name = name:match("^Noise_([^_]+)") or name
  local base, modifiers = name:match("^([%u%d]*)(.*)$")
  local before, messages = derive(base)
  if not before then
    refuse(name, "try one such as N, XX, X1K or IKpsk2, or write the pattern out")
  end
  local seen = {}
  for modifier in (modifiers == "" and "" or modifiers .. "+"):gmatch("([^+]*)%+") do
    if seen[modifier] then
      refuse(name, modifier .. " is given twice")
    elseif modifier == "fallback" then
      before = fall_back(name, before, messages)
    else
      add_psk(name, messages, modifier)
    end
    seen[modifier] = true
  end
  local lines = pattern.preamble(before)
  for _, message in ipairs(messages) do
    lines[#lines + 1] = pattern.show(message)
  end
  return name .. ":\n" .. table.concat(lines, "\n")
end
