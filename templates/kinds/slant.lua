-- The kernel of slant(...).
local slant = require("problems.slant")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    return kernel.orthogonal(spec, slant(spec.shape))
end
