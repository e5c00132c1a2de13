-- The unscaled forward transform X(k) = Σ x(n) exp(−2πi kᵀN⁻¹n), left to the planner.
--
-- A `scrambled` one may take its input in any order that keeps x(0) first. That is enough for a
-- convolution, and saves the reordering. A rule that ignores the flag is still right.
local F = require("formula")

---@class Problem
---@field shape integer[][] the periodicity matrix, by rows
---@field points integer
---@field lengths integer[]? if the shape is rectangular
---@field length integer? if it is one length
---@field scrambled boolean?

---@class Search
---@field goal "speed"|"flops"|"mults"
---@field block boolean the plan will be unrolled
---@field asked boolean the spec names this rule

-- A residue is one scalar, and so counts as real.
local domain = F.root_domain

-- Lengths are asked for thousands of times in a search.
local known = { [false] = {}, [true] = {} }

---@param shape integer|integer[]|integer[][] a length, lengths, or a matrix
---@param scrambled boolean?
---@return Formula
return function(shape, scrambled)
    local lengths = known[scrambled or false]
    local problem = lengths[shape]
        or F.problem({ kind = "dft", shape = shape, from = domain, to = domain, scrambled = scrambled })
    if math.type(shape) then
        lengths[shape] = problem
    end
    return F.solve(problem)
end
