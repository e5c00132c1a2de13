-- The half of the frequencies that a real transform stores.
local F = require("formula")
local matrices = require("matrices")
local lattice = require("lib.lattice")

local half = {}

---@param N Matrix
---@return boolean
local function is_array(N)
    for i, row in ipairs(N) do
        for j, entry in ipairs(row) do
            if i == j and entry < 0 or i ~= j and entry ~= 0 then
                return false
            end
        end
    end
    return true
end

--- The stored box, the axis that is cut, and that axis's whole length.
---@param shape integer[]|Matrix
---@param first boolean? an array too is cut along its first axis longer than 1
---@return integer[], integer, integer
function half.box(shape, first)
    local periods = matrices.transpose(shape)
    local sides = lattice.box(periods)
    local axis = not first and is_array(periods) and #sides or 1
    while axis < #sides and sides[axis] == 1 do
        axis = axis + 1
    end
    local length = sides[axis]
    sides[axis] = length // 2 + 1
    return sides, axis, length
end

---@param shape integer[]|Matrix
---@param first boolean?
---@return integer
function half.points(shape, first)
    return matrices.determinant((half.box(shape, first)))
end

--- Where the negative of a frequency is in the whole box, as its indices.
---@param shape Matrix
---@param k Index[]
---@return Index[]
function half.mirror(shape, k)
    local H, mirror = matrices.hermite(matrices.transpose(shape)), {}
    for i = 1, #H do
        mirror[i] = -k[i]
    end
    for i, row in ipairs(H) do
        for j = i + 1, #H do
            mirror[j] = mirror[j] - mirror[i] // row[i] * H[j][i]
        end
        mirror[i] = mirror[i] % row[i]
    end
    return mirror
end

---@param sides integer[]
---@param digits Index[]
---@return Index
function half.position(sides, digits)
    local position = 0
    for axis, side in ipairs(sides) do
        position = position * side + digits[axis]
    end
    return position
end

--- From the whole spectrum of real samples to its stored half.
---@param problem RealProblem
---@return Formula
function half.of_whole(problem)
    local n = problem.points
    if problem.length then
        return half.of_whole_length(n)
    end
    local stored, axis, length = half.box(problem.shape, problem.first)
    local whole = { table.unpack(stored) }
    whole[axis] = length
    local signs = F.scale_imaginary(n, function(i)
        return F.if_less(lattice.digits(whole, i)[axis], stored[axis], 1, -1)
    end)
    local places = F.fold(problem.outputs, n, function(i)
        local k = lattice.digits(whole, i)
        local mirror = half.mirror(problem.shape, k)
        return F.if_less(k[axis], stored[axis], half.position(stored, k), half.position(stored, mirror))
    end)
    return F.compose(places, signs)
end

---@param n integer
---@return Formula
function half.of_whole_length(n)
    local stored = n // 2 + 1
    local signs = F.scale_imaginary(n, function(k)
        return F.if_less(k, stored, 1, -1)
    end)
    local places = F.fold(stored, n, function(k)
        return F.if_less(k, stored, k, n - k)
    end)
    return F.compose(places, signs)
end

--- From two values for each stored frequency, its own and its mirror image's, to the whole box.
---@param shape integer[]|Matrix
---@param first boolean?
---@return Formula
function half.pairs(shape, first)
    local stored, axis, length = half.box(shape, first)
    local whole = { table.unpack(stored) }
    whole[axis] = length
    return F.fold(matrices.determinant(whole), 2 * matrices.determinant(stored), function(i)
        local k = lattice.digits(stored, i // 2)
        return F.if_less(i % 2, 1, half.position(whole, k), half.position(whole, half.mirror(shape, k)))
    end)
end

--- Multiplies a stored half by coefficients, and folds its real and imaginary parts into a real vector.
---@param places Formula a fold
---@param coefficient fun(k: Index): Number
---@return Formula
function half.unpack(places, coefficient)
    local stored = places.inputs // 2
    local weights = F.reweigh(stored, function()
        return 0.5
    end)
    return F.compose(places, F.as_real(stored), weights, F.diagonal(stored, coefficient))
end

return half
