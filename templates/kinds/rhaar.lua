-- The kernel of rhaar(...).
local haar = require("problems.haar")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    return kernel.orthogonal(spec, haar(spec.shape, { rationalized = true }))
end
