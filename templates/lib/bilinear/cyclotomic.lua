-- The Chinese remainder theorem for z^n − 1 = Π Φ_d(z), on arrays whose sides are prime powers.
--
-- A periodic correlation, y(i) = Σ h(i + j)·x(j), falls apart into one for each choice of a factor Φ_d on
-- each axis: y = splitᵀ(…), where the remainder of x meets the projection of h.
local F = require("formula")
local integers = require("integers")
local arrays = require("lib.bilinear.arrays")

local cyclotomic = {}

---@param n integer
---@return integer[] powers, integer[] primes
function cyclotomic.prime_powers(n)
    local powers, primes = {}, {}
    for _, prime in ipairs(integers.prime_factors(n)) do
        if prime ~= primes[#primes] then
            powers[#powers + 1], primes[#primes + 1] = 1, prime
        end
        powers[#powers] = powers[#powers] * prime
    end
    return powers, primes
end

---@param d integer
---@return integer the degree of Φ_d
function cyclotomic.degree(d)
    for _, prime in ipairs(select(2, cyclotomic.prime_powers(d))) do
        d = d // prime * (prime - 1)
    end
    return d
end

--- The remainder modulo z^n − 1.
---@param x List
---@param n integer
---@return List
local function fold(x, n)
    local y = {}
    for i = #x, 1, -1 do
        y[(i - 1) % n + 1] = x[i] + (y[(i - 1) % n + 1] or 0)
    end
    return y
end

---@param x List
---@return List the remainders modulo Φ_1, Φ_p, Φ_p², …
local function split_line(x)
    if #x == 1 then
        return x
    end
    local step = #x // integers.prime_factors(#x)[1]
    local y = split_line(fold(x, step))
    for i = 0, #x - step - 1 do
        y[#y + 1] = x[i + 1] - x[#x - step + i % step + 1]
    end
    return y
end

--- All the remainders, in an array of the same sides.
---@param x List
---@param sides integer[]
---@return List
function cyclotomic.split(x, sides)
    return arrays.separable(x, sides, split_line)
end

---@param sides integer[]
---@return integer[][] every list of orders d, one dividing each side
function cyclotomic.factors(sides)
    local divisors, counts = {}, {}
    for axis, side in ipairs(sides) do
        divisors[axis] = integers.divisors(side)
        counts[axis] = #divisors[axis]
    end
    local all = arrays.indices(counts)
    for _, orders in ipairs(all) do
        for axis, choice in ipairs(orders) do
            orders[axis] = divisors[axis][choice + 1]
        end
    end
    return all
end

--- Picks one remainder from what `split` gives.
---@param remainders List
---@param sides integer[]
---@param orders integer[]
---@return List
function cyclotomic.remainder(remainders, sides, orders)
    return arrays.separable(remainders, sides, function(line, axis)
        local d = orders[axis]
        return { table.unpack(line, d - cyclotomic.degree(d) + 1, d) }
    end)
end

--- The orders that matter: modulo z ± 1 a polynomial is a number.
---@param orders integer[]
---@return integer[]
function cyclotomic.field(orders)
    local field = {}
    for _, d in ipairs(orders) do
        field[#field + 1] = d > 2 and d or nil
    end
    return field
end

--- The part of h that one remainder meets, as an array with the sides `field(orders)`.
---@param h List
---@param sides integer[]
---@param orders integer[]
---@return List
function cyclotomic.project(h, sides, orders)
    return arrays.separable(h, sides, function(line, axis)
        local d, y = orders[axis], {}
        local prime, folded = integers.prime_factors(d)[1] or 1, fold(line, d)
        local sums = d > 1 and fold(folded, d // prime) or { 0 }
        for m = 1, d > 2 and d or 1 do
            y[m] = (folded[m] * prime - sums[(m - 1) % #sums + 1]) * (F.number(d) / (prime * #line))
        end
        return y
    end)
end

--- Long division by a monic polynomial with integer coefficients.
---@param x List|integer[] is overwritten
---@param divisor integer[]
---@return List remainder, List quotient
local function divide(x, divisor)
    local degree = #divisor - 1
    for top = #x, degree + 1, -1 do
        for i = 1, degree do
            x[top - i] = x[top - i] - x[top] * divisor[#divisor - i]
        end
    end
    return { table.unpack(x, 1, degree) }, { table.unpack(x, degree + 1) }
end

local polynomials = {}

---@param d integer
---@return integer[] the coefficients of Φ_d, the constant first
local function polynomial(d)
    if not polynomials[d] then
        local rest = { -1 }
        for i = 1, d do
            rest[i + 1] = i // d
        end
        for _, divisor in ipairs(integers.divisors(d)) do
            rest = divisor < d and select(2, divide(rest, polynomial(divisor))) or rest
        end
        polynomials[d] = rest
    end
    return polynomials[d]
end

--- The remainder modulo Φ_d of a polynomial with d terms, for any d.
---@param x List is overwritten
---@return List
function cyclotomic.reduce(x)
    return (divide(x, polynomial(#x)))
end

return cyclotomic
