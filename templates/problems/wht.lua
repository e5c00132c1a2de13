-- The Walsh–Hadamard transform along each axis, left to the planner. Each order's matrix is symmetric.
-- An `absolute` one, in natural order, drops the signs after each stage: it is the rapid transform.
local F = require("formula")

---@class WalshForm
---@field order "sequency"|"dyadic"|"calsal"|nil natural if nil
---@field absolute boolean?

---@class WalshProblem: Problem, WalshForm

---@param lengths integer|integer[]|Matrix
---@param form WalshForm?
---@return Formula
return function(lengths, form)
    form = form or {}
    return F.solve(F.problem({
        kind = "wht", shape = lengths, from = "real", to = "real",
        order = form.order, absolute = form.absolute,
    }))
end
