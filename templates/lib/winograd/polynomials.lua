-- Nussbaumer and Quandalle's polynomial transforms, for an array whose sides are powers of one prime p.
--
-- Take the lines along a longest axis, of length n, as polynomials in z. Where that axis's frequency k is
-- prime to p, every other frequency is some t·k, so every root of unity is a power of z = ω^k. The sums along
-- the other axes then need only rotations, and leave one reduced transform of order n for each t. The
-- frequencies that are multiples of p belong to an array p times shorter.
--
-- Polynomials are kept modulo z^n − 1, or modulo z^(n/2) + 1 where p = 2.
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")
local reduced_dft = require("problems.reduced")
local arrays = require("lib.bilinear.arrays")
local lattice = require("lib.lattice")
local pieces = require("lib.pieces")
local factors = require("lib.winograd.factors")
local reduced = require("lib.winograd.reduced")

local BLOCK_POINTS = 64

local polynomials = {}

---@param formula Formula
---@return Formula
function polynomials.unrolled_if_small(formula)
    return math.min(formula.inputs, formula.outputs) <= BLOCK_POINTS and F.unrolled(formula) or formula
end

---@param x List
---@return Value
local function sum(x)
    local total = 0
    for i = #x, 1, -1 do
        total = x[i] + total
    end
    return total
end

--- Multiplies polynomial i by z^exponent(i). With the negated coefficients written out, that is a map.
---@param count integer
---@param n integer
---@param exponent fun(i: Index): Index
---@return Formula
local function rotations(count, n, exponent)
    local terms = reduced.inputs(n)
    local rotate = F.gather(count * terms, count * n, function(i)
        return i // terms * n + (i % terms - exponent(i // terms)) % n
    end)
    if terms == n then
        return rotate
    end
    return F.compose(rotate, F.tensor(count, arrays.block(1, 2, function(x)
        return { x[1], -x[1] }
    end), terms))
end

