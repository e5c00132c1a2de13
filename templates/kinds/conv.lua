-- The kernel of conv(...). One filter serves every batch.
local F = require("formula")
local conv = require("problems.conv")
local lattice = require("lib.lattice")

---@param spec Spec
---@return Formula
return function(spec)
    local convolution = conv(spec.shape, {
        complex = spec.complex,
        negacyclic = spec.negacyclic,
        taps = spec.taps and lattice.box(spec.taps),
    })
    return F.tensor(spec.batch, convolution, spec.inner)
end
