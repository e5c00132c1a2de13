-- A linear convolution by periodic ones, whose length is the choice. If that holds the whole output, there
-- is one. Otherwise it is overlap-save: each keeps those of its outputs that did not wrap around.
local F = require("formula")
local arrays = require("lib.conv.arrays")
local rules = require("lib.conv.rules")
local linear = require("lib.conv.linear")

local SHORTEST_SECTION = 256
local SECTION_CHOICES = 4
local MOST_DIRECT_TAPS = 48 -- no transform beats the sum itself on so few

local rule = {}

---@param problem Convolution
---@return boolean, string
function rule.applies(problem)
    return problem.taps ~= nil, "it needs a linear convolution"
end

---@param problem Convolution
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local is_real = not problem.complex and not F.modular
    local is_short = problem.length and is_real and problem.filter <= MOST_DIRECT_TAPS
    return search.goal ~= "speed" or not search.block and not is_short
end

---@param layout Layout
---@param length integer
---@return integer
local function rows_kept(layout, length)
    return (length - layout.span) // layout.row
end

---@param problem Convolution
---@param length integer|string|nil
---@return boolean
function rule.accepts(problem, length)
    if math.type(length) ~= "integer" or length > 4 * problem.outputs then
        return false
    end
    local layout = linear.layout(problem)
    return length >= problem.outputs or linear.has_room(layout, rows_kept(layout, length))
end

--- Sections of a few times the filter's length; the whole only if it is not much longer than those.
---@param problem Convolution
---@return integer[]
function rule.choices(problem)
    local layout, lengths, length = linear.layout(problem), {}, SHORTEST_SECTION
    while length < 2 * (layout.span + layout.row) do
        length = 2 * length
    end
    for _ = 1, SECTION_CHOICES do
        if length >= problem.outputs or not rule.accepts(problem, length) then
            local whole = rules.smooth_lengths(problem.outputs)
            return table.move(whole, 1, #whole, #lengths + 1, lengths)
        end
        lengths[#lengths + 1], length = length, 2 * length
    end
    return lengths
end

---@param problem Convolution
---@param length integer
---@param by Algorithm? the one that must solve what is left
---@return Formula
function rule.formula(problem, length, by)
    local layout, periodic = linear.layout(problem), rules.roomy(problem, length, by)
    local filter = arrays.pad(length, layout.taps, layout.frame)
    if length >= problem.outputs then
        local signal = arrays.pad(length, layout.signal, layout.frame)
        return F.filtered(F.compose(arrays.crop(length, { problem.outputs }), periodic, signal), filter)
    end
    local kept = arrays.crop(length, { rows_kept(layout, length) * layout.row }, nil, layout.span)
    return F.filtered(linear.in_sections(layout, F.compose(kept, periodic)), filter)
end

return rule
