-- What the kernels of all kinds share: the scale that `norm` asks for, and the batches.
local F = require("formula")

---@class Spec
---@field shape integer[][] the periodicity matrix, by rows
---@field points integer
---@field inverse boolean
---@field norm "backward"|"ortho"|"forward"|"none"
---@field batch integer
---@field inner integer
---@field negacyclic boolean
---@field order "natural"|"bitrev"

local kernel = {}

--- The share of a round trip's gain that this direction takes back.
---@param spec Spec
---@param gain integer
---@return Number
function kernel.scale(spec, gain)
    if spec.norm == "ortho" then
        return 1 / F.sqrt(gain)
    end
    local is_scaled = spec.norm == (spec.inverse and "backward" or "forward")
    return 1 / F.number(is_scaled and gain or 1)
end

--- An unscaled transform, scaled and repeated as the spec asks.
---@param spec Spec
---@param transform Formula
---@param gain integer of the transform followed by its unscaled inverse
---@return Formula
function kernel.around(spec, transform, gain)
    local scale = F.diagonal(transform.outputs, function()
        return kernel.scale(spec, gain)
    end)
    return F.tensor(spec.batch, F.compose(scale, transform), spec.inner)
end

return kernel
