-- One point, or two.
local F = require("formula")
local binary = require("lib.binary")

local rectified = F.block(2, function(x, y)
    y[0], y[1] = (x[0] + x[1]):abs(), (x[0] - x[1]):abs()
end)

return binary.small(function(problem)
    return problem.absolute and rectified or binary.butterfly
end)
