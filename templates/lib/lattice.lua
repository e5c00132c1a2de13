-- Index maps on lattices. The vectors modulo a matrix N are stored as a box, row-major, whose sides are
-- the diagonal of N's Hermite form.
local F = require("formula")
local matrices = require("matrices")

---@alias Matrix integer[][] by rows

--- An array of vectors: the element with indices v holds steps·v, or v itself if there are no steps.
---@class Grid
---@field sides integer[]
---@field steps Matrix|integer[]|nil

local lattice = {}

---@param N Matrix
---@return integer[]
function lattice.box(N)
    local sides = {}
    for i, row in ipairs(matrices.hermite(N)) do
        sides[i] = row[i]
    end
    return sides
end

---@param sides integer[]
---@param first integer? the first axis that counts
---@return integer
function lattice.points(sides, first)
    local points = 1
    for axis = first or 1, #sides do
        points = points * sides[axis]
    end
    return points
end

--- The indices of element i of an array, and what is left of i for the arrays around it.
---@param sides integer[]
---@param i Index
---@return Index[], Index
function lattice.digits(sides, i)
    local digits = {}
    for axis = #sides, 1, -1 do
        digits[axis], i = i % sides[axis], i // sides[axis]
    end
    return digits, i
end

---@param M Matrix
---@param v Index[]
---@param sum Index[]?
---@return Index[] sum plus M·v
function lattice.apply(M, v, sum)
    sum = sum or {}
    for i, row in ipairs(M) do
        sum[i] = sum[i] or 0
        for j, entry in ipairs(row) do
            sum[i] = sum[i] + entry * v[j]
        end
    end
    return sum
end

--- Where any vector is stored.
---@param N Matrix
---@param v Index[] is overwritten
---@return Index
function lattice.position(N, v)
    local H, position = matrices.hermite(N), 0
    for i, row in ipairs(H) do
        for j = i + 1, #H do
            v[j] = v[j] - v[i] // row[i] * H[j][i]
        end
        position = position * row[i] + v[i] % row[i]
    end
    return position
end

--- exp(−2πi kᵀN⁻¹n)
---@param N Matrix
---@param k Index[]
---@param n Index[]
---@return Number
function lattice.root(N, k, n)
    local phases, order = matrices.phases(N)
    local exponent = 0
    for i, phase in ipairs(lattice.apply(phases, n)) do
        exponent = exponent + k[i] * (phase % order)
    end
    return F.root(order, exponent)
end

--- Nested grids, the outermost first, give one vector each; this finds where their sum is stored.
---@param N Matrix
---@param grids Grid[]
---@return integer size, integer size, fun(i: Index): Index
local function placement(N, grids)
    local points = math.abs(matrices.determinant(N))
    return points, points, function(i)
        local sum = {}
        for g = #grids, 1, -1 do
            local steps = grids[g].steps or matrices.hermite(N, 1)
            local digits, outer = lattice.digits(grids[g].sides, i)
            lattice.apply(matrices.reduce(N, steps), digits, sum)
            i = outer
        end
        return lattice.position(N, sum)
    end
end

--- From the stored samples of N to nested grids of them.
---@param N Matrix
---@param ... Grid
---@return Formula
function lattice.samples(N, ...)
    return F.gather(placement(N, { ... }))
end

--- From nested grids of frequencies to where N stores them.
---@param N Matrix
---@param ... Grid
---@return Formula
function lattice.frequencies(N, ...)
    return F.scatter(placement(matrices.transpose(N), { ... }))
end

return lattice
