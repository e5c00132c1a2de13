-- Linear convolutions, whole or in overlapping sections.
--
-- Once their rows are padded to the length of the output's, arrays convolve as the vectors that store them
-- do. So only the first axis needs any thought; with one axis, a row is one point.
local F = require("formula")
local arrays = require("lib.conv.arrays")

---@class Layout
---@field signal integer[]
---@field taps integer[]
---@field frame integer[] the output's sides
---@field row integer points in a row of the output
---@field span integer from the first tap to the last, in the frame

local linear = {}

---@param problem Convolution
---@return Layout
function linear.layout(problem)
    local layout = { signal = problem.lengths, taps = {}, frame = {} }
    for count in problem.taps:gmatch("%d+") do
        local axis = #layout.taps + 1
        layout.taps[axis] = math.tointeger(tonumber(count))
        layout.frame[axis] = layout.signal[axis] + layout.taps[axis] - 1
    end
    layout.row, layout.span = arrays.points(layout.frame, 2), 0
    for axis, count in ipairs(layout.taps) do
        layout.span = layout.span * layout.frame[axis] + count - 1
    end
    return layout
end

--- Repeats a section, whose input overlaps the next one's.
---@param count integer
---@param section Formula
---@param step integer
---@return Formula
local function overlapping(count, section, step)
    local window = section.inputs
    local windows = F.gather(count * window, (count - 1) * step + window, function(i)
        return i // window * step + i % window
    end)
    return F.compose(F.tensor(count, section, 1), F.strided(windows))
end

--- The two ends of the signal, with zeros between them, as one short signal.
---@param layout Layout
---@param section Formula
---@param rows integer that a section gives
---@param tail integer rows
---@return Formula
local function ends(layout, section, rows, tail)
    local width, head = arrays.points(layout.signal, 2), layout.taps[1] - 1
    local sections = overlapping((tail + head + rows - 1) // rows, section, rows * width)
    local gap = (tail + head) * width
    if head == 0 then
        return F.compose(
            arrays.crop(sections.outputs, { tail * layout.row }),
            sections,
            arrays.pad(sections.inputs, { tail * width })
        )
    end
    return F.compose(
        F.direct_sum(F.identity(tail * layout.row), F.identity(head * layout.row)),
        arrays.crop(sections.outputs, { (tail + head) * layout.row }),
        sections,
        F.direct_sum(arrays.pad(gap, { tail * width }), arrays.pad(sections.inputs - gap, { head * width }))
    )
end

--- Overlap-save. Only the ends of the signal are copied, so the work does not grow with its length.
---@param layout Layout
---@param valid Formula gives whole rows of y(n) = Σ h(t) x(n + span − t); it may take more than it needs
---@return Formula
function linear.in_sections(layout, valid)
    local length, width, head = layout.signal[1], arrays.points(layout.signal, 2), layout.taps[1] - 1
    local rows = valid.outputs // layout.row
    local window = arrays.with_first(layout.signal, rows + head)
    local padding = arrays.pad(valid.inputs, window, layout.frame, layout.span - head * layout.row)
    local section = F.compose(valid, padding)

    local count = (length - head) // rows
    local middle, tail = overlapping(count, section, rows * width), length - count * rows
    if tail == 0 then
        return middle
    end
    local both = F.direct_sum(middle, ends(layout, section, rows, tail))
    local samples = F.gather(both.inputs, length * width, function(i)
        local j = i - middle.inputs
        return F.if_less(j, 0, i, F.if_less(j, tail * width, j + count * rows * width, j - tail * width))
    end)
    local results = F.scatter(both.outputs, both.outputs, function(i)
        return F.if_less(i, length * layout.row, i + head * layout.row, i - length * layout.row)
    end)
    return F.compose(F.strided(results), both, F.strided(samples))
end

--- Whether the signal holds a section that gives so many rows.
---@param layout Layout
---@param rows integer
---@return boolean
function linear.has_room(layout, rows)
    return rows > 0 and rows + layout.taps[1] - 1 <= layout.signal[1]
end

return linear
