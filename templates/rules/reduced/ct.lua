-- One step of decimation in frequency, with the radix p, or 4 where p = 2. Only the butterflies' outputs
-- that are prime to p go on.
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")
local reduced = require("problems.reduced")

local rule = {}

---@param problem Problem
---@return integer p, integer radix
local function radix_of(problem)
    local p = integers.prime_factors(problem.length)[1]
    return p, p == 2 and 4 or p
end

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.length > select(2, radix_of(problem)), "it needs an order above its radix"
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local p, radix = radix_of(problem)
    local m, butterfly = problem.length // radix, reduced(radix)
    local rows = butterfly.outputs
    local twiddles = F.diagonal(rows * m, function(i)
        return F.root(problem.length, (i // m * (p == 2 and 2 or 1) + 1) * (i % m))
    end)
    return F.compose(F.transpose(rows, m), F.tensor(rows, dft(m), 1), twiddles, F.tensor(1, butterfly, m))
end

return rule
