-- The small-N blocks: the defining sum, halved twice by pairing x(j) with x(n − j) and X(k) with X(n − k).
local F = require("formula")
local integers = require("integers")

local LONGEST = 64
local minus_i = F.root(4, 1)

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil and problem.length <= LONGEST, "it needs one length of at most 64"
end

---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local n = problem.length
    return search.block and (n <= 4 or (n < 32 or F.modular) and integers.is_prime(n))
end

---@param x Value[]
---@param y Value[]
local function two_points(x, y)
    y[0], y[1] = x[0] + x[1], x[0] - x[1]
end

---@param x Value[]
---@param y Value[]
local function four_points(x, y)
    local even_sum, even_difference = x[0] + x[2], x[0] - x[2]
    local odd_sum, odd_difference = x[1] + x[3], (x[1] - x[3]) * minus_i
    y[0], y[2] = even_sum + odd_sum, even_sum - odd_sum
    y[1], y[3] = even_difference + odd_difference, even_difference - odd_difference
end

---@param n integer
---@param x Value[]
---@param y Value[]
local function paired_sums(n, x, y)
    local pair_count = (n - 1) // 2
    local sums, differences, cosines, sines = {}, {}, {}, {}
    for j = 1, pair_count do
        sums[j], differences[j] = x[j] + x[n - j], x[j] - x[n - j]
    end
    for j = 0, n - 1 do
        local root = F.root(n, j)
        cosines[j], sines[j] = root:re(), root - root:re()
    end
    for k = 0, n // 2 do
        local even, odd = x[0], 0
        if n % 2 == 0 then
            even = even + x[n // 2] * cosines[n // 2 * k % n]
        end
        for j = 1, pair_count do
            even = even + sums[j] * cosines[j * k % n]
            odd = odd + differences[j] * sines[j * k % n]
        end
        y[k], y[-k % n] = even + odd, even - odd
    end
end

--- Pairing would halve the products, but turn a ring's shifts into full ones.
---@param n integer
---@param x Value[]
---@param y Value[]
local function plain_sums(n, x, y)
    for k = 0, n - 1 do
        y[k] = x[0]
        for j = 1, n - 1 do
            y[k] = y[k] + x[j] * F.root(n, j * k % n)
        end
    end
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local n = problem.length
    if n == 1 then
        return F.identity(1)
    end
    local sums = F.modular and F.is_shift(F.root(n, 1)) and plain_sums or paired_sums
    return F.block(n, n == 2 and two_points or n == 4 and four_points or function(x, y)
        sums(n, x, y)
    end)
end

return rule
