-- The kernel of haar(...).
local haar = require("problems.haar")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    return kernel.orthogonal(spec, haar(spec.shape, {}))
end
