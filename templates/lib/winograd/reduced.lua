-- Winograd's form of the reduced transform of order n = p^r, which gives X(k) only for k prime to p.
--
-- Those k are a group under multiplication, and so are the samples j·n/m for each m that divides n. So the
-- transform is a sum of correlations on these groups, as in Rader's algorithm. Split into cyclotomic
-- remainders, all but one m vanish for each remainder, and its kernel is purely real or imaginary.
local F = require("formula")
local integers = require("integers")
local arrays = require("lib.bilinear.arrays")
local cyclotomic = require("lib.bilinear.cyclotomic")

--- A product with a real polynomial that is known in advance.
---@class Core
---@field orders integer[] of its variables; a mere number has none
---@field size integer
---@field kernel Number[]

--- A transform as after · (the cores, side by side) · before, where the two ends only add and shift.
---@class Module
---@field before Formula
---@field cores Core[]
---@field after Formula

local reduced = {}

---@type Core
reduced.ONE = { orders = {}, size = 1, kernel = { F.number(1) } }

--- For p = 2 the samples have been reduced modulo z^(n/2) + 1.
---@param n integer
---@return integer
function reduced.inputs(n)
    return n % 2 == 0 and n // 2 or n
end

---@param base integer
---@param exponent integer
---@param modulus integer
---@return integer
local function power(base, exponent, modulus)
    local result = 1
    for _ = 1, exponent do
        result = result * base % modulus
    end
    return result
end

--- The units modulo m, as an array on which multiplying is adding indices. Its first axis is the only one
--- that grows with m, and −1 lies on its second.
---@param m integer
---@param p integer
---@return { sides: integer[], elements: integer[] }
local function units(m, p)
    local sides, generators = { math.max(m // 4, 1), math.min(m // 2, 2) }, { 5, m - 1 }
    if p > 2 then
        sides, generators = { m // p }, { p + 1 }
        local g = power(integers.primitive_root(p), m // p, m)
        for axis, side in ipairs((cyclotomic.prime_powers(p - 1))) do
            sides[axis + 1], generators[axis + 1] = side, power(g, (p - 1) // side, m)
        end
    end
    local elements = {}
    for i, exponents in ipairs(arrays.indices(sides)) do
        elements[i] = 1
        for axis, exponent in ipairs(exponents) do
            elements[i] = elements[i] * power(generators[axis], exponent, m) % m
        end
    end
    return { sides = sides, elements = elements }
end

---@param group { sides: integer[], elements: integer[] }
---@param f fun(unit: integer): Value|Number
---@return List
local function tabulate(group, f)
    local list = {}
    for i, unit in ipairs(group.elements) do
        list[i] = f(unit)
    end
    return list
end

---@param n integer
---@param p integer
---@return table[] for each remainder: its orders, its m and that group, and whether its kernel is imaginary
local function remainders(n, p)
    local sides, list = units(n, p).sides, {}
    for i, orders in ipairs(cyclotomic.factors(sides)) do
        local is_odd = orders[2] > 1 and orders[2] == sides[2]
        local m = orders[1] * (p == 2 and (is_odd or orders[1] > 1) and 4 or p)
        list[i] = { orders = orders, m = m, group = units(m, p), is_odd = is_odd }
    end
    return list
end

---@param remainder table
---@return Core
local function core_of(remainder)
    local roots = tabulate(remainder.group, function(unit)
        local root = F.root(remainder.m, unit)
        return remainder.is_odd and root:im() or root:re()
    end)
    local core = { orders = cyclotomic.field(remainder.orders), size = 1 }
    core.kernel = cyclotomic.project(roots, remainder.group.sides, remainder.orders)
    for _, d in ipairs(core.orders) do
        core.size = core.size * cyclotomic.degree(d)
    end
    return core
end

--- The first of the results is the sum of the samples j·n/p other than x(0), which is left to the caller.
---@param n integer
---@param list table[]
---@param x List
---@return List
local function additions(n, list, x)
    local y, splits = {}, {}
    for _, remainder in ipairs(list) do
        local m, sides = remainder.m, remainder.group.sides
        splits[m] = splits[m] or cyclotomic.split(tabulate(remainder.group, function(unit)
            return x[n // m * unit + 1] or 0
        end), sides)
        for _, value in ipairs(cyclotomic.remainder(splits[m], sides, remainder.orders)) do
            y[#y + 1] = remainder.is_odd and value ~= 0 and value * F.root(4, 3) or value
        end
    end
    return y
end

---@param n integer
---@param p integer
---@return table[] remainders, Core[] cores, Formula after
local function prepare(n, p)
    local list, cores, group = remainders(n, p), {}, units(n, p)
    for i, remainder in ipairs(list) do
        cores[i] = core_of(remainder)
    end
    local split = arrays.block(#group.elements, #group.elements, function(X)
        local y, all = {}, cyclotomic.split(tabulate(group, function(k)
            return X[k - k // p]
        end), group.sides)
        for _, remainder in ipairs(list) do
            arrays.append(y, cyclotomic.remainder(all, group.sides, remainder.orders))
        end
        return y
    end)
    return list, cores, F.adjoint(split)
end

--- The first core is x(0) − sum/(p − 1), which for these primes takes only a shift.
---@param p integer
---@return boolean
local function is_fermat(p)
    return (p - 1) & (p - 2) == 0
end

local known, known_with_zero = {}, {}

---@param n integer
---@return Module
function reduced.module(n)
    if known[n] then
        return known[n]
    end
    local p = integers.prime_factors(n)[1]
    local list, cores, after = prepare(n, p)
    cores[1] = is_fermat(p) and reduced.ONE or cores[1]
    local before = arrays.block(reduced.inputs(n), after.inputs, function(x)
        for j = 1, is_fermat(p) and 0 or p - 1 do
            x[j * n // p + 1] = x[j * n // p + 1] - x[1]
        end
        local y = additions(n, list, x)
        y[1] = is_fermat(p) and x[1] - y[1] * (1 / (p - 1)) or y[1]
        return y
    end)
    known[n] = { before = before, cores = cores, after = after }
    return known[n]
end

--- The whole transform of a prime length, where X(0) shares that sum.
---@param p integer
---@return Module
function reduced.with_zero(p)
    if known_with_zero[p] then
        return known_with_zero[p]
    end
    local list, cores, after = prepare(p, p)
    after = F.direct_sum(F.identity(1), after)
    if is_fermat(p) then
        cores[1] = reduced.ONE
    else -- x(0) − sum/(p − 1) = X(0) − sum·p/(p − 1)
        cores[1].kernel = { F.number(-p) / (p - 1) }
        after = F.compose(after, F.patch(p, { 0, 1 }, F.block(2, function(x, y)
            y[0], y[1] = x[0], x[0] + x[1]
        end)))
    end
    local before = arrays.block(p, p, function(x)
        local y = additions(p, list, x)
        table.insert(y, 1, x[1] + y[1])
        y[2] = is_fermat(p) and x[1] - y[2] * (1 / (p - 1)) or y[2]
        return y
    end)
    known_with_zero[p] = { before = before, cores = { reduced.ONE, table.unpack(cores) }, after = after }
    return known_with_zero[p]
end

return reduced
