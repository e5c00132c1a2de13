-- Good's map for a length r·m, with choices.
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")

local rule = require("own.asked")(function(problem)
    local primes = integers.prime_factors(problem.points)
    return problem.lengths ~= nil and #problem.lengths == 1 and primes[1] ~= primes[#primes]
end, function(problem, r)
    local n, m = problem.length, problem.length // r
    local order = F.gather(n, n, function(i)
        return (i // m * m + i % m * r) % n
    end)
    local residues = F.gather(n, n, function(k)
        return k % m * r + k % r
    end)
    return F.compose(residues, F.transpose(r, m), F.unrolled(dft({ r, m })), order)
end)

function rule.accepts(problem, r)
    local n = problem.length
    return math.type(r) and r > 1 and r < n and n % r == 0 and integers.gcd(r, n // r) == 1
end

function rule.choices(problem)
    for _, r in ipairs(integers.divisors(problem.length)) do
        if rule.accepts(problem, r) then
            return { r }
        end
    end
end

return rule
