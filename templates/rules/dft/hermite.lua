-- Rows and columns of a lattice, with twiddles between them and only one index map.
--
-- Let Nᵀ = H·W, with H the Hermite form whose diagonal is the box of frequencies. The sample Wᵀ·m has
-- the phase mᵀH⁻¹k. Since H⁻¹ is lower triangular, the sum over m₁ needs only k₁: it is a transform of
-- each column, and what it leaves is the same problem for each row.
---@unasked lattices
local F = require("formula")
local integers = require("integers")
local matrices = require("matrices")
local dft = require("problems.dft")
local lattice = require("lib.lattice")

local STRIP, LEAST_POINTS_FOR_STRIPS = 8, 4096

local rule = {}

---@return boolean
function rule.applies()
    return true
end

--- In a block index maps are free, and twiddles are not.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    return problem.lengths == nil and search.goal == "speed" and not search.block
end

--- The same columns, visited in narrow strips down the last axis but one.
---@param columns Formula
---@param H Matrix
---@return Formula
local function in_strips(columns, H)
    local height, width = H[#H - 1][#H - 1], H[#H][#H]
    local strip, plane = integers.gcd(width, STRIP), height * width
    local cut = F.tensor(columns.inputs // plane, F.transpose(height, width // strip), strip)
    local joined = F.tensor(columns.outputs // plane, F.transpose(width // strip, height), strip)
    return F.compose(joined, columns, cut)
end

---@param H Matrix
---@param first fun(length: integer): Formula the transform along the first axis longer than 1
---@param is_turned boolean? the last axis of m runs across the stored rows, as on a face-centred lattice
---@return Formula
local function triangular(H, first, is_turned)
    local rows, rest, is_sheared = H[1][1], {}, false
    if #H == 1 then
        return first(rows)
    end
    for i = 2, #H do
        rest[i - 1] = { table.unpack(H[i], 2) }
        is_sheared = is_sheared or H[i][1] ~= 0
    end
    local row = triangular(rest, rows == 1 and first or dft)
    if rows == 1 or row.inputs == 1 then
        return rows == 1 and row or first(rows)
    end
    local columns = F.tensor(1, first(rows), row.inputs)
    if is_turned and #H > 2 and columns.inputs >= LEAST_POINTS_FOR_STRIPS then
        columns = in_strips(columns, H)
    end
    local twiddles = F.diagonal(columns.outputs, function(i)
        local m, k = lattice.digits(lattice.box(H), i), {}
        for axis = 1, #H do
            k[axis] = 0
        end
        k[1], m[1] = m[1], 0
        return lattice.root(H, m, k)
    end)
    local each_row = F.tensor(columns.outputs // row.inputs, row, 1)
    return F.compose(each_row, is_sheared and F.compose(twiddles, columns) or columns)
end

---@param problem Problem
---@param first fun(length: integer): Formula
---@return Formula
function rule.starting_with(problem, first)
    local N_transposed = matrices.transpose(problem.shape)
    local H = matrices.hermite(N_transposed)
    local W = matrices.divide(H, N_transposed)
    local samples = lattice.samples(problem.shape, { sides = lattice.box(H), steps = matrices.transpose(W) })
    local is_turned = matrices.phases(problem.shape)[#H][#H] == 0
    return F.compose(triangular(H, first, is_turned), samples)
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    return rule.starting_with(problem, dft)
end

return rule
