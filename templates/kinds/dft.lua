-- The kernel of dft(...).
local F = require("formula")
local dft = require("problems.dft")
local kernel = require("lib.kernel")

---@param matrix integer[][]
---@return integer[][]
local function transposed(matrix)
    local result = {}
    for column = 1, #matrix do
        result[column] = {}
        for row = 1, #matrix do
            result[column][row] = matrix[row][column]
        end
    end
    return result
end

--- Frequencies are periodic in the transposed matrix, so the inverse is that lattice's transform, conjugated.
---@param spec Spec
---@return Formula
return function(spec)
    local transform = spec.inverse and F.conjugate(dft(transposed(spec.shape))) or dft(spec.shape)
    return kernel.around(spec, transform, spec.points)
end
