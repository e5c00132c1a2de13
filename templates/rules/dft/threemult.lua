-- Twiddles by three real multiplications each. The choice is Cooley and Tukey's radix, or "split".
---@unasked counts
local integers = require("integers")

local LARGEST_RADIX, LONGEST_SPLIT = 64, 1 << 22

local rule = {}

---@param problem Problem
---@return (integer|string)[]
function rule.choices(problem)
    local n = problem.length or 1
    local choices = { n >= 4 and n & (n - 1) == 0 and n <= LONGEST_SPLIT and "split" or nil }
    for _, r in ipairs(integers.divisors(n)) do
        choices[#choices + 1] = r > 1 and r < n and r <= LARGEST_RADIX and r or nil
    end
    return choices
end

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return #rule.choices(problem) > 0, "it needs one length with a proper factor from 2 to 64"
end

--- Coprime factors need no twiddles at all.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local primes = integers.prime_factors(problem.length)
    return search.goal == "mults" and primes[1] == primes[#primes] and problem.length > 16
end

---@param problem Problem
---@param choice integer|string
---@return Formula
function rule.formula(problem, choice)
    local threemult = require("lib.threemult")
    return choice == "split" and threemult.split(problem.length) or threemult.radix(problem.length, choice)
end

return rule
