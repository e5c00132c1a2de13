-- The first half of the complex transform.
local F = require("formula")
local dft = require("problems.dft")

return require("own.asked")(function(problem)
    return problem.length ~= nil
end, function(problem)
    local n, stored = problem.length, problem.length // 2 + 1
    local mirrored = F.reweigh(stored, function(k)
        return F.if_less(2 * k % n, 1, 1, 2)
    end)
    local half = F.gather(stored, n, function(k)
        return k
    end)
    return F.compose(mirrored, half, dft(n), F.to_complex(n))
end)
