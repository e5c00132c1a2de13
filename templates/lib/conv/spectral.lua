-- The convolution theorem, one radix at a time.
--
-- A convolution of length n = r·m is a product modulo z^n − c. Transforms of length r reduce both factors
-- modulo r polynomials z^m − w, and twiddles turn each of those into z^m − 1: r cyclic convolutions, each
-- with a filter of its own. Nothing is ever reordered. An array is split along its first axis.
local F = require("formula")
local integers = require("integers")
local conv = require("problems.conv")
local dft = require("problems.dft")
local arrays = require("lib.conv.arrays")

local LARGEST_RADIX = 32

local spectral = { LARGEST_RADIX = LARGEST_RADIX }

--- The radices that fit a block; failing that, the least prime.
---@param n integer
---@return integer[]
function spectral.radices(n)
    local radices = {}
    for _, r in ipairs(integers.divisors(n)) do
        if (r > 1 or n == 1) and (r <= LARGEST_RADIX or #radices == 0) then
            radices[#radices + 1] = r
        end
    end
    return radices
end

--- A whole step: analysis, the smaller convolutions, and synthesis. The filter goes through the same analysis.
---@param synthesis Formula
---@param middle Formula
---@param analysis Formula
---@param gain integer
---@return Formula
function spectral.step(synthesis, middle, analysis, gain)
    local preparation = F.compose(arrays.divide(analysis.outputs, gain), analysis)
    return F.filtered(F.compose(synthesis, middle, analysis), preparation)
end

--- The conjugates of the twiddles for `count` arrays with the given sides, side by side.
---@param count integer
---@param sides integer[]
---@param order integer
---@param frequency fun(k: Index): Index
---@return Formula
function spectral.untwiddle(count, sides, order, frequency)
    local points, row = arrays.points(sides), arrays.points(sides, 2)
    return F.diagonal(count * points, function(i)
        return F.root(order, -frequency(i // points) * (i % points // row))
    end)
end

--- The product modulo z^n − root(order, exponent), where that root is 1 for an array.
---@param sides integer[]
---@param r integer
---@param complex boolean? the values are pairs, not residues
---@param order integer
---@param exponent integer
---@return Formula
function spectral.split(sides, r, complex, order, exponent)
    local n = sides[1]
    local rest = arrays.with_first(sides, n // r)
    local points = arrays.points(rest)
    local twist = F.diagonal(r, function(j)
        return F.root(order * r, exponent * j)
    end)
    local untwiddle = spectral.untwiddle(r, rest, order * n, function(k)
        return exponent + order * k
    end)
    -- A block is best in the same form both ways; a larger transform may skip its reordering, if no twiddle needs it.
    local is_scrambled = r == n and r > LARGEST_RADIX
    local transform = dft(r, is_scrambled)
    local forward = is_scrambled and F.adjoint(transform) or transform
    local backward = is_scrambled and transform or F.conjugate(transform)

    local analysis = F.compose(F.adjoint(untwiddle), F.tensor(1, F.compose(forward, twist), points))
    local synthesis = F.compose(F.tensor(1, F.compose(F.adjoint(twist), backward), points), untwiddle)
    local middle = points > 1 and F.bank(r, conv(rest, { complex = complex }))
        or F.product({ points = r, domain = complex and "complex" or "real" })
    return spectral.step(synthesis, middle, analysis, r)
end

return spectral
