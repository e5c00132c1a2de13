-- Nussbaumer's polynomial transforms, whose roots of unity are powers of the variable: they only add.
--
-- An array whose sides are powers of one prime falls apart into convolutions of one length; see
-- lib/winograd/polynomials.lua. A negacyclic convolution of length r·m, with the choice r a power of two that
-- divides m, is a linear one between its phases. Those are polynomials modulo w^m + 1, where w has the order
-- 2m, so a transform of length 2r turns it into negacyclic convolutions of length m.
---@unasked counts
local F = require("formula")
local integers = require("integers")
local arrays = require("lib.conv.arrays")
local phases = require("lib.conv.phases")
local rules = require("lib.conv.rules")
local polynomials = require("lib.winograd.polynomials")

local LARGEST_PRIME = 13 -- a transform of prime length p takes p additions for each term

local method = { name = "polytransform", negacyclic = true }

---@param problem Convolution
---@return boolean
function method.suits(problem)
    if problem.negacyclic then
        return problem.length % 4 == 0
    end
    local primes = integers.prime_factors(problem.points)
    local p = primes[1] or 2
    return primes[1] == primes[#primes] and (p == 2 or p <= LARGEST_PRIME and #problem.lengths > 1)
end

---@param problem Convolution
---@param r integer|string|nil
---@return boolean
function method.accepts(problem, r)
    if not problem.negacyclic then
        return r == nil
    end
    return math.type(r) == "integer" and r > 1 and r & (r - 1) == 0 and problem.length % r == 0
        and problem.length // r % r == 0
end

--- The longest transform leaves the shortest convolutions.
---@param problem Convolution
---@return (integer|string)[]
function method.choices(problem)
    local r = 2
    while method.accepts(problem, 2 * r) do
        r = 2 * r
    end
    return { problem.negacyclic and r or "" }
end

---@param problem Convolution
---@param r integer
---@return Formula
local function negacyclic(problem, r)
    local n, m = problem.length, problem.length // r
    local transform = polynomials.cooley_tukey(2 * r, 2, 2 * m)
    local analysis = F.compose(transform, arrays.pad(2 * n, { n }), phases.split({ n }, r))
    local products = F.bank(2 * r, rules.like(problem, m, true))
    local formula = F.compose(phases.join(problem, r), F.adjoint(transform), products, analysis)
    return F.filtered(formula, F.compose(arrays.divide(2 * n, 2 * r), analysis))
end

--- Leaves of polynomials modulo z^n − 1, for n a power of the odd prime p, what is zero modulo z^(n/p) − 1.
---@param count integer
---@param n integer
---@param p integer
---@return Formula
local function primitive_parts(count, n, p)
    local less_mean = F.block(p, function(x, y)
        local sum = 0
        for i = 0, p - 1 do
            sum = sum + x[i]
        end
        for i = 0, p - 1 do
            y[i] = x[i] - sum * (1 / F.number(p))
        end
    end)
    return F.tensor(count, less_mean, n // p)
end

--- The decomposition is orthogonal, so its adjoint undoes it, but for a factor in each part.
---@param problem Convolution
---@return Formula
local function cyclic(problem)
    local points, p = problem.points, integers.prime_factors(problem.points)[1]
    local analysis, parts = polynomials.decompose(problem.lengths)
    local mean = F.product({ points = 1, domain = problem.from })
    local products = { F.filtered(mean, arrays.divide(1, points)) }
    for i, part in ipairs(parts) do
        local terms = p == 2 and part.order // 2 or part.order
        local preparation = arrays.divide(part.count * terms, points // terms)
        if p > 2 then
            preparation = F.compose(preparation, primitive_parts(part.count, terms, p))
        end
        -- With one axis nothing has been transformed yet.
        local by = problem.length and i == #parts and terms >= 4 and method or nil
        products[i + 1] = F.filtered(F.bank(part.count, rules.like(problem, terms, p == 2, by)), preparation)
    end
    local middle = F.direct_sum(table.unpack(products))
    return F.filtered(F.compose(F.adjoint(analysis), middle, analysis), analysis)
end

---@param problem Convolution
---@param r integer?
---@return Formula
function method.formula(problem, r)
    return problem.negacyclic and negacyclic(problem, r) or cyclic(problem)
end

return rules.method(method)
