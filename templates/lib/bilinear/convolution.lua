-- Short convolutions with few multiplications, by Winograd's construction:
--
--     y = result(filter(h) ∘ samples(x))
--
-- Each of the three is one block. Only `filter` multiplies by anything but a power of two.
local F = require("formula")
local arrays = require("lib.bilinear.arrays")
local cyclotomic = require("lib.bilinear.cyclotomic")
local fields = require("lib.bilinear.fields")
local toom = require("lib.bilinear.toom")

---@class Convolution
---@field samples Formula
---@field filter Formula
---@field result Formula

local convolution = {}

--- Agarwal and Cooley's map: an array with each side cut into its prime powers.
---@param lengths integer[]
---@return integer[] sides, integer[] positions of its elements, integer[] those of their opposites
local function by_prime_powers(lengths)
    local sides, steps, positions, opposites = {}, {}, {}, {}
    for axis, length in ipairs(lengths) do
        for _, power in ipairs((cyclotomic.prime_powers(length))) do
            sides[#sides + 1], steps[#steps + 1] = power, { axis, length // power }
        end
    end
    for i, digits in ipairs(arrays.indices(sides)) do
        local position, opposite = 0, 0
        for axis, length in ipairs(lengths) do
            local n = 0
            for d, step in ipairs(steps) do
                n = n + (step[1] == axis and digits[d] * step[2] or 0)
            end
            position, opposite = position * length + n % length, opposite * length + -n % length
        end
        positions[i], opposites[i] = position + 1, opposite + 1
    end
    return sides, positions, opposites
end

--- A negacyclic one has twice the period, and only the factors of the highest even order.
---@param lengths integer[]
---@param is_negacyclic boolean
---@param longest integer?
---@return Convolution
local function periodic(lengths, is_negacyclic, longest)
    local sides, positions, opposites = by_prime_powers(lengths)
    local points, pieces, products = #positions // (is_negacyclic and 2 or 1), {}, 0
    local method = { longest = longest or 3, merges = true }
    for _, orders in ipairs(cyclotomic.factors(sides)) do
        if not is_negacyclic or orders[1] == sides[1] then
            local product = fields.product(cyclotomic.field(orders), method)
            pieces[#pieces + 1], products = { orders, product }, products + product.products
        end
    end

    ---@param order integer[]
    ---@return Formula
    local function evaluation(order)
        return arrays.block(points, products, function(x)
            for i = points + 1, #order do
                x[i] = 0
            end
            local remainders, values = cyclotomic.split(arrays.pick(x, order), sides), {}
            for _, piece in ipairs(pieces) do
                arrays.append(values, piece[2].evaluate(cyclotomic.remainder(remainders, sides, piece[1])))
            end
            return values
        end)
    end

    local filter = arrays.block(points, products, function(h)
        for i = points + 1, #positions do
            h[i] = -h[i - points]
        end
        local ordered, weights = arrays.pick(h, positions), {}
        for _, piece in ipairs(pieces) do
            arrays.append(weights, piece[2].weigh(cyclotomic.project(ordered, sides, piece[1])))
        end
        return weights
    end)
    return { samples = evaluation(opposites), filter = filter, result = F.adjoint(evaluation(positions)) }
end

--- `longest`, here and below, is the most terms in one piece of Toom and Cook's algorithm: 2 is the most
--- accurate, 4 multiplies least, and 3 is the default.
---@param lengths integer[]
---@param longest integer?
---@return Convolution
function convolution.cyclic(lengths, longest)
    return periodic(lengths, false, longest)
end

--- The product modulo z^n + 1.
---@param n integer
---@param longest integer?
---@return Convolution
function convolution.negacyclic(n, longest)
    return periodic({ 2 * n }, true, longest)
end

--- The whole product of two polynomials of n terms. Here it is `result` that has the fractions.
---@param n integer
---@param longest integer?
---@return Convolution
function convolution.linear(n, longest)
    local product = toom.product(n, longest or 3)
    local evaluation = arrays.block(n, product.products, product.evaluate)
    local weights = arrays.block(2 * n - 1, product.products, product.weigh)
    return { samples = evaluation, filter = evaluation, result = F.adjoint(weights) }
end

return convolution
