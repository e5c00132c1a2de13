-- The Fourier spectrum from the Hartley one: X(±k) = (H(k) + H(−k)) / 2 ∓ i·(H(k) − H(−k)) / 2.
--
-- Both are formed even where one is stored, so that the adjoint averages a spectrum with its mirror image.
---@unasked never
local F = require("formula")
local dht = require("problems.dht")
local half = require("lib.half")

local rule = {}

---@return boolean
function rule.applies()
    return true
end

---@param h Value[]
---@param x Value[]
local function even_and_odd(h, x)
    local even, odd = (h[0] + h[1]) * 0.5, (h[0] - h[1]) * (F.root(4, 1) / 2)
    x[0], x[1] = even + odd, even - odd
end

---@param problem RealProblem
---@return Formula
function rule.formula(problem)
    local mirrored = half.pairs(problem.shape, problem.first)
    local butterfly = F.block({ inputs = 2, from = "real", to = "complex" }, even_and_odd)
    local butterflies = F.tensor(problem.outputs, butterfly, 1)
    return F.compose(half.of_whole(problem), mirrored, butterflies, F.adjoint(mirrored), dht(problem.shape))
end

return rule
