-- The kernel of dht(...).
local matrices = require("matrices")
local dht = require("problems.dht")
local kernel = require("lib.kernel")

--- The transform is its own inverse, from the lattice of the frequencies.
---@param spec Spec
---@return Formula
return function(spec)
    local shape = spec.inverse and matrices.transpose(spec.shape) or spec.shape
    return kernel.around(spec, dht(shape, spec.separable), spec.points)
end
