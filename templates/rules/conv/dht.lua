-- A convolution by the Hartley transform. With the filter's transform cut into its even and odd parts,
--
--     Y(k) = X(k)·even(k) + X(−k)·odd(k)
---@unasked never
local F = require("formula")
local dht = require("problems.dht")
local arrays = require("lib.conv.arrays")
local rules = require("lib.conv.rules")
local lattice = require("lib.lattice")

local method = { name = "dht", negacyclic = false }

---@param problem Convolution
---@return boolean
function method.suits(problem)
    return not problem.negacyclic
end

---@param problem Convolution
---@return Formula
function method.formula(problem)
    local n, transform = problem.points, dht(problem.length or problem.lengths)
    if problem.complex then
        transform = F.compose(F.as_complex(n), F.tensor(1, transform, 2), F.as_real(n))
    end
    local with_opposites = F.gather(2 * n, n, function(i)
        local opposite = lattice.digits(problem.lengths, i % n)
        for axis, k in ipairs(opposite) do
            opposite[axis] = -k
        end
        return F.if_less(i, n, i, lattice.position(problem.shape, opposite))
    end)
    local parts = F.block(2, function(x, y)
        y[0], y[1] = x[0] + x[1], x[0] - x[1]
    end)
    local sum = F.block({ inputs = 2, outputs = 1 }, function(x, y)
        y[0] = x[0] + x[1]
    end)
    local analysis = F.compose(with_opposites, transform)
    local products = F.product({ points = 2 * n, domain = problem.from })
    return F.filtered(
        F.compose(transform, F.tensor(1, sum, n), products, analysis),
        F.compose(arrays.divide(2 * n, 2 * n), F.tensor(1, parts, n), analysis)
    )
end

return rules.method(method)
