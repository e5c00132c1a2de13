-- The reduced transform of a prime-power order n: the X(k) of dft(n) whose k is prime to n, ascending.
-- Where n is even, the second half of the samples is zero and is left out.
local F = require("formula")
local integers = require("integers")

---@param n integer
---@return Formula
return function(n)
    local p = integers.prime_factors(n)[1]
    local inputs, outputs = p == 2 and n // 2 or n, n // p * (p - 1)
    return F.solve(F.problem({
        kind = "reduced", shape = n, inputs = inputs, outputs = outputs, from = "complex", to = "complex",
    }))
end
