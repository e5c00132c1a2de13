-- The defining sum on any small lattice of rank 2.
local F = require("formula")
local matrices = require("matrices")

return require("own.asked")(function(problem)
    return #problem.shape == 2 and problem.from == F.root_domain and problem.to == F.root_domain
end, function(problem)
    local N = problem.shape
    local phases, order = matrices.phases(N)
    local samples, frequencies = matrices.hermite(N)[2][2], matrices.hermite(matrices.transpose(N))[2][2]
    assert(F.has_root(order) and matrices.smith(N)[2] == order)
    assert(matrices.determinant(matrices.divide(N, matrices.multiply(N, { 2, 3 }))) == 6)
    return F.block(problem.points, function(x, y)
        for k = 0, problem.points - 1 do
            local row = { { k // frequencies, k % frequencies }, { 0, 0 } }
            local steps = matrices.multiply(row, phases)[1]
            y[k] = 0
            for n = 0, problem.points - 1 do
                y[k] = y[k] + x[n] * F.root(order, steps[1] * (n // samples) + steps[2] * (n % samples))
            end
        end
    end)
end)
