-- The kernel of rapid(...).
local wht = require("problems.wht")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    return kernel.around(spec, wht(spec.shape, { absolute = true }), spec.points)
end
