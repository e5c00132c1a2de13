-- The kernel of fgt(...).
local F = require("formula")
local fgt = require("problems.fgt")
local kernel = require("lib.kernel")

---@param spec Spec
---@return Formula
return function(spec)
    local period = spec.radix
    for _ = 1, spec.r do
        period = period * spec.radix
    end
    local transform = fgt(spec.points, { radix = spec.radix, period = period })
    return kernel.around(spec, spec.inverse and F.conjugate(transform) or transform, spec.points)
end
