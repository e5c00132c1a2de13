-- The fast generalized transform of n points, left to the planner: the DFT, with each product of a digit of
-- the time and a digit of the frequency dropped from the phase if it is finer than 1/period of a turn.
-- The period is radix^(r+1). The matrix is symmetric.
local F = require("formula")
local dft = require("problems.dft")

---@class BandedForm
---@field radix integer
---@field period integer

---@class BandedProblem: Problem, BandedForm

---@param n integer
---@param form BandedForm
---@return Formula
return function(n, form)
    if n <= form.period then
        return dft(n)
    end
    return F.solve(F.problem({
        kind = "fgt", shape = n, from = "complex", to = "complex", radix = form.radix, period = form.period,
    }))
end
