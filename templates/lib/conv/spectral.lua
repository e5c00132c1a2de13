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
local LARGEST_QUICK_BLOCK = 40
local CACHE_WAYS, CACHE_WAY_SCALARS = 8, 256
local FEW_RADICES_FROM = 256

local spectral = { LARGEST_RADIX = LARGEST_RADIX }

--- The largest radices that fit a block, and the fewer the longer the search; failing those, the least prime.
--- Rows that all fall in one set of the cache must be no more than its ways.
---@param n integer
---@param scalars integer? in the whole convolution
---@return integer[]
function spectral.radices(n, scalars)
    local radices, count = {}, n > FEW_RADICES_FROM and 3 or 5
    for _, r in ipairs(integers.divisors(n)) do
        local is_crowded = r > CACHE_WAYS and (scalars or n) // r % CACHE_WAY_SCALARS == 0
        if #radices > 0 and r <= LARGEST_RADIX and is_crowded then
            count = 1
        elseif (r > 1 or n == 1) and (r <= LARGEST_RADIX or #radices == 0) then
            radices[#radices + 1] = count > 1 and r or nil
        end
    end
    return { table.unpack(radices, math.max(#radices - count + 1, 1)) }
end

--- A block has no use for steps. It holds two transforms, so it is only quick if it is small.
---@param n integer
---@param scalars integer in the whole convolution
---@param search Search
---@return integer[]
function spectral.choices(n, scalars, search)
    if not search.block then
        return spectral.radices(n, scalars)
    end
    local is_quick = scalars <= LARGEST_QUICK_BLOCK or integers.is_prime(n)
    return { (is_quick or search.goal ~= "speed") and n or nil }
end

--- A transform of length r down the columns of an array.
---@param r integer
---@param transform Formula
---@param columns integer
---@return Formula
function spectral.columns(r, transform, columns)
    return F.tensor(1, r <= LARGEST_RADIX and F.unrolled(transform) or transform, columns)
end

--- A whole step: analysis, the smaller convolutions, and synthesis. The filter has the same analysis.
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
    local twist = exponent == 0 and F.identity(r) or F.diagonal(r, function(j)
        return F.root(order * r, exponent * j)
    end)
    local untwiddle = spectral.untwiddle(r, rest, order * n, function(k)
        return exponent + order * k
    end)
    -- A block is best in one form both ways. A larger transform with no twiddles may skip its reordering.
    local is_scrambled = r == n and r > LARGEST_RADIX
    local transform = dft(r, is_scrambled)
    local forward = is_scrambled and F.adjoint(transform) or transform
    local backward = is_scrambled and transform or F.conjugate(transform)

    local analysis = spectral.columns(r, F.compose(forward, twist), points)
    local synthesis = spectral.columns(r, F.compose(F.adjoint(twist), backward), points)
    if r < n then
        analysis, synthesis = F.compose(F.adjoint(untwiddle), analysis), F.compose(synthesis, untwiddle)
    end
    local middle = points > 1 and F.bank(r, conv(rest, { complex = complex }))
        or F.product({ points = r, domain = complex and "complex" or "real" })
    return spectral.step(synthesis, middle, analysis, r)
end

return spectral
