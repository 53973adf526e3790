-- The validity rules of the Noise specification, sections 7.3 and 9.3.
local pattern = require("catena.noise.pattern")
local OTHER, refuse, share = pattern.OTHER, pattern.refuse, pattern.share

local KEYS = { e = "ephemeral", s = "static" }

---@class NoiseProgress
---@field party table<Arrow, string> what to call each party
---@field sent table<Arrow, table<string, boolean>> the public keys that each has sent
---@field done table<string, boolean> the DH tokens and psk

---@param progress NoiseProgress
---@param message NoiseMessage
---@param what string is being encrypted
local function check_encryption(progress, message, what)
  local arrow, party = message.arrow, progress.party[message.arrow]
  for _, remote in ipairs({ "e", "s" }) do
    local static, ephemeral = "s" .. remote, "e" .. remote
    if arrow == "<-" then
      static, ephemeral = static:reverse(), ephemeral:reverse()
    end
    if progress.done[static] and not progress.done[ephemeral] then
      refuse(message.line, "after `%s`, the %s needs `%s` to send %s (section 7.3, rule 4)",
        static, party, ephemeral, what)
    end
  end
  if progress.done.psk and not progress.sent[arrow].e then
    refuse(message.line, "after `psk`, the %s needs its own `e` to send %s (section 9.3)", party, what)
  end
end

---@param progress NoiseProgress
---@param message NoiseMessage
---@param token string
local function check_key(progress, message, token)
  if progress.sent[message.arrow][token] then
    refuse(message.line, "the %s sends `%s` twice (section 7.3, rule 2)", progress.party[message.arrow], token)
  elseif token == "s" then
    check_encryption(progress, message, "its static key")
  end
  progress.sent[message.arrow][token] = true
end

---@param progress NoiseProgress
---@param message NoiseMessage
---@param token string
local function check_exchange(progress, message, token)
  for _, arrow in ipairs({ "->", "<-" }) do
    if not progress.sent[arrow][share(token, arrow)] then
      refuse(message.line, "`%s` needs the %s's %s key, which has not been sent (section 7.3, rule 1)",
        token, progress.party[arrow], KEYS[share(token, arrow)])
    end
  end
  if progress.done[token] then
    refuse(message.line, "`%s` is performed twice (section 7.3, rule 3)", token)
  end
  progress.done[token] = true
end

--- Raises a refusal at the first rule that is broken.
---@param parsed NoisePattern
return function(parsed)
  local progress = {
    party = { [parsed.initiator] = "initiator", [OTHER[parsed.initiator]] = "responder" },
    sent = { ["->"] = {}, ["<-"] = {} },
    done = {},
  }
  for _, message in ipairs(parsed.before) do
    for _, token in ipairs(message.tokens) do
      check_key(progress, message, token)
    end
  end
  for _, message in ipairs(parsed.messages) do
    for _, token in ipairs(message.tokens) do
      if KEYS[token] then
        check_key(progress, message, token)
      elseif token == "psk" then
        progress.done.psk = true
      else
        check_exchange(progress, message, token)
      end
    end
    check_encryption(progress, message, message.transport and "a transport payload" or "a payload")
  end
end
