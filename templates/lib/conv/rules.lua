-- What the rules for convolutions share.
local F = require("formula")
local conv = require("problems.conv")
local arrays = require("lib.conv.arrays")
local lattice = require("lib.lattice")

local ODD_PARTS = { 1, 3, 5, 9, 15 }

local rules = {}

--- A periodic convolution of the same values as the problem's.
---@param problem Convolution
---@param shape integer|integer[]
---@param negacyclic boolean?
---@param by string?
---@return Formula
function rules.like(problem, shape, negacyclic, by)
    return conv(shape, { complex = problem.complex, negacyclic = negacyclic, by = by })
end

--- A convolution of which no output that wraps around is wanted. On real values, the negacyclic one is a
--- complex convolution of half the length.
---@param problem Convolution
---@param length integer
---@param by string?
---@return Formula
function rules.roomy(problem, length, by)
    return rules.like(problem, length, not problem.complex and length % 2 == 0, by)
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

---@param name string
---@param problem Convolution
---@return boolean, string
local function is_open_to(name, problem)
    return problem.by == nil or problem.by == name, "it is kept for the rule " .. tostring(problem.by)
end

--- A rule that turns a convolution into a more ordinary one, whatever then solves that.
--- Its `formula` takes the name of the rule that must, if any, as a third argument.
---@param rule table
---@return table
function rules.reduction(rule)
    ---@param problem Convolution
    ---@return boolean, string
    function rule.applies(problem)
        if problem.by then
            return is_open_to("", problem)
        end
        return rule.reduces(problem)
    end
    return rule
end

---@param problem Convolution
---@return table
local function reduction_for(problem)
    return require(problem.taps and "rules.conv.overlap" or problem.lengths and "rules.conv.pad" or "rules.conv.smith")
end

--- A rule for those periodic arrays that it `suits`. Asked for any other convolution, it makes the choices
--- of a reduction, and leaves a problem that only it may solve.
---@param name string
---@param method table
---@return table
function rules.method(name, method)
    local rule = {}

    ---@param problem Convolution
    ---@return boolean
    local function suits(problem)
        return not problem.taps and problem.lengths ~= nil and method.suits(problem)
    end

    ---@param problem Convolution
    ---@return boolean, string
    function rule.applies(problem)
        local refusal = method.refusal and method.refusal(problem)
        if refusal then
            return false, refusal
        end
        return is_open_to(name, problem)
    end

    ---@param problem Convolution
    ---@param search Search
    ---@return boolean
    function rule.worthwhile(problem, search)
        return problem.by == name or suits(problem) and method.worthwhile(problem, search)
    end

    ---@param problem Convolution
    ---@param search Search
    ---@return (integer|string)[]
    function rule.choices(problem, search)
        if suits(problem) then
            return method.choices(problem, search)
        end
        local choices, reduction = {}, reduction_for(problem)
        for _, length in ipairs(reduction.choices and reduction.choices(problem, search) or { "smith" }) do
            local is_usable = length == "smith" or not method.pads_to or method.pads_to(length)
            choices[#choices + 1] = is_usable and length or nil
        end
        return choices
    end

    ---@param problem Convolution
    ---@param choice integer|string|nil
    ---@return boolean
    function rule.accepts(problem, choice)
        if suits(problem) then
            return method.accepts(problem, choice)
        end
        local reduction = reduction_for(problem)
        if not reduction.accepts then
            return choice == "smith"
        end
        return reduction.accepts(problem, choice) and (not method.pads_to or method.pads_to(choice))
    end

    ---@param problem Convolution
    ---@param choice integer|string
    ---@return Formula
    function rule.formula(problem, choice)
        if suits(problem) then
            return method.formula(problem, choice)
        end
        return reduction_for(problem).formula(problem, choice, name)
    end

    return rule
end

return rules
