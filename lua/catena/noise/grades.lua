-- Turns verdicts into the payload grades of the Noise specification, section 7.7.
local grades = {}

--- The setting of grade 1, which no compromise expresses: the intruder forges nothing, and gets all keys afterwards.
grades.PASSIVE = "passive"

-- The setting in which the claim must hold, for each grade from 1 up.
local SOURCE = { "none", "actor" }
local DESTINATION = { grades.PASSIVE, "none", "after-synch", "after", "actor,after" }

---@class NoiseGrade
---@field grade integer the highest that is proved
---@field at_most integer the highest that has no attack
---@field settled boolean whether these are the same
---@field claim string its label
---@field verdicts table<string, string> the statuses, by setting
---@field open string[] the settings that leave it unsettled

---@param ladder string[]
---@param claim string
---@param verdicts table<string, string>
---@return NoiseGrade
local function climb(ladder, claim, verdicts)
  local result = { grade = 0, at_most = 0, claim = claim, verdicts = verdicts, open = {} }
  for grade, setting in ipairs(ladder) do
    if verdicts[setting] == "proved" then
      result.grade, result.at_most, result.open = grade, grade, {}
    elseif verdicts[setting] ~= "attack" then
      result.at_most = grade
      table.insert(result.open, setting)
    end
  end
  result.settled = result.grade == result.at_most
  return result
end

---@param claim string
---@param verdicts table<string, string>
---@return NoiseGrade
function grades.source(claim, verdicts)
  return climb(SOURCE, claim, verdicts)
end

---@param claim string
---@param verdicts table<string, string>
---@return NoiseGrade
function grades.destination(claim, verdicts)
  return climb(DESTINATION, claim, verdicts)
end

--- A claim that no run reaches is proved for nothing, so it earns no grade.
---@param result table of the backend
---@return string
function grades.status(result)
  return result.vacuous and "vacuous" or result.status
end

return grades
