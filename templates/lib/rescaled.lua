-- Johnson and Frigo's modified split radix. Variant l > 0 of length n gives X(k) / s(l·n, k), and variant 0
-- gives X(k). The scale s makes one part of most twiddles 1, which saves more than rescaling costs.
local F = require("formula")
local splitradix = require("lib.splitradix")

local minus_i = F.root(4, 1)

local scheme = { top = 0, halves = { [0] = 0, [1] = 2, [2] = 4, [4] = 2 }, quarters = 1, leaf_points = 32 }

---@param n integer
---@param k Index
---@return Number
local function s(n, k)
    if n <= 4 then
        return F.number(1)
    end
    k = k % (n // 4)
    return s(n // 4, k) * F.root(n, F.if_less(k, n // 8, k, n // 4 - k)):re()
end

---@param ... Number|integer
---@return Formula
local function diagonal(...)
    local entries = { ... }
    return F.diagonal(#entries, function(i)
        local entry = entries[#entries]
        for position = #entries - 1, 1, -1 do
            entry = F.if_less(i, position, entries[position], entry)
        end
        return entry
    end)
end

-- With the twiddle a − i·b, and P and M the sum and difference of the two quarters, the twiddled ones' sum
-- is a·P − i·b·M and their difference is a·M − i·b·P.
local spread = F.block({ inputs = 4, outputs = 6 }, function(x, y)
    y[0], y[1], y[2], y[3] = x[0], x[1], x[2] + x[3], x[2] - x[3]
    y[4], y[5] = y[3], y[2]
end)
local twiddle = F.block({ inputs = 6, outputs = 4 }, function(x, y)
    y[0], y[1], y[2], y[3] = x[0], x[1], x[2] + x[3] * minus_i, (x[4] + x[5] * minus_i) * minus_i
end)
local finish = F.block(4, function(x, y)
    y[0], y[1], y[2], y[3] = x[0] + x[2], x[1] + x[3], x[0] - x[2], x[1] - x[3]
end)

---@param n integer
---@param variant integer
---@param k Index
---@param eighths number
---@return Formula
function scheme.butterfly(n, variant, k, eighths)
    local cosine, sine = F.root(n, k):re(), F.root(n, n // 4 - k):re()
    local a, b = cosine * s(n // 4, k), sine * s(n // 4, k)
    if variant > 0 then
        a, b = eighths > 1 and cosine / sine or 1, eighths < 1 and sine / cosine or 1
    end
    local function ratio(quarters)
        return s(n, k) / s(variant * n, k + quarters * n // 4)
    end
    local before = variant == 2 and diagonal(1, 1, ratio(0), ratio(1)) or F.identity(4)
    local after = variant == 4 and diagonal(ratio(0), ratio(1), ratio(2), ratio(3)) or F.identity(4)
    return F.compose(after, finish, before, twiddle, diagonal(1, 1, a, b, a, b), spread)
end

local leaves = {}

---@param n integer
---@param variant integer
---@return Formula
local function recursion(n, variant)
    if n <= 2 then
        return n == 1 and F.identity(1) or F.block(2, function(x, y)
            y[0], y[1] = x[0] + x[1], (x[0] - x[1]) * (1 / s(2 * variant, 1))
        end)
    end
    local half, quarter = n // 2, n // 4
    local decimation = F.gather(n, n, function(i)
        return F.if_less(i, half, 2 * i, (4 * (i % quarter) + 5 - 2 * (i // quarter)) % n)
    end)
    local quarters = F.tensor(2, scheme.leaf(quarter, scheme.quarters), 1)
    local parts = F.direct_sum(scheme.leaf(half, scheme.halves[variant]), quarters)
    return F.compose(splitradix.butterflies(scheme, n, variant), parts, decimation)
end

---@param n integer
---@param variant integer
---@return Formula
function scheme.leaf(n, variant)
    local key = n .. " " .. variant
    leaves[key] = leaves[key] or F.unrolled(recursion(n, variant))
    return leaves[key]
end

return scheme
