-- The generalized transform of n points, or the `modified` one, left to the planner.
local F = require("formula")
local binary = require("lib.binary")

---@class GeneralizedForm
---@field r integer only the first 2^r blocks of each stage have twiddles
---@field modified boolean?

---@class GeneralizedProblem: Problem, GeneralizedForm

---@param n integer
---@param form GeneralizedForm
---@return Formula
return function(n, form)
    local r = math.min(form.r, math.max(binary.log(n) - 1, 0))
    return F.solve(F.problem({
        kind = "gt", shape = n, from = "complex", to = "complex", r = r, modified = form.modified,
    }))
end
