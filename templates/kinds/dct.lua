-- The kernels of dct1(...) to dct4(...), and of the sine transforms.
local dct = require("problems.dct")
local kernel = require("lib.kernel")

local INVERSE_TYPES = { 1, 3, 2, 4 }

---@param spec Spec
---@return Formula
return function(spec)
    local type, sine = tonumber(spec.kind:sub(4)), spec.kind:sub(1, 3) == "dst"
    local lengths, gain = {}, 1
    for axis, row in ipairs(spec.shape) do
        lengths[axis] = row[axis]
        gain = gain * 2 * (row[axis] + (type > 1 and 0 or sine and 1 or -1))
    end
    type = spec.inverse and INVERSE_TYPES[type] or type
    return kernel.around(spec, dct(lengths, { type = type, sine = sine, ortho = spec.norm == "ortho" }), gain)
end
