-- Cooley and Tukey's decimation in time. For n = r·m, with r the choice:
--
--     DFT(n) = (DFT(r) ⊗ I(m)) · twiddles · (I(r) ⊗ DFT(m)) · transposition
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

local LARGEST_RADIX = 32
local SMALL, ENOUGH = 256, 2
local OUT_OF_CACHE = 1 << 14

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local n = problem.length
    return n ~= nil and n > 1 and not integers.is_prime(n), "it needs one length with two factors above 1"
end

---@param problem Problem
---@param r integer|string|nil
---@return boolean
function rule.accepts(problem, r)
    return math.type(r) == "integer" and r > 1 and r < problem.length and problem.length % r == 0
end

--- In a block, coprime factors are better off without twiddles, and four points are as small as any.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local primes = integers.prime_factors(problem.length)
    return not search.block or primes[1] == primes[#primes] and problem.length > 4
end

--- A radix that fits a block; a large prime; or, out of the cache, two pieces of about √n.
---@param problem Problem
---@param search Search
---@return integer[]
function rule.choices(problem, search)
    local n, radices = problem.length, {}
    local divisors = integers.divisors(n)
    local middle = (#divisors + 1) // 2
    for i = 2, #divisors - 1 do
        local r = divisors[i]
        local is_balanced = n > OUT_OF_CACHE and i <= middle and i > middle - 3
        if r <= LARGEST_RADIX or is_balanced or search.asked or integers.is_prime(r) then
            radices[#radices + 1] = r
        end
    end
    -- Among many radices, the least are too light to be worth a pass.
    while n > SMALL and #radices > ENOUGH and radices[1] < 4 and not search.asked do
        table.remove(radices, 1)
    end
    return radices
end

---@param problem Problem
---@param r integer
---@return Formula
function rule.formula(problem, r)
    local n = problem.length
    local m = n // r
    local twiddles = F.diagonal(n, function(i)
        return F.root(n, (i // m) * (i % m))
    end)
    local butterflies = F.tensor(1, dft(r), m)
    if problem.scrambled then
        return F.compose(butterflies, twiddles, F.tensor(r, dft(m, true), 1))
    end
    return F.compose(butterflies, twiddles, F.tensor(r, dft(m), 1), F.transpose(m, r))
end

return rule
