-- The polyphase form. With w = z^r, a polynomial modulo z^n ∓ 1 is r of them modulo w^(n/r) ∓ 1, one for each
-- power of z below r. Their product is a linear convolution of r terms, whose upper half comes round times w.
local F = require("formula")
local arrays = require("lib.conv.arrays")

local phases = {}

--- From an array to its r phases along the first axis, one after another.
---@param sides integer[]
---@param r integer
---@return Formula
function phases.split(sides, r)
    return F.tensor(1, F.transpose(sides[1] // r, r), arrays.points(sides, 2))
end

--- From the 2r terms of the product, of which the last is zero, to the array.
---@param problem Convolution
---@param r integer
---@return Formula
function phases.join(problem, r)
    local points, row = problem.points // r, arrays.points(problem.lengths, 2)
    local wrapped = F.diagonal(row, function()
        return problem.negacyclic and -1 or 1
    end)
    local rotation = F.gather(points, points, function(i)
        return F.if_less(i, row, i + points - row, i - row)
    end)
    local times_w = F.compose(F.direct_sum(wrapped, F.identity(points - row)), F.strided(rotation))
    local sums = F.block({ inputs = 2, outputs = 1 }, function(x, y)
        y[0] = x[0] + x[1]
    end)
    return F.compose(
        F.adjoint(phases.split(problem.lengths, r)),
        F.tensor(1, sums, problem.points),
        F.direct_sum(F.identity(problem.points), F.tensor(r, times_w, 1))
    )
end

return phases
