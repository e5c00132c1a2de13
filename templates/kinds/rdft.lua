-- The kernel of rdft(...).
local F = require("formula")
local rdft = require("problems.rdft")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    local transform = rdft(spec.shape)
    return kernel.around(spec, spec.inverse and F.adjoint(transform) or transform, spec.points)
end
