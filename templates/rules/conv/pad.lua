-- A periodic convolution is the middle of a linear one, with the filter written out for every difference of
-- two samples. The choice is the length, at least 2n − 1 for one axis, of the convolution that finds it.
local F = require("formula")
local integers = require("integers")
local arrays = require("lib.conv.arrays")
local rules = require("lib.conv.rules")
local lattice = require("lib.lattice")

local LARGEST_QUICK_PRIME = 7

local rule = {}

---@param problem Convolution
---@return boolean, string
function rule.applies(problem)
    return not problem.taps, "it needs a periodic convolution"
end

--- Whether the modulus lacks the roots for this length, but has those for a longer power of two.
---@param problem Convolution
---@return boolean
local function gains_roots(problem)
    local n, lengths = problem.length, rules.smooth_lengths(2 * problem.points - 1)
    return n ~= nil and not F.has_root(n) and F.has_root(lengths[#lengths])
end

---@param problem Convolution
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local primes = integers.prime_factors(problem.points)
    local is_awkward = (primes[#primes] or 1) > LARGEST_QUICK_PRIME
    if F.modular and problem.lengths and not search.block then
        return is_awkward or gains_roots(problem)
    end
    return not search.block and problem.length ~= nil and is_awkward
end

---@param problem Convolution
---@return integer
local function shortest(problem)
    local points = 1
    for _, side in ipairs(lattice.box(problem.shape)) do
        points = points * (2 * side - 1)
    end
    return points
end

---@param problem Convolution
---@return integer[]
function rule.choices(problem)
    return rules.smooth_lengths(shortest(problem))
end

---@param problem Convolution
---@param length integer|string|nil
---@return boolean
function rule.accepts(problem, length)
    return math.type(length) == "integer" and length >= shortest(problem) and length <= 4 * shortest(problem)
end

---@param problem Convolution
---@param length integer
---@param by Algorithm? the one that must solve what is left
---@return Formula
function rule.formula(problem, length, by)
    local box = lattice.box(problem.shape)
    local frame, differences = rules.differences(problem, length)
    local middle = arrays.crop(length, box, frame, arrays.points(frame) // 2)
    local padded = F.compose(middle, rules.roomy(problem, length, by), arrays.pad(length, box, frame))
    return F.filtered(padded, differences)
end

return rule
