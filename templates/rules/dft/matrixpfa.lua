-- The matrix prime-factor algorithm of Mersereau, Brown and Guessoum. Let N = P₁·Q₁ = Q₂·P₂, where P₁ and
-- P₂ have p points, the choice, and Q₁ and Q₂ have q, prime to p. With n = Q₂·n₁ + P₁·n₂, and with k₁ and
-- k₂ the remainders of k modulo P₂ᵀ and Q₁ᵀ, the phase is k₁ᵀP₂⁻¹n₁ + k₂ᵀQ₁⁻¹n₂: there are no twiddles.
---@unasked counts
local F = require("formula")
local integers = require("integers")
local matrices = require("matrices")
local dft = require("problems.dft")
local lattice = require("lib.lattice")

-- Unasked, larger arrays are spared its two index tables.
local MOST_INDEXED_POINTS = 1 << 16

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local primes = integers.prime_factors(problem.points)
    return primes[1] ~= primes[#primes], "it needs a number of points with two different prime factors"
end

--- It gathers the like factors of an array's axes, for rules that save arithmetic on those.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local is_array = problem.lengths ~= nil and problem.length == nil
    return search.goal ~= "speed" and is_array and problem.points <= MOST_INDEXED_POINTS
end

--- The power of one prime.
---@param problem Problem
---@return integer[]
function rule.choices(problem)
    local powers, last = {}, nil
    for _, prime in ipairs(integers.prime_factors(problem.points)) do
        if prime ~= last then
            powers[#powers + 1], last = 1, prime
        end
        powers[#powers] = powers[#powers] * prime
    end
    return powers
end

---@param problem Problem
---@param p integer|string|nil
---@return boolean
function rule.accepts(problem, p)
    local is_factor = math.type(p) == "integer" and p > 1 and p < problem.points and problem.points % p == 0
    return is_factor and integers.gcd(p, problem.points // p) == 1
end

--- The Chinese remainder theorem: the frequencies that are those of P modulo Pᵀ, and zero modulo the rest.
---@param P Matrix
---@param p integer
---@param q integer
---@return Grid
local function remainders(P, p, q)
    local steps = {}
    for axis = 1, #P do
        steps[axis] = q * integers.inverse(q, p)
    end
    return { sides = lattice.box(matrices.transpose(P)), steps = steps }
end

---@param problem Problem
---@param p integer
---@return Formula
function rule.formula(problem, p)
    local N, q = problem.shape, problem.points // p
    local P1, Q2 = matrices.hermite(N, p), matrices.hermite(N, q)
    local Q1, P2 = matrices.divide(P1, N), matrices.divide(Q2, N)
    return F.compose(
        lattice.frequencies(N, remainders(P2, p, q), remainders(Q1, q, p)),
        F.tensor(1, dft(P2), q),
        F.tensor(p, dft(Q1), 1),
        lattice.samples(N, { sides = lattice.box(P2), steps = Q2 }, { sides = lattice.box(Q1), steps = P1 })
    )
end

return rule
