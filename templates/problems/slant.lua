-- The slant transform along each axis, in order of sign changes, left to the planner.
local F = require("formula")

---@param lengths integer|integer[]|Matrix
---@return Formula
return function(lengths)
    return F.solve(F.problem({ kind = "slant", shape = lengths, from = "real", to = "real" }))
end
