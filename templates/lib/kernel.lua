-- What the kernels of all kinds share: the window, the scale that `norm` asks for, and the batches.
local F = require("formula")

---@class Spec
---@field kind string
---@field shape integer[][] the periodicity matrix, by rows
---@field points integer
---@field inverse boolean
---@field norm "backward"|"ortho"|"forward"|"none"
---@field order string
---@field radix integer
---@field r integer
---@field window Formula[]? a diagonal for each axis
---@field separable boolean
---@field batch integer
---@field inner integer
---@field negacyclic boolean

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

--- An unscaled transform, windowed, scaled and repeated as the spec asks.
---@param spec Spec
---@param transform Formula
---@param gain integer of the transform followed by its unscaled inverse
---@return Formula
function kernel.around(spec, transform, gain)
    local before = 1
    for _, window in ipairs(spec.window or {}) do
        transform = F.compose(transform, F.tensor(before, window, spec.points // before // window.inputs))
        before = before * window.inputs
    end
    local scale = F.diagonal(transform.outputs, function()
        return kernel.scale(spec, gain)
    end)
    return F.tensor(spec.batch, F.compose(scale, transform), spec.inner)
end

--- The same for a transform whose adjoint is its unscaled inverse.
---@param spec Spec
---@param transform Formula
---@return Formula
function kernel.orthogonal(spec, transform)
    return kernel.around(spec, spec.inverse and F.adjoint(transform) or transform, spec.points)
end

return kernel
