-- An even length n = 2m as one complex transform Z of x(2j) + i·x(2j + 1). The transforms of the even and
-- the odd samples are then (Z(k) + conj Z(m − k)) / 2 and (Z(k) − conj Z(m − k)) / 2i, and one more butterfly
-- gives X(k) and X(m − k).
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

local LARGEST_RADIX = 32

local rule = {}

---@param problem RealProblem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil and problem.length % 2 == 0, "it needs one even length"
end

--- Out of the first-level cache, the mirrored stores of ct evict one another at strides like these.
---@param problem RealProblem
---@param search Search
---@return boolean
function rule.displaces_ct(problem, search)
    return search.goal == "speed" and problem.length >= 4096 and problem.length % 512 == 0
end

--- Its extra pass is also repaid where ct would spend a complex transform of a large prime on real samples.
---@param problem RealProblem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local primes = integers.prime_factors(problem.length)
    return not search.block and (primes[#primes] > LARGEST_RADIX or rule.displaces_ct(problem, search))
end

local ends = F.block({ inputs = 1, outputs = 2, from = "complex", to = "complex" }, function(z, x)
    x[0], x[1] = z[0]:re() + z[0]:im(), z[0]:re() - z[0]:im()
end)

local separation = F.block(2, function(z, y)
    y[0], y[1] = z[0] + z[1]:conj(), z[0] - z[1]:conj()
end)

local butterfly = F.block(2, function(y, x)
    x[0], x[1] = y[0] * 0.5 + y[1], (y[0] * 0.5 - y[1]):conj()
end)

--- From the two ends, and then pairs k and m − k, to a vector in order.
---@param m integer
---@param end_count integer
---@return Formula
local function from_pairs(m, end_count)
    return F.fold(m - 1 + end_count, m // 2 * 2 + end_count, function(i)
        local k = (i - end_count) // 2 + 1
        return F.if_less(i, end_count, m * i, F.if_less((i - end_count) % 2, 1, k, m - k))
    end)
end

---@param problem RealProblem
---@return Formula
function rule.formula(problem)
    local n = problem.length
    local m = n // 2
    local unpacking = ends
    if m > 1 then
        -- Each of these outputs stands for two frequencies.
        local weights = F.reweigh(2, function()
            return 2
        end)
        local butterflies = F.repeated(m // 2, function(j)
            local twiddle = F.diagonal(2, function(i)
                return F.if_less(i, 1, 1, F.root(4 * n, 4 * (j + 1) + n) / 2)
            end)
            return F.compose(weights, butterfly, twiddle, separation)
        end)
        unpacking = F.direct_sum(ends, butterflies)
    end
    local transform = F.compose(F.symmetric(dft(m)), F.as_complex(m))
    return F.compose(from_pairs(m, 2), unpacking, F.adjoint(from_pairs(m, 1)), transform)
end

return rule
