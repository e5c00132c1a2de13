-- The kernel of dft(...).
local F = require("formula")
local matrices = require("matrices")
local dft = require("problems.dft")
local kernel = require("lib.kernel")

--- Frequencies are periodic in the transposed matrix, so the inverse is that lattice's transform, conjugated.
---@param spec Spec
---@return Formula
return function(spec)
    local transform = spec.inverse and F.conjugate(dft(matrices.transpose(spec.shape))) or dft(spec.shape)
    return kernel.around(spec, transform, spec.points)
end
