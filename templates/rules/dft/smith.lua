-- The Smith-form algorithm of Mersereau, Brown and Guessoum. With N = U·D·V, for D diagonal and U and V
-- unimodular, the sample U·m and the frequency Vᵀ·l have the phase lᵀD⁻¹m: a rectangular transform between
-- two index maps.
---@unasked lattices
local F = require("formula")
local matrices = require("matrices")
local dft = require("problems.dft")
local lattice = require("lib.lattice")

local rule = {}

---@return boolean
function rule.applies()
    return true
end

---@param problem Problem
---@return boolean
function rule.worthwhile(problem)
    return problem.lengths == nil
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local N = problem.shape
    local D, U, V_transposed = matrices.smith(N)
    local first = 1
    while first < #D and D[first] == 1 do
        first = first + 1
    end
    return F.compose(
        lattice.frequencies(N, { sides = D, steps = V_transposed }),
        dft({ table.unpack(D, first) }),
        lattice.samples(N, { sides = D, steps = U })
    )
end

return rule
