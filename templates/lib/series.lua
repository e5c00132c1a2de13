-- Power series, for the windows that are not made of cosines. A series is a list of constants, the one for
-- x^0 first, and is long enough for 0 ≤ x ≤ 1. The arithmetic is the generator's, of about 106 bits.
local F = require("formula")

local series = {}

--- The series whose k-th term is ratio(k) times the one before.
---@param first Number
---@param count integer
---@param ratio fun(k: integer): Number
---@return Number[]
function series.of(first, count, ratio)
    local terms = { F.number(first) }
    for k = 1, count - 1 do
        terms[k + 1] = terms[k] * ratio(k)
    end
    return terms
end

--- How many terms the Bessel functions of z need, for 19 digits.
---@param z number
---@return integer
function series.bessel_length(z)
    return math.ceil(z / 2 + 4.5 * math.sqrt(z)) + 10
end

--- I₀(z √x)
---@param z Number
---@param count integer
---@return Number[]
function series.bessel(z, count)
    return series.of(1, count, function(k)
        return F.number(z) * z / (4 * k * k)
    end)
end

--- The same shape, with the value 1 at x = 1.
---@param terms Number[]
---@return List
function series.normalized(terms)
    local total, scaled = F.polynomial(F.list(terms), 1), {}
    for k, term in ipairs(terms) do
        scaled[k] = term / total
    end
    return F.list(scaled)
end

--- cos(πx), for |x| ≤ 1
---@param x Number
---@return Number
function series.cos_pi(x)
    local terms = series.of(1, 17, function(k)
        return F.number(-math.pi) * math.pi / (2 * k * (2 * k - 1))
    end)
    return F.polynomial(F.list(terms), x * x)
end

return series
