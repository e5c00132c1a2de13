-- A linear convolution of complex values, term by term.
local F = require("formula")

return require("own.asked")(function(problem)
    return problem.complex and problem.taps == tostring(problem.filter)
end, function(problem)
    local n, taps = problem.length, problem.filter
    local samples = F.gather(2 * n * taps, 2 * n, function(i)
        return i % (2 * n)
    end)
    local products = F.product({ points = n * taps, domain = "complex", taps = taps }, function(i)
        return i // n
    end)
    local sums = F.block({ inputs = n * taps, outputs = n + taps - 1 }, function(x, y)
        for i = 0, n * taps - 1 do
            y[i // n + i % n] = (y[i // n + i % n] or 0) + x[i]
        end
    end)
    return F.compose(sums, products, F.as_complex(n * taps), samples, F.as_real(n))
end)
