-- The Haar transform along each axis, left to the planner. A `rationalized` one has rows of 0 and ±1; its
-- adjoint weighs them so that it is the unscaled inverse all the same.
local F = require("formula")

---@class HaarProblem: Problem
---@field rationalized boolean?

---@param lengths integer|integer[]|Matrix
---@param form { rationalized: boolean? }
---@return Formula
return function(lengths, form)
    return F.solve(F.problem({
        kind = "haar", shape = lengths, from = "real", to = "real", rationalized = form.rationalized,
    }))
end
