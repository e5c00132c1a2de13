-- The kernel of wht(...).
local wht = require("problems.wht")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    local order = spec.order ~= "natural" and spec.order or nil
    return kernel.around(spec, wht(spec.shape, { order = order }), spec.points)
end
