-- A prime length as one cyclic correlation.
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

return require("own.asked")(function(problem)
    return integers.is_prime(problem.length or 1) and not F.modular
end, function(problem)
    local p = problem.length
    local n, g, powers = p - 1, integers.primitive_root(p), { 0, 1 }
    for i = 3, p do
        powers[i] = powers[i - 1] * g % p
    end
    local h = integers.inverse(g, p)
    local forward = dft(n)
    local weights = F.spectrum(forward, function(j)
        return F.root(p, F.power(h, j, p)) / F.number(n)
    end)
    local with_first = F.block(2, function(x, y)
        y[0], y[1] = x[0] + x[1] * -n, x[0] - -x[1]
    end)
    local first = F.identity(1)
    return F.compose(
        F.scatter(p, p, function(k)
            return F.if_less(k, 1, 0, F.power(h, (k - 1) % n, p))
        end),
        F.direct_sum(first, F.conjugate(forward)),
        F.patch(p, { 0, 1 }, with_first),
        F.direct_sum(first, F.compose(weights, forward)),
        F.gather(p, p, function(j)
            return F.list(powers)[j]
        end)
    )
end)
