-- A rectangular array: real transforms along the axis that is cut, then complex ones along the others.
---@unasked arrays
local F = require("formula")
local complex = require("rules.dft.rowcol")
local dft = require("problems.dft")
local rdft = require("problems.rdft")
local half = require("lib.half")

local rule = { applies = complex.applies, worthwhile = complex.worthwhile }

---@param problem RealProblem
---@return Formula
function rule.formula(problem)
    local others, axis, length = half.box(problem.shape, problem.first)
    local stored, count = table.remove(others, axis), problem.points // length
    if count == 1 then
        return rdft(length)
    elseif problem.first then
        return F.compose(F.tensor(stored, dft(others), 1), F.tensor(1, rdft(length), count))
    end
    return F.compose(F.tensor(1, dft(others), stored), F.tensor(count, rdft(length), 1))
end

return rule