--- The transforms of length p, with the root z^(n/p), down the columns of p × m polynomials.
---@param p integer
---@param m integer
---@param n integer
---@return Formula
local function butterflies(p, m, n)
    if p == 2 then
        return F.tensor(1, F.block(2, function(x, y)
            y[0], y[1] = x[0] + x[1], x[0] - x[1]
        end), m * n // 2)
    end
    local copies = arrays.block(1, p, function(x)
        for t = 2, p do
            x[t] = x[1]
        end
        return x
    end)
    local sums = arrays.block(p, 1, function(x)
        return { sum(x) }
    end)
    local turn = rotations(p * p * m, n, function(i)
        return i // (p * m) * (i // m % p) * (n // p)
    end)
    return F.compose(F.tensor(p, sums, m * n), turn, F.tensor(1, copies, p * m * n))
end

--- The transform of `length` polynomials with the root z^(n/length), by Cooley and Tukey's steps.
---@param length integer
---@param p integer
---@param n integer
---@return Formula
function polynomials.cooley_tukey(length, p, n)
    local m, terms = length // p, reduced.inputs(n)
    if m == 1 then
        return polynomials.unrolled_if_small(butterflies(p, 1, n))
    end
    local twiddles = rotations(length, n, function(i)
        return (i // m) * (i % m) * (n // length)
    end)
    local decimation = F.tensor(1, F.transpose(m, p), terms)
    local parts = F.compose(F.tensor(p, polynomials.cooley_tukey(m, p, n), 1), decimation)
    return polynomials.unrolled_if_small(F.compose(butterflies(p, m, n), twiddles, parts))
end

---@param sides integer[]
---@return integer
local function longest_axis(sides)
    local longest = #sides
    for axis = #sides, 1, -1 do
        longest = sides[axis] > sides[longest] and axis or longest
    end
    return longest
end

--- Gives the array that is folded p times along the axis, and after it the polynomials.
---@param sides integer[]
---@param axis integer
---@param p integer
---@return Formula
local function fold(sides, axis, p)
    local n, inner = sides[axis], lattice.points(sides, axis + 1)
    local outer, terms = lattice.points(sides) // (n * inner), reduced.inputs(n)
    local slice, kept = n // p * inner, terms * p // n
    local sums = F.tensor(outer, arrays.block(p, 1 + kept, function(x)
        return p == 2 and { sum(x), x[1] - x[2] } or { sum(x), table.unpack(x) }
    end), slice)
    local function folded(i)
        return i // slice * (1 + kept) * slice + i % slice
    end
    local function polynomial(i)
        local line = i // terms
        return (line // inner * (1 + kept) + 1) * slice + i % terms * inner + line % inner
    end
    local order = pieces.join({ { outer * slice, folded }, { outer * kept * slice, polynomial } })
    return F.compose(F.gather(sums.outputs, sums.outputs, order), sums)
end

--- Transforms along each of the other axes, while it is the innermost.
---@param sides integer[]
---@param axis integer
---@param p integer
---@return Formula
local function across(sides, axis, p)
    local n = sides[axis]
    local count, terms = lattice.points(sides) // n, reduced.inputs(n)
    local formula = F.identity(count * terms)
    for other, length in ipairs(sides) do
        if other ~= axis and length > 1 then
            local turn = F.tensor(1, F.transpose(length, count // length), terms)
            local transforms = F.tensor(count // length, polynomials.cooley_tukey(length, p, n), 1)
            formula = F.compose(transforms, turn, formula)
        end
    end
    return formula
end

--- Where the whole array stores output i of the reduced transforms along an axis of a folded one.
---@param whole integer[]
---@param sides integer[]
---@param axis integer
---@param p integer
---@return Piece
local function frequencies(whole, sides, axis, p)
    local degree, others = sides[axis] // p * (p - 1), { table.unpack(sides) }
    others[axis] = 1
    return { lattice.points(others) * degree, function(i)
        local k = i % degree + i % degree // (p - 1) + 1
        local t, position = lattice.digits(others, i // degree), 0
        t[axis] = 1
        for a, side in ipairs(sides) do
            position = position * whole[a] + t[a] * k % side * (whole[a] // side)
        end
        return position
    end }
end

--- The transform is after · (X(0), then `count` reduced transforms of each part's `order`) · before.
---@param whole integer[]
---@return Formula before, { order: integer, count: integer }[] parts, Formula after
function polynomials.decompose(whole)
    local points = lattice.points(whole)
    local p = integers.prime_factors(points)[1]
    local parts, places = {}, { { 1, function() return 0 end } }

    local function descend(sides)
        local axis = longest_axis(sides)
        local n, shorter = sides[axis], { table.unpack(sides) }
        if n == 1 then
            return F.identity(1)
        end
        shorter[axis] = n // p
        local rest = F.direct_sum(descend(shorter), across(sides, axis, p))
        places[#places + 1] = frequencies(whole, sides, axis, p)
        if #parts == 0 or parts[#parts].order < n then
            parts[#parts + 1] = { order = n, count = 0 }
        end
        parts[#parts].count = parts[#parts].count + lattice.points(sides) // n
        return polynomials.unrolled_if_small(F.compose(rest, fold(sides, axis, p)))
    end

    local before = descend(whole)
    return before, parts, F.scatter(points, points, pieces.join(places))
end

--- The whole transform, one prime after another, with the reduced transforms left to the planner.
---@param problem Problem
---@return Formula
function polynomials.transform(problem)
    local list, formula, outer = factors.of(problem, true), F.identity(problem.points), 1
    for _, factor in ipairs(list) do
        local part = dft(factor.points)
        if #factor.sides > 1 then
            local before, parts, after = polynomials.decompose(factor.sides)
            local problems = { F.identity(1) }
            for i, like in ipairs(parts) do
                problems[i + 1] = F.tensor(like.count, reduced_dft(like.order), 1)
            end
            part = F.compose(after, F.direct_sum(table.unpack(problems)), before)
        end
        formula = F.compose(F.tensor(outer, part, problem.points // (outer * factor.points)), formula)
        outer = outer * factor.points
    end
    return factors.around(problem, list, formula)
end

return polynomials
