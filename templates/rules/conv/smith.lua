-- With N = U·D·V in Smith's form, the samples U·m add as the indices m of an array with the sides D do.
-- So a convolution on any lattice is that array's, between two index maps.
---@unasked lattices
local F = require("formula")
local matrices = require("matrices")
local rules = require("lib.conv.rules")
local lattice = require("lib.lattice")

local rule = {}

---@param problem Convolution
---@return boolean, string
function rule.applies(problem)
    return not problem.taps and not problem.negacyclic, "it needs a cyclic convolution"
end

---@param problem Convolution
---@return boolean
function rule.worthwhile(problem)
    return problem.lengths == nil
end

---@param problem Convolution
---@param _ nil
---@param by Algorithm? the one that must solve what is left
---@return Formula
function rule.formula(problem, _, by)
    local D, U = matrices.smith(problem.shape)
    local samples = lattice.samples(problem.shape, { sides = D, steps = U })
    local array = rules.like(problem, D, false, by)
    return F.filtered(F.compose(F.adjoint(samples), array, samples), samples)
end

return rule
