-- A shape as a product of arrays whose sides are prime powers, and Good's index maps to those.
local F = require("formula")
local integers = require("integers")
local matrices = require("matrices")
local dft = require("problems.dft")
local cyclotomic = require("lib.bilinear.cyclotomic")
local lattice = require("lib.lattice")

---@class Factor
---@field prime integer
---@field sides integer[]
---@field axes integer[] that those sides come from
---@field points integer

-- A module's additions are one block, and so is each of its polynomial products.
local LONGEST_SIDE, LARGEST_DEGREE, MOST_POINTS = 64, 16, 1 << 16

local factors = {}

factors.LIMITS = "each prime power in a length must be at most 64, and not 47, 53 or 59"

--- By ascending prime.
---@param problem Problem
---@param joins_axes boolean whether the powers of one prime make one factor
---@return Factor[]
function factors.of(problem, joins_axes)
    local list, lengths = {}, problem.lengths or matrices.smith(problem.shape)
    for _, prime in ipairs(select(2, cyclotomic.prime_powers(problem.points))) do
        for axis, length in ipairs(lengths) do
            local side = 1
            while length % (side * prime) == 0 do
                side = side * prime
            end
            if side > 1 then
                if not joins_axes or #list == 0 or list[#list].prime ~= prime then
                    list[#list + 1] = { prime = prime, sides = {}, axes = {}, points = 1 }
                end
                local factor = list[#list]
                table.insert(factor.sides, side)
                table.insert(factor.axes, axis)
                factor.points = factor.points * side
            end
        end
    end
    return list
end

--- Whether a prime power has a module.
---@param side integer
---@return boolean
function factors.is_small(side)
    local degree = 1
    for _, order in ipairs((cyclotomic.prime_powers(cyclotomic.degree(side)))) do
        degree = degree * cyclotomic.degree(order)
    end
    return side <= LONGEST_SIDE and degree <= LARGEST_DEGREE
end

---@param list Factor[]
---@return boolean
function factors.have_modules(list)
    for _, factor in ipairs(list) do
        if factor.points > MOST_POINTS or not factors.is_small(math.max(table.unpack(factor.sides))) then
            return false
        end
    end
    return true
end

---@param lengths integer[]
---@param list Factor[]
---@param step fun(side: integer, rest: integer): integer along an axis, for one step along a side
---@return fun(i: Index): Index
local function placement(lengths, list, step)
    return function(i)
        local sums, position = {}, 0
        for f = #list, 1, -1 do
            local digits, outer = lattice.digits(list[f].sides, i)
            for s, axis in ipairs(list[f].axes) do
                local side = list[f].sides[s]
                sums[axis] = (sums[axis] or 0) + digits[s] * step(side, lengths[axis] // side)
            end
            i = outer
        end
        for axis, length in ipairs(lengths) do
            position = position * length + (sums[axis] or 0) % length
        end
        return position
    end
end

--- The problem's transform, from the tensor product of its factors' transforms.
---@param problem Problem
---@param list Factor[]
---@param product Formula
---@return Formula
function factors.around(problem, list, product)
    local N, points = problem.shape, problem.points
    local D, U, V_transposed = matrices.smith(N)
    local ruritanian = placement(problem.lengths or D, list, function(_, rest)
        return rest
    end)
    local chinese = placement(problem.lengths or D, list, function(side, rest)
        return rest * integers.inverse(rest, side)
    end)
    local formula = F.compose(F.scatter(points, points, chinese), product, F.gather(points, points, ruritanian))
    if problem.lengths then
        return formula
    end
    return F.compose(
        lattice.frequencies(N, { sides = D, steps = V_transposed }),
        formula,
        lattice.samples(N, { sides = D, steps = U })
    )
end

--- The whole nested algorithm. The choice "toom" trades additions and accuracy for fewer multiplications.
---@param problem Problem
---@param uses_polynomials boolean whether to use polynomial transforms, within and between the modules
---@param choice string?
---@return Formula
function factors.nested(problem, uses_polynomials, choice)
    local nesting, list, modules = require("lib.winograd.nesting"), factors.of(problem, uses_polynomials), {}
    for f, factor in ipairs(list) do
        modules[f] = nesting.module(factor.sides)
    end
    local method = { longest = choice == "toom" and 4 or 3, merges = uses_polynomials }
    return factors.around(problem, list, nesting.nest(modules, method))
end

--- Each prime's polynomial transforms in turn.
---@param problem Problem
---@return Formula
function factors.apart(problem)
    local polynomials, reduced = require("lib.winograd.polynomials"), require("problems.reduced")
    local list, formula, outer = factors.of(problem, true), F.identity(problem.points), 1
    for _, factor in ipairs(list) do
        local transform = dft(factor.points)
        if #factor.sides > 1 then
            local before, parts, after = polynomials.decompose(factor.sides)
            for i, part in ipairs(parts) do
                parts[i] = F.tensor(part.count, reduced(part.order), 1)
            end
            transform = F.compose(after, F.direct_sum(F.identity(1), table.unpack(parts)), before)
        end
        formula = F.compose(F.tensor(outer, transform, problem.points // (outer * factor.points)), formula)
        outer = outer * factor.points
    end
    return factors.around(problem, list, formula)
end

return factors
