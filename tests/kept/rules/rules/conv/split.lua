-- A real cyclic convolution of even length, modulo z^m − 1 and z^m + 1.
local F = require("formula")
local conv = require("problems.conv")
local dht = require("problems.dht")

return require("own.asked")(function(problem)
    local is_cyclic = not (problem.taps or problem.negacyclic) and problem.filter == problem.length
    return is_cyclic and not problem.complex and problem.length % 2 == 0
end, function(problem)
    local m = problem.length // 2
    local butterflies = F.tensor(1, dht(2), m)
    local halving = F.diagonal(butterflies.inputs, function()
        return 0.5
    end)
    local parts = F.direct_sum(conv(m), conv(m, { negacyclic = true }))
    if m == 1 then
        parts = F.bank(2, F.product({ points = 1, domain = "real" }))
    end
    return F.filtered(F.compose(butterflies, parts, butterflies), F.compose(halving, butterflies))
end)
