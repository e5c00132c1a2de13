-- The kernel of mgt(...).
local gt = require("problems.gt")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    return kernel.orthogonal(spec, gt(spec.points, { r = spec.r, modified = true }))
end
