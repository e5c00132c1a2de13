-- Rows and columns of a lattice. The columns run along the axis that is cut, so they are real transforms
-- and leave only half of the rows.
---@unasked lattices
local complex = require("rules.dft.hermite")
local rdft = require("problems.rdft")

local rule = {}

---@param problem RealProblem
---@return boolean, string
function rule.applies(problem)
    return problem.lengths == nil, "it needs a lattice that is not rectangular"
end

---@param problem RealProblem
---@return Formula
function rule.formula(problem)
    return complex.starting_with(problem, rdft)
end

return rule
