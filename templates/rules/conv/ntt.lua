-- A convolution of residues by the number-theoretic transform; the choice is the radix r of the first step.
-- See lib/conv/spectral.lua.
--
-- Where the modulus lacks the roots, the choice is `primes`: the same modulo several that have them.
local F = require("formula")
local integers = require("integers")
local rules = require("lib.conv.rules")
local spectral = require("lib.conv.spectral")

local LARGEST_QUICK_PRIME = 7

local method = { name = "ntt", negacyclic = false }

--- Of the roots that all the axes need.
---@param problem Convolution
---@return integer
local function order_of(problem)
    local order = 1
    for _, length in ipairs(problem.lengths) do
        order = order // integers.gcd(order, length) * length
    end
    return problem.negacyclic and 2 * order or order
end

---@return string?
function method.refusal()
    return not F.modular and "it needs a modulus" or nil
end

---@param problem Convolution
---@return boolean
function method.suits(problem)
    local primes = integers.prime_factors(problem.points)
    return F.has_root(order_of(problem)) or (primes[#primes] or 1) <= LARGEST_QUICK_PRIME
end

---@param problem Convolution
---@param r integer|string|nil
---@return boolean
function method.accepts(problem, r)
    local n = problem.lengths[1]
    return r == "primes" or math.type(r) == "integer" and (r > 1 or r == n) and n % r == 0
end

---@param problem Convolution
---@param search Search
---@return (integer|string)[]
function method.choices(problem, search)
    if not F.has_root(order_of(problem)) then
        return search.block and {} or { "primes" }
    end
    return search.block and { problem.lengths[1] } or spectral.radices(problem.lengths[1])
end

---@param problem Convolution
---@param r integer|string
---@return Formula
function method.formula(problem, r)
    if r ~= "primes" then
        local exponent = problem.negacyclic and 1 or 0
        return spectral.split(problem.lengths, r, false, exponent + 1, exponent)
    end
    local part = rules.like(problem, problem.lengths, problem.negacyclic, method)
    return require("lib.primes").exactly(order_of(problem), problem.points, part, problem.filter)
end

return rules.method(method)
