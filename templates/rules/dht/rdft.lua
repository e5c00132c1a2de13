-- The Hartley spectrum from the Fourier one: H(k) + i·H(−k) = (1 + i)·X(k).
--
-- An array is cut along its first axis, so that the last pass runs along rows and their mirror images.
---@reduction
local F = require("formula")
local rdft = require("problems.rdft")
local half = require("lib.half")

local rule = {}

---@param problem HartleyProblem
---@return boolean, string
function rule.applies(problem)
    return not problem.separable, "it is not for the separable transform"
end

---@param problem HartleyProblem
---@return Formula
function rule.formula(problem)
    local unpacking = half.unpack(half.pairs(problem.shape, true), function()
        return 1 - F.root(4, 1)
    end)
    return F.compose(unpacking, rdft(problem.shape, true))
end

return rule
