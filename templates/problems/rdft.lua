-- The unscaled transform of real samples, with one axis of the frequencies cut from h to h // 2 + 1.
-- That is the last axis of an array, unless `first` is set; otherwise it is the first one longer than 1.
--
-- Each stored frequency stands for its mirror image too. So the adjoint, which unfolds whatever a rule
-- has folded, is the unscaled inverse; it ignores the imaginary parts at DC and Nyquist.
local F = require("formula")
local half = require("lib.half")

---@class RealProblem: Problem
---@field first boolean?

local known = {}

---@param shape integer|integer[]|Matrix
---@param first boolean?
---@return Formula
return function(shape, first)
    local problem = known[shape]
    if not problem then
        local outputs = math.type(shape) and shape // 2 + 1 or half.points(shape, first)
        first = first and type(shape) == "table" and #shape > 1
        problem = F.problem({
            kind = "rdft",
            shape = shape,
            outputs = outputs,
            from = "real",
            to = "complex",
            first = first,
        })
    end
    if math.type(shape) then
        known[shape] = problem
    end
    return F.solve(problem)
end
