-- Rader's algorithm. For a prime p with generator g, the sums over the samples x(g^j) are a cyclic
-- convolution of length p − 1:
--
--     X(g^−k) = x(0) + Σ x(g^j) · ω^(g^(j − k))
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

-- With a larger factor, p − 1 would need Rader or Bluestein in turn, and the errors multiply.
local LARGEST_FACTOR = 31
local LONGEST_BLOCK = 43

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil and integers.is_prime(problem.length), "it needs one prime length"
end

---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local primes = integers.prime_factors(problem.length - 1)
    local is_too_long = search.block and search.goal == "speed" and problem.length > LONGEST_BLOCK
    return problem.length > 7 and not is_too_long and primes[#primes] <= LARGEST_FACTOR
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local p = problem.length
    local n = p - 1
    local g = integers.primitive_root(p)
    local g_inverse = integers.inverse(g, p)

    -- x(0) rides behind the n others.
    local samples = F.gather(p, p, function(j)
        return F.if_less(j, n, F.power(g, j, p), 0)
    end)
    local frequencies = F.scatter(p, p, function(k)
        return F.if_less(k, n, F.power(g_inverse, k, p), 0)
    end)

    local synthesis = dft(n, true)
    local analysis = F.adjoint(synthesis)
    local product = F.spectrum(analysis, function(j)
        return F.root(p, F.power(g_inverse, j, p)) / n
    end)
    -- The first of the analysis is the others' sum, and its factor in the product is −1/n.
    -- Whatever is added to it after that is added to every output.
    local add_first_sample = F.block(2, function(x, y)
        y[0], y[1] = x[0] - x[1] * n, x[0] + x[1]
    end)

    local rider = F.identity(1)
    return F.compose(
        frequencies,
        F.direct_sum(F.compose(synthesis, product), rider),
        F.patch(p, { 0, n }, add_first_sample),
        F.direct_sum(analysis, rider),
        samples
    )
end

return rule
