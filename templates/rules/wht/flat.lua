-- In natural order, the transform of an array is that of its points in one row.
local wht = require("problems.wht")

local rule = {}

---@param problem WalshProblem
---@return boolean, string
function rule.applies(problem)
    return problem.length == nil and problem.order == nil, "it needs an array, and the natural order"
end

---@param problem WalshProblem
---@return Formula
function rule.formula(problem)
    return wht(problem.points, problem)
end

return rule
