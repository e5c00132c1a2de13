-- H = re X − im X, with X the real DFT and the conjugates that it leaves out.
local F = require("formula")
local rdft = require("problems.rdft")

return require("own.asked")(function(problem)
    return problem.length ~= nil and not problem.separable
end, function(problem)
    local n, half = problem.length, rdft(problem.length)
    local sums = F.block({ inputs = half.outputs, outputs = n, from = "complex", to = "real" }, function(x, y)
        for k = 0, n - 1 do
            local value = x[k] or x[n - k]:conj()
            y[k] = value:re() - value:im()
        end
    end)
    return F.compose(sums, half)
end)
