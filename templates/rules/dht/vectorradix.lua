-- Kumaresan and Gupta's vector radix. Every even axis is decimated by 2, which gives a smaller transform
-- H_p for each parity p, and
--
--     H(k) = Σ H_p(k)·cos θ + H_p(−k)·sin θ,   θ = 2π kᵀN⁻¹p.
--
-- A 2×2 butterfly takes 6 multiplications for four outputs. It shares its loads with the one for −k: the
-- two are the real and imaginary parts of a complex butterfly on H_p(k) + i·H_p(−k).
---@unasked never
local F = require("formula")
local matrices = require("matrices")
local dft = require("problems.dft")
local dht = require("problems.dht")
local half = require("lib.half")
local lattice = require("lib.lattice")

local rule = {}

---@param problem HartleyProblem
---@return integer[] radices, integer[] rest
local function split(problem)
    local radices, rest = {}, {}
    for axis, length in ipairs(problem.lengths) do
        radices[axis] = 2 - length % 2
        rest[axis] = length // radices[axis]
    end
    return radices, rest
end

---@param problem HartleyProblem
---@return boolean, string
function rule.applies(problem)
    local parities = problem.lengths and not problem.separable and matrices.determinant((split(problem))) or 1
    return parities > 1 and parities < problem.points,
        "it needs an array that is not separable, with an even length and more than one butterfly"
end

---@param problem HartleyProblem
---@return Formula
function rule.formula(problem)
    local N, n = problem.shape, problem.points
    local radices, rest = split(problem)
    local parities, stored = matrices.determinant(radices), half.box(rest, true)
    local count = matrices.determinant(stored)

    local decimation = lattice.samples(N, { sides = radices }, { sides = rest, steps = radices })
    local mirrored = F.compose(F.as_complex(count), F.adjoint(half.pairs(rest, true)), dht(rest))
    local twiddles = F.diagonal(parities * count, function(i)
        return lattice.root(N, lattice.digits(stored, i % count), (lattice.digits(radices, i // count)))
    end)
    local places = F.fold(n, 2 * parities * count, function(i)
        local k, quadrant = lattice.digits(stored, i // 2)
        for axis, digit in ipairs((lattice.digits(radices, quadrant))) do
            k[axis] = k[axis] + digit * rest[axis]
        end
        local sides = problem.lengths
        return F.if_less(i % 2, 1, half.position(sides, k), half.position(sides, half.mirror(N, k)))
    end)
    local butterflies = F.compose(F.as_real(parities * count), F.tensor(1, dft(radices), count), twiddles)
    return F.compose(places, butterflies, F.tensor(parities, mirrored, 1), decimation)
end

return rule
