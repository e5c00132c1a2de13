-- The unscaled Hartley transform H(k) = Σ x(n) cas(2π kᵀN⁻¹n), left to the planner.
-- A `separable` one is the product of the transforms along the axes of an array.
local F = require("formula")

---@class HartleyProblem: Problem
---@field separable boolean?

---@param shape integer|integer[]|Matrix
---@param separable boolean?
---@return Formula
return function(shape, separable)
    local problem = { kind = "dht", shape = shape, from = "real", to = "real" }
    problem.separable = separable and type(shape) == "table" and #shape > 1
    return F.solve(F.problem(problem))
end
