-- Split radix: the even samples by one transform of n/2, the samples 4j + 1 and 4j + 3 by two of n/4.
local F = require("formula")
local dft = require("problems.dft")

local minus_i = F.root(4, 1)

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil and problem.length % 4 == 0, "it needs one length that is a multiple of 4"
end

--- As loops, its uneven tree costs more code than its arithmetic is worth.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    return search.block and problem.length > 4
end

---@param x Value[]
---@param y Value[]
local function butterfly(x, y)
    local sum, difference = x[2] + x[3], (x[2] - x[3]) * minus_i
    y[0], y[2] = x[0] + sum, x[0] - sum
    y[1], y[3] = x[1] + difference, x[1] - difference
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local n = problem.length
    local half, quarter = n // 2, n // 4
    local decimation = F.gather(n, n, function(i)
        return F.if_less(i, half, 2 * i, 4 * (i % quarter) + 2 * (i // quarter) - 3)
    end)
    local twiddles = F.diagonal(n, function(i)
        return F.if_less(i, half, 1, F.root(n, (2 * (i // quarter) - 3) * (i % quarter)))
    end)
    local parts = F.direct_sum(dft(half), F.tensor(2, dft(quarter), 1))
    return F.compose(F.tensor(1, F.block(4, butterfly), quarter), twiddles, parts, decimation)
end

return rule
