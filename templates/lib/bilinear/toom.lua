-- Toom and Cook's algorithm, in the symmetric form that every product here takes:
--
--     y(i) = Σ h(i + j)·x(j)     is     y = evaluateᵀ(weigh(h) ∘ evaluate(x))
--
-- `evaluate` takes the polynomial x at 2n − 1 points, by additions and powers of two. `weigh` is the
-- transpose of Lagrange's interpolation, so all the awkward fractions fall on h, which is known in advance.
local F = require("formula")
local arrays = require("lib.bilinear.arrays")
local lattice = require("lib.lattice")

---@class Bilinear
---@field size integer of x
---@field products integer
---@field evaluate fun(x: List): List
---@field weigh fun(h: List): List

-- The fractions a/b. More points than these cost too much accuracy; longer products are nested.
local POINTS = { { 0, 1 }, { 1, 0 }, { -1, 1 }, { 1, 1 }, { 2, 1 }, { -2, 1 }, { 1, 2 } }

local toom = {}

--- Opposite points share their even and odd sums.
---@param x List
---@return List
local function evaluate(x)
    local values = {}
    for k = 1, 2 * #x - 1 do
        local a, b = table.unpack(POINTS[k])
        local sums = { 0, 0 }
        for j = 0, #x - 1 do
            sums[j % 2 + 1] = sums[j % 2 + 1] + x[j + 1] * (a ^ j * b ^ (#x - 1 - j))
        end
        values[k] = sums[1] + sums[2]
    end
    return values
end

--- The polynomial that is 1 at point k, and 0 at the others of the first `count`.
---@param k integer
---@param count integer
---@return integer[] numerators, integer denominator
local function lagrange(k, count)
    local numerators, denominator = { 1 }, 1
    for other = 1, count do
        if other ~= k then
            local a, b = table.unpack(POINTS[other])
            for m = #numerators + 1, 1, -1 do
                numerators[m] = b * (numerators[m - 1] or 0) - a * (numerators[m] or 0)
            end
            denominator = denominator * (b * POINTS[k][1] - a * POINTS[k][2])
        end
    end
    return numerators, denominator
end

---@param h List
---@return List
local function weigh(h)
    local weights = {}
    for k = 1, #h do
        local numerators, denominator = lagrange(k, #h)
        local sum = 0
        for m, numerator in ipairs(numerators) do
            sum = numerator == 0 and sum or sum + h[m] * numerator
        end
        weights[k] = sum * (1 / F.number(denominator))
    end
    return weights
end

--- The sides of the array, of n elements or a few more, that takes the fewest products. The longest
--- goes first, which takes the fewest additions.
---@param n integer
---@param longest integer
---@return integer[] sides, integer products
local function nesting(n, longest)
    local best, fewest = {}, n == 1 and 1 or math.huge
    for side = math.min(n, longest), 2, -1 do
        local sides, products = nesting((n + side - 1) // side, side)
        if products * (2 * side - 1) < fewest then
            best, fewest = { side, table.unpack(sides) }, products * (2 * side - 1)
        end
    end
    return best, fewest
end

--- For n values of x. The list h is taken to repeat, if it has fewer than 2n − 1.
---@param n integer
---@param longest integer 2, 3 or 4: the most terms in one piece
---@return Bilinear
function toom.product(n, longest)
    local sides, products = nesting(n, longest)
    local point_counts = {}
    for axis, side in ipairs(sides) do
        point_counts[axis] = 2 * side - 1
    end
    local algorithm = { size = n, products = products }

    function algorithm.evaluate(x)
        for i = n + 1, lattice.points(sides) do
            x[i] = 0
        end
        return arrays.separable(x, sides, evaluate)
    end

    function algorithm.weigh(h)
        local spread = {}
        for i, digits in ipairs(arrays.indices(point_counts)) do
            local exponent = 0
            for axis, side in ipairs(sides) do
                exponent = exponent * side + digits[axis]
            end
            spread[i] = h[exponent % #h + 1]
        end
        return arrays.separable(spread, point_counts, weigh)
    end

    return algorithm
end

return toom
