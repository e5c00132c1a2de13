-- Bluestein's algorithm. Since 2jk = j² + k² − (k − j)², any transform is a convolution with a chirp,
-- between two products with it. The choice is the length, at least 2n − 2, that the convolution is padded to.
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

local LARGEST_BLOCK_PRIME = 31
local ODD_PARTS = { 1, 3, 5, 7, 9, 15, 21 }

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil, "it needs one length"
end

---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local primes = integers.prime_factors(problem.length)
    return not search.block and #primes > 0 and primes[#primes] > LARGEST_BLOCK_PRIME
end

--- The chirp is even, so its two ends may share a point.
---@param problem Problem
---@return integer
local function shortest(problem)
    return math.max(2 * problem.length - 2, 1)
end

---@param problem Problem
---@param m integer|string|nil
---@return boolean
function rule.accepts(problem, m)
    return math.type(m) == "integer" and m >= shortest(problem) and m <= 8 * problem.length
end

--- Lengths that are mostly a power of two, and short enough to keep the tables small.
---@param problem Problem
---@return integer[]
function rule.choices(problem)
    local lengths = {}
    for _, odd_part in ipairs(ODD_PARTS) do
        local m = odd_part
        while m < shortest(problem) do
            m = 2 * m
        end
        -- A ring has few lengths to choose from: those that it has roots for, or that auxiliary primes share.
        local is_possible = F.has_root(m) or odd_part <= 3
        if is_possible and 5 * m <= (F.modular and 9 or 6) * shortest(problem) then
            lengths[#lengths + 1] = m
        end
    end
    table.sort(lengths)
    return lengths
end

---@param problem Problem
---@param m integer
---@return Formula
function rule.formula(problem, m)
    local n = problem.length

    ---@param j Index
    ---@return Number
    local function chirp(j)
        return F.root(2 * n, j * j)
    end

    -- Reading the last sample again, times zero, pads without a pass of its own.
    local padding = F.gather(m, n, function(j)
        return F.if_less(j, n, j, n - 1)
    end)
    local chirp_in = F.diagonal(m, function(j)
        return F.if_less(j, n, chirp(j % (2 * n)), 0)
    end)
    local first_n = F.gather(n, m, function(k)
        return k
    end)

    local synthesis = dft(m, true)
    local analysis = F.adjoint(synthesis)
    local product = F.spectrum(analysis, function(j)
        local distance = F.if_less(j, n, j, m - j)
        return F.if_less(distance, n, chirp(distance % n):conj(), 0)
    end, true)
    if not F.has_root(m) then
        local scale = F.diagonal(n, function()
            return 1 / F.number(m)
        end)
        local convolution = F.compose(scale, first_n, synthesis, product, analysis)
        local exact = require("lib.primes").exactly(m, n, convolution)
        return F.compose(F.diagonal(n, chirp), exact, chirp_in, padding)
    end
    local chirp_out = F.diagonal(n, function(k)
        return chirp(k) / m
    end)
    return F.symmetric(F.compose(chirp_out, first_n, synthesis, product, analysis, chirp_in, padding))
end

return rule
