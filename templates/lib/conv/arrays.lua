-- Row-major arrays, and the formulas that pad and crop them.
local F = require("formula")
local lattice = require("lib.lattice")

local arrays = { points = lattice.points }

--- The same sides, but for the first.
---@param sides integer[]
---@param length integer
---@return integer[]
function arrays.with_first(sides, length)
    return { length, table.unpack(sides, 2) }
end

--- Where element i of an array is, once that is put in the first corner of a larger one.
---@param sides integer[]
---@param frame integer[]
---@param i Index
---@return Index
function arrays.framed(sides, frame, i)
    local row = arrays.points(sides, 2)
    local position = i // row
    local digits = lattice.digits(sides, i % row)
    for axis = 2, #sides do
        position = position * frame[axis] + digits[axis]
    end
    return position
end

--- Puts an array in the corner of a frame, and that at `start` in a vector of `size` zeros.
---@param size integer
---@param sides integer[]
---@param frame integer[]?
---@param start integer?
---@return Formula
function arrays.pad(size, sides, frame, start)
    local points = arrays.points(sides)
    if size == points then
        return F.identity(size)
    end
    return F.scatter(size, points, function(i)
        return (start or 0) + arrays.framed(sides, frame or sides, i)
    end)
end

--- The reverse.
---@param size integer
---@param sides integer[]
---@param frame integer[]?
---@param start integer?
---@return Formula
function arrays.crop(size, sides, frame, start)
    return F.adjoint(arrays.pad(size, sides, frame, start))
end

---@param size integer
---@param divisor integer
---@return Formula
function arrays.divide(size, divisor)
    return F.diagonal(size, function()
        return 1 / F.number(divisor)
    end)
end

return arrays
