-- The convolution y(n) = Σ x(m) h(n − m) with a filter h, left to the planner.
--
-- It is periodic in its shape, unless it is `negacyclic`, with a change of sign each period, or has `taps`
-- and is linear. Only the rule that `by` names, if any, may solve it.
local F = require("formula")
local matrices = require("matrices")

---@class Convolution: Problem
---@field from "real"|"complex"
---@field complex boolean?
---@field negacyclic boolean?
---@field taps string? such as "3x3"
---@field filter integer the points of h
---@field by string?
---@field minor boolean? a small part of a long convolution, where less code is worth more than speed

---@class ConvolutionFlags
---@field minor boolean?
---@field complex boolean?
---@field negacyclic boolean?
---@field taps integer[]?
---@field by string?

--- An axis of one point makes no difference to how anything is stored.
---@param shape integer|integer[]|Matrix
---@param taps integer[]?
---@return integer[]|Matrix, integer[]?
local function squeezed(shape, taps)
    local lengths, kept_taps = {}, {}
    for axis, row in ipairs(math.type(shape) and { shape } or shape) do
        for column, entry in ipairs(math.type(row) and {} or row) do
            if column == axis and entry < 0 or column ~= axis and entry ~= 0 then
                return shape
            end
        end
        local length = math.type(row) and row or row[axis]
        if length > 1 or taps and taps[axis] > 1 then
            lengths[#lengths + 1] = length
            kept_taps[#lengths] = taps and taps[axis]
        end
    end
    lengths[1], kept_taps[1] = lengths[1] or 1, kept_taps[1] or 1
    return lengths, taps and kept_taps
end

---@param shape integer|integer[]|Matrix
---@param flags ConvolutionFlags?
---@return Formula
return function(shape, flags)
    flags = flags or {}
    local periods, taps = squeezed(shape, flags.taps)
    local domain = flags.complex and "complex" or "real"
    local problem = { kind = "conv", shape = periods, from = domain, to = domain, by = flags.by }
    problem.complex, problem.minor = flags.complex, flags.minor
    if taps then
        problem.taps, problem.filter, problem.outputs = table.concat(taps, "x"), 1, 1
        for axis, count in ipairs(taps) do
            problem.filter = problem.filter * count
            problem.outputs = problem.outputs * (periods[axis] + count - 1)
        end
    else
        problem.filter = math.abs(matrices.determinant(periods))
        problem.negacyclic = flags.negacyclic and problem.filter > 1
    end
    return F.solve(F.problem(problem))
end
