-- Exact arithmetic where the modulus q lacks the roots. Residues are read as integers, worked on modulo
-- several primes that have the roots, and rebuilt by Garner's form of the Chinese remainder theorem.
local F = require("formula")
local integers = require("integers")

-- Most lengths divide this, and so share their primes and the planning of their parts.
local USUAL_ORDER = 3 << 20

local primes = {}

---@param n integer
---@return integer
local function whole_bits(n)
    local bits = 0
    while n >> bits > 1 do
        bits = bits + 1
    end
    return bits
end

--- Ascending, with a product of more than 2^bits. Those below the first ceiling are the quickest.
---@param order integer
---@param bits integer
---@return integer[]?
local function enough_primes(order, bits)
    for _, ceiling in ipairs(F.modulus_bits > 32 and { 1 << 49 } or { 1 << 30, 1 << 32 }) do
        local found, product = {}, 1.0
        for p = (ceiling - 2) // order * order + 1, order + 1, -order do
            if integers.is_prime(p) then
                table.insert(found, 1, p)
                product = product * p
                if product > 1.001 * 2.0 ^ bits then
                    return found
                end
            end
        end
    end
    return nil
end

--- The number whose digits, in the mixed radix of the primes, are the first `count` of x.
---@param radices integer[]
---@param count integer
---@param x Value[]
---@return Value, Number the number, and the weight of the next digit
local function from_digits(radices, count, x)
    local sum, weight = 0, F.number(1)
    for i = 1, count do
        sum, weight = sum + x[i - 1] * weight, weight * radices[i]
    end
    return sum, weight
end

---@param count integer
---@param n integer
---@return Formula
local function copies(count, n)
    return F.strided(F.gather(count * n, n, function(i)
        return i % n
    end))
end

--- The linear formula `part`, which may use the roots of this order, as if it were computed in the integers
--- and then reduced. Each output must be a sum or difference of at most `terms` products of two residues.
---@param order integer
---@param terms integer
---@param part Formula
---@param filter integer? the points of its filter, if it has one
---@return Formula
function primes.exactly(order, terms, part, filter)
    local bits = 2 * F.modulus_bits + whole_bits(2 * terms - 1) + (F.root_domain == "complex" and 2 or 1)
    local shared_order = order // integers.gcd(order, USUAL_ORDER) * USUAL_ORDER
    local radices = enough_primes(shared_order, bits)
    if not radices then
        shared_order, radices = order, enough_primes(order, bits)
    end
    assert(radices, "a word holds too few primes with roots of that order")

    local digits = F.modulo(radices[1], shared_order, part)
    for k = 2, #radices do
        local next_digit = F.block(k, function(x, y)
            local known, weight = from_digits(radices, k - 1, x)
            for i = 0, k - 2 do
                y[i] = x[i]
            end
            y[k - 1] = (x[k - 1] - known) * (1 / weight)
        end)
        digits = F.compose(
            F.modulo(radices[k], shared_order, F.tensor(1, next_digit, part.outputs)),
            F.direct_sum(digits, F.modulo(radices[k], shared_order, part)),
            copies(2, part.inputs)
        )
    end
    local rebuild = F.block({ inputs = #radices, outputs = 1 }, function(x, y)
        y[0] = from_digits(radices, #radices, x)
    end)
    local whole = F.compose(F.tensor(1, rebuild, part.outputs), digits)
    return filter and F.filtered(whole, copies(#radices, filter)) or whole
end

return primes
