-- What the rules for convolutions share.
local F = require("formula")
local conv = require("problems.conv")
local arrays = require("lib.conv.arrays")
local lattice = require("lib.lattice")

--- A rule's functions, for the periodic arrays that it suits. All but `formula` may be left out.
---@class Algorithm
---@field name string
---@field suits? fun(problem: Convolution): boolean
---@field refusal? fun(problem: Convolution): string? why no reduction helps
---@field negacyclic? boolean whether it would rather have such a convolution, given the choice

local ODD_PARTS = { 1, 3, 5, 9, 15 }

local rules = {}

--- A periodic convolution of the same values as the problem's.
---@param problem Convolution
---@param shape integer|integer[]
---@param negacyclic boolean?
---@param by Algorithm?
---@return Formula
function rules.like(problem, shape, negacyclic, by)
    return conv(shape, { complex = problem.complex, negacyclic = negacyclic, by = by and by.name })
end

--- A convolution of which no output that wraps around is wanted. On real values, the negacyclic one is a
--- complex convolution of half the length.
---@param problem Convolution
---@param length integer
---@param by Algorithm?
---@return Formula
function rules.roomy(problem, length, by)
    local negacyclic = by and by.negacyclic
    if negacyclic == nil then
        negacyclic = not problem.complex and not F.modular and length % 2 == 0
    end
    return rules.like(problem, length, negacyclic, by)
end

--- The shortest lengths, from `least` on, that are mostly a power of two; the last is one.
---@param least integer
---@return integer[]
function rules.smooth_lengths(least)
    local lengths, power = {}, nil
    for _, length in ipairs(ODD_PARTS) do
        while length < least do
            length = 2 * length
        end
        power = power or length
        lengths[#lengths + 1] = length < power and length % 8 == 0 and length or nil
    end
    table.sort(lengths)
    lengths = { table.unpack(lengths, 1, math.min(#lengths, 2)) }
    lengths[#lengths + 1] = power
    return lengths
end

--- The filter at every difference of two stored samples: an array whose centre is h(0).
--- Returns its sides, and the formula that puts it at the start of `size` points.
---@param problem Convolution
---@param size integer?
---@return integer[], Formula
function rules.differences(problem, size)
    local box, sides = lattice.box(problem.shape), {}
    for axis, side in ipairs(box) do
        sides[axis] = 2 * side - 1
    end
    local points = arrays.points(sides)
    local before = (box[1] - 1) * arrays.points(sides, 2)
    local values = F.gather(points, problem.points, function(i)
        local difference = lattice.digits(sides, i)
        for axis, side in ipairs(box) do
            difference[axis] = difference[axis] - (side - 1)
        end
        return lattice.position(problem.shape, difference)
    end)
    local earlier = problem.negacyclic and arrays.divide(before, -1) or F.identity(before)
    local later = arrays.pad((size or points) - before, { points - before })
    return sides, F.compose(F.direct_sum(earlier, later), F.strided(values))
end

---@param problem Convolution
---@return table
local function reduction_for(problem)
    return require("rules.conv." .. (problem.taps and "overlap" or problem.lengths and "pad" or "smith"))
end

--- An algorithm as a rule for every convolution. Asked for one that it does not suit, it makes the choices of
--- the rule overlap, pad or smith, and leaves a problem that only it may solve.
---@param method Algorithm
---@return table
function rules.method(method)
    local rule = {}

    ---@param problem Convolution
    ---@return boolean
    local function suits(problem)
        return not problem.taps and problem.lengths ~= nil and (not method.suits or method.suits(problem))
    end

    ---@param problem Convolution
    ---@return boolean, string
    function rule.applies(problem)
        local refusal = method.refusal and method.refusal(problem)
        return not refusal, refusal
    end

    ---@param problem Convolution
    ---@param search Search
    ---@return boolean
    function rule.worthwhile(problem, search)
        return suits(problem)
            and problem.points > 1
            and (not method.worthwhile or method.worthwhile(problem, search))
    end

    ---@param problem Convolution
    ---@param search Search
    ---@return (integer|string)[]
    function rule.choices(problem, search)
        if suits(problem) then
            return method.choices and method.choices(problem, search) or { "" }
        end
        local reduction = reduction_for(problem)
        return reduction.choices and reduction.choices(problem, search) or { "smith" }
    end

    ---@param problem Convolution
    ---@param choice integer|string|nil
    ---@return boolean
    function rule.accepts(problem, choice)
        if suits(problem) then
            return method.accepts and method.accepts(problem, choice) or not method.accepts and choice == nil
        end
        local reduction = reduction_for(problem)
        if not reduction.accepts then
            return choice == "smith"
        end
        return reduction.accepts(problem, choice)
    end

    ---@param problem Convolution
    ---@param choice integer|string
    ---@return Formula
    function rule.formula(problem, choice)
        if suits(problem) then
            return method.formula(problem, choice)
        end
        return reduction_for(problem).formula(problem, choice, method)
    end

    return rule
end

return rules
