-- One stage of butterflies, then a transform of each half.
local F = require("formula")
local wht = require("problems.wht")

return require("own.asked")(function(problem)
    return (problem.length or 1) > 1 and problem.order == nil
end, function(problem)
    local m = problem.length // 2
    local butterfly = F.block(2, function(x, y)
        for k, value in ipairs({ x[0] + x[1], x[0] - x[1] }) do
            y[k - 1] = problem.absolute and value:abs() or value
        end
    end)
    local rest = problem.absolute and wht(m, { absolute = true }) or wht(m)
    return F.compose(F.tensor(2, rest, 1), F.tensor(1, butterfly, m))
end)
