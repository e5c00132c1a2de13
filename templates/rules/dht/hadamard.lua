-- De Oliveira, Cintra and Campello de Souza's layers of pre-additions. Wherever two columns of the matrix
-- agree but for signs, their samples are replaced by a sum and a difference, and half of the entries vanish.
-- For 4, 8, 12 and 24 points that leaves the fewest multiplications there can be.
local F = require("formula")

local LONGEST = 64

local rule = {}

---@param problem HartleyProblem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil and problem.length <= LONGEST, "it needs one length of at most 64"
end

---@param problem HartleyProblem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    return search.block and 24 % problem.length == 0
end

--- (cas θ(a) + sign · cas θ(b)) / 2 with θ(a) = 2πa/n, and roughly its magnitude.
---@param n integer
---@param a integer
---@param b integer
---@param sign integer
---@return Number, number
local function mean_cas(n, a, b, sign)
    local sum = F.root(n, a) + sign * F.root(n, b)
    local mean = (sum:re() - sum:im()) / 2
    return mean, math.abs(mean:approximate())
end

--- Adds up multiples of values. Those whose coefficients differ by powers of two share one product.
---@param terms [Value, Number, number][] each value, its coefficient, and roughly that one's magnitude
---@return Value
local function sum_of(terms)
    local groups, total = {}, 0
    for _, term in ipairs(terms) do
        local value, coefficient, mantissa = table.unpack(term)
        local power = 1
        while mantissa > 1e-9 and mantissa < 0.99 do
            mantissa, power = 2 * mantissa, power / 2
        end
        local at = 1
        while groups[at] and math.abs(groups[at].mantissa - mantissa) > 1e-9 do
            at = at + 1
        end
        if mantissa > 1e-9 then
            groups[at] = groups[at] or { mantissa = mantissa, factor = coefficient / power, sum = 0 }
            groups[at].sum = groups[at].sum + value * (coefficient / groups[at].factor)
        end
    end
    for _, group in ipairs(groups) do
        total = total + group.sum * group.factor
    end
    return total
end

--- The last layer, for one output. It pairs the columns about an axis of symmetry of cas.
---@param n integer
---@param x Value[] indexed modulo `period`
---@param period integer
---@param first integer the columns are first, first + step, ...
---@param step integer
---@param k integer
---@return Value
local function row(n, x, period, first, step, k)
    local terms = {}
    for j = first, period - 1, step do
        local partner = ((n % 8 == 0 and n // 4 or 0) - j) % period
        if partner == j then
            terms[#terms + 1] = { x[j], mean_cas(n, j * k, j * k, 1) }
        elseif partner > j then
            terms[#terms + 1] = { x[j] + x[partner], mean_cas(n, j * k, partner * k, 1) }
            terms[#terms + 1] = { x[j] - x[partner], mean_cas(n, j * k, partner * k, -1) }
        end
    end
    return sum_of(terms)
end

--- The odd outputs, from the n/2 differences.
---@param n integer
---@param differences Value[]
---@return Value[]
local function odd_outputs(n, differences)
    local y, half = {}, n // 2
    if half % 2 == 1 then
        for k = 1, n - 1, 2 do
            y[k] = row(n, differences, half, 0, 1, k)
        end
        return y
    end
    local even_columns = {}
    for j = 0, half // 2 - 1 do
        even_columns[j] = differences[2 * j]
    end
    local of_even = odd_outputs(half, even_columns)
    for k = 1, half - 1, 2 do
        local of_odd = row(n, differences, half, 1, 2, k)
        y[k], y[k + half] = of_even[k] + of_odd, of_even[k] - of_odd
    end
    return y
end

---@param n integer
---@param x Value[]
---@return Value[]
local function layers(n, x)
    local sums, differences, half = {}, {}, n // 2
    if n % 2 == 1 then
        for k = 0, n - 1 do
            sums[k] = row(n, x, n, 0, 1, k)
        end
        return sums
    end
    for j = 0, half - 1 do
        sums[j], differences[j] = x[j] + x[j + half], x[j] - x[j + half]
    end
    local even, y = layers(half, sums), odd_outputs(n, differences)
    for k = 0, half - 1 do
        y[2 * k] = even[k]
    end
    return y
end

---@param problem HartleyProblem
---@return Formula
function rule.formula(problem)
    local n = problem.length
    return F.block(n, function(x, y)
        table.move(layers(n, x), 0, n - 1, 0, y)
    end)
end

return rule
