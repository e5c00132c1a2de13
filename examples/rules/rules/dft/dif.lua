-- Decimation in frequency, after Gentleman and Sande. For n = r·m, with r the choice:
--
--     DFT(n) = transposition · (I(r) ⊗ DFT(m)) · twiddles · (DFT(r) ⊗ I(m))
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local n = problem.length
    return n ~= nil and n > 1 and not integers.is_prime(n), "it needs one composite length"
end

---@param problem Problem
---@return integer[]
function rule.choices(problem)
    local divisors = integers.divisors(problem.length)
    return table.move(divisors, 2, math.min(#divisors - 1, 9), 1, {})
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
    return F.compose(F.transpose(r, m), F.tensor(r, dft(m), 1), twiddles, F.tensor(1, dft(r), m))
end

return rule
