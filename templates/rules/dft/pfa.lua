-- Good's prime-factor algorithm. For n = r·m with r, the choice, prime to m, two index maps make the
-- transform an r × m array's, with no twiddles.
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local primes = integers.prime_factors(problem.length or 1)
    return primes[1] ~= primes[#primes], "it needs one length with two different prime factors"
end

--- As loops, its index tables cost more time than twiddles do.
---@param _ Problem
---@param search Search
---@return boolean
function rule.worthwhile(_, search)
    return search.block or search.goal ~= "speed"
end

--- The order of the two factors does not change the arithmetic.
---@param problem Problem
---@param search Search
---@return integer[]
function rule.choices(problem, search)
    local n, factors = problem.length, {}
    for _, r in ipairs(integers.divisors(n)) do
        if r > 1 and r < (search.asked and n or n // r) and integers.gcd(r, n // r) == 1 then
            factors[#factors + 1] = r
        end
    end
    return factors
end

---@param problem Problem
---@param r integer
---@return Formula
function rule.formula(problem, r)
    local n = problem.length
    local m = n // r
    local ruritanian = F.gather(n, n, function(i)
        return (m * (i // m) + r * (i % m)) % n
    end)
    local chinese = F.scatter(n, n, function(i)
        return (m * integers.inverse(m, r) * (i // m) + r * integers.inverse(r, m) * (i % m)) % n
    end)
    return F.compose(chinese, F.tensor(1, dft(r), m), F.tensor(r, dft(m), 1), ruritanian)
end

return rule
