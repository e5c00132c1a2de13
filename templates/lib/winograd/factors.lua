-- A shape as a product of arrays whose sides are prime powers, and Good's index maps to those.
local F = require("formula")
local integers = require("integers")
local matrices = require("matrices")
local cyclotomic = require("lib.bilinear.cyclotomic")
local lattice = require("lib.lattice")

---@class Factor
---@field prime integer
---@field sides integer[]
---@field axes integer[] that those sides come from
---@field points integer

local LONGEST_SIDE, MOST_POINTS = 64, 1 << 16

local factors = {}

-- A polynomial product is one block, and a larger one would not fit the stack.
factors.LARGEST_DEGREE = 16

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

--- Of the largest polynomial in a prime power's module.
---@param side integer
---@return integer
local function degree_of(side)
    return cyclotomic.degree(side % 2 == 0 and (side + 3) // 4 or cyclotomic.degree(side))
end

--- Of the largest polynomial in the nested modules.
---@param list Factor[]
---@return integer degree, integer how many of the modules have polynomials
local function largest_degree(list)
    local product, count = 1, 0
    for _, factor in ipairs(list) do
        local degree = degree_of(math.max(table.unpack(factor.sides)))
        product, count = product * degree, count + (degree > 1 and 1 or 0)
    end
    return product, count
end

--- Whether polynomial transforms have anything to merge.
---@param list Factor[] with the axes joined
---@return boolean within a module, boolean between modules
function factors.merge(list)
    local is_shared = false
    for _, factor in ipairs(list) do
        is_shared = is_shared or #factor.sides > 1
    end
    return is_shared, select(2, largest_degree(list)) > 1
end

--- The ways to nest that are worth trying. Nests of a higher degree than one block takes are too many to
--- cost. Where one polynomial is much of the transform, "toom" pays ten additions for each product saved.
---@param list Factor[]
---@param search Search
---@return string[]
function factors.choices(list, search)
    local degree, points = largest_degree(list), 1
    for _, factor in ipairs(list) do
        points = points * factor.points
    end
    if not search.asked and degree > factors.LARGEST_DEGREE then
        return {}
    end
    return { "", search.goal == "mults" and degree > 2 and 3 * degree <= points and "toom" or nil }
end

--- The choices and the formula of a rule that nests modules; its caller says where it applies.
---@param merges boolean whether to use polynomial transforms
---@return table
function factors.nesting_rule(merges)
    local rule = {}

    ---@param problem Problem
    ---@param search Search
    ---@return string[]
    function rule.choices(problem, search)
        return factors.choices(factors.of(problem, false), search)
    end

    ---@param _ Problem
    ---@param choice integer|string|nil
    ---@return boolean
    function rule.accepts(_, choice)
        return choice == nil or choice == "toom"
    end

    ---@param problem Problem
    ---@param choice string?
    ---@return Formula
    function rule.formula(problem, choice)
        return require("lib.winograd.nesting").transform(problem, merges, choice)
    end

    return rule
end

---@param list Factor[]
---@return boolean
function factors.have_modules(list)
    for _, factor in ipairs(list) do
        local side = math.max(table.unpack(factor.sides))
        local is_small = side <= LONGEST_SIDE and degree_of(side) <= factors.LARGEST_DEGREE
        if not is_small or factor.points > MOST_POINTS then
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
    local formula =
        F.compose(F.scatter(points, points, chinese), product, F.gather(points, points, ruritanian))
    if problem.lengths then
        return formula
    end
    return F.compose(
        lattice.frequencies(N, { sides = D, steps = V_transposed }),
        formula,
        lattice.samples(N, { sides = D, steps = U })
    )
end

return factors
