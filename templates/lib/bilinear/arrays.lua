-- Row-major arrays as flat lists. The elements are a block's values, or numbers.
local F = require("formula")
local lattice = require("lib.lattice")

---@alias List (Value|Number)[]

local arrays = {}

---@param sides integer[]
---@return integer[][] the indices, from 0, of each element
function arrays.indices(sides)
    local all = {}
    for position = 1, lattice.points(sides) do
        all[position] = lattice.digits(sides, position - 1)
    end
    return all
end

--- Replaces each line along the first axis by f's result, which may have another length; then the next axis.
---@param x List
---@param sides integer[]
---@param f fun(line: List, axis: integer): List
---@return List
function arrays.separable(x, sides, f)
    for axis, side in ipairs(sides) do
        local y, stride = {}, lattice.points(sides, axis + 1)
        for outer = 0, #x // (side * stride) - 1 do
            for inner = 1, stride do
                local line = {}
                for i = 1, side do
                    line[i] = x[(outer * side + i - 1) * stride + inner]
                end
                line = f(line, axis)
                for i, value in ipairs(line) do
                    y[(outer * #line + i - 1) * stride + inner] = value
                end
            end
        end
        x = y
    end
    return x
end

---@param x List
---@param positions integer[]
---@return List
function arrays.pick(x, positions)
    local y = {}
    for i, position in ipairs(positions) do
        y[i] = x[position]
    end
    return y
end

---@param list any[] is extended
---@param more any[]
function arrays.append(list, more)
    table.move(more, 1, #more, #list + 1, list)
end

--- The formula of a function on lists.
---@param inputs integer
---@param outputs integer
---@param f fun(x: List): List
---@return Formula
function arrays.block(inputs, outputs, f)
    return F.block({ inputs = inputs, outputs = outputs }, function(x, y)
        table.move(f(table.move(x, 0, inputs - 1, 1, {})), 1, outputs, 0, y)
    end)
end

return arrays
