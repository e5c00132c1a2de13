-- Cooley and Tukey's decimation in time, with the fine terms of the twiddles dropped. For n = r·m, with r
-- the choice, a power of the radix:
--
--     FGT(n) = (FGT(r) ⊗ I(m)) · twiddles · (I(r) ⊗ FGT(m)) · transposition
local F = require("formula")
local fgt = require("problems.fgt")

local LARGEST_BLOCK = 32

local rule = {}

---@return boolean
function rule.applies()
    return true
end

---@param problem BandedProblem
---@param search Search
---@return integer[]
function rule.choices(problem, search)
    local powers, power = {}, problem.radix
    repeat
        powers[#powers + 1], power = power, power * problem.radix
    until power == problem.length or power > (search.block and 4 or LARGEST_BLOCK)
    return powers
end

---@param problem BandedProblem
---@param r integer|string|nil
---@return boolean
function rule.accepts(problem, r)
    local power = problem.radix
    while power < problem.length and power ~= r do
        power = power * problem.radix
    end
    return power < problem.length
end

---@param problem BandedProblem
---@param r integer
---@return Formula
function rule.formula(problem, r)
    local n, radix, period = problem.length, problem.radix, problem.period
    local m = n // r
    local twiddles = F.diagonal(n, function(i)
        local exponent, weight = 0, 1
        while weight < r do
            exponent = exponent + i // m // weight % radix * (i % m * weight // (n // period))
            weight = weight * radix
        end
        return F.root(period, exponent)
    end)
    -- Runs of butterflies have the same twiddles, and a loop of their own keeps the table short.
    local run = math.max(m * radix // period, 1)
    local butterflies = F.tensor(1, F.tensor(1, fgt(r, problem), m // run), run)
    return F.compose(butterflies, twiddles, F.tensor(r, fgt(m, problem), 1), F.transpose(m, r))
end

return rule
