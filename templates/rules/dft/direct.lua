-- The paired defining sum of an odd length, as a loop over the frequencies. It does more arithmetic than
-- any other rule, but fills a vector's lanes from a single transform of a short prime length.
local F = require("formula")
local integers = require("integers")

local LONGEST = 63

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local n = problem.length or 0
    return n % 2 == 1 and n > 1 and n <= LONGEST and not F.modular, "it needs one odd length from 3 to 63"
end

---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local n = problem.length
    return search.goal == "speed" and not search.block and n > 5 and integers.is_prime(n)
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local n = problem.length
    local h = n // 2
    local pair_samples = F.block(n, function(x, y)
        y[0] = x[0]
        for j = 1, h do
            y[j], y[h + j] = x[j] + x[n - j], x[j] - x[n - j]
        end
    end)
    local pair_frequencies = F.block({ inputs = n, outputs = 2 }, function(x, y)
        local even, odd = x[0], 0
        for j = 1, h do
            even, odd = even + x[j], odd + x[h + j] * F.root(4, -1)
        end
        y[0], y[1] = even + odd, even - odd
    end)
    -- Repeat k gives X(k) and X(n − k); X(0) comes out twice.
    local sums = F.repeated(h + 1, function(k)
        local weights = F.diagonal(n, function(j)
            return F.if_less(j, h + 1, F.root(n, j * k):re(), F.root(n, (j - h) * k):im())
        end)
        return F.compose(pair_frequencies, weights, pair_samples)
    end)
    local all_samples = F.gather((h + 1) * n, n, function(i)
        return i % n
    end)
    local frequencies = F.fold(n, n + 1, function(i)
        return F.if_less(i % 2, 1, i // 2, (n - i // 2) % n)
    end)
    -- Reversed, the sharing of samples would be a sum across lanes.
    return F.symmetric(F.compose(frequencies, sums, F.strided(all_samples)))
end

return rule
