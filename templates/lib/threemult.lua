-- Twiddles by three real multiplications and three additions, in place of four and two:
--
--     (a + i·b)(c + i·s) = (t − (c + s)·b) + i·(t + (s − c)·a),  with  t = c·(a + b)
local F = require("formula")
local dft = require("problems.dft")
local splitradix = require("lib.splitradix")

local i = F.root(4, 3)

local threemult = {}

local spread = F.block({ inputs = 1, outputs = 3, from = "complex", to = "real" }, function(x, y)
    y[0], y[1], y[2] = x[0]:re() + x[0]:im(), x[0]:im(), x[0]:re()
end)
local collect = F.block({ inputs = 3, outputs = 1, from = "real", to = "complex" }, function(x, y)
    y[0] = x[0] - x[1] + (x[0] + x[2]) * i
end)

--- The diagonal whose entry j is factor(j).
---@param count integer
---@param factor fun(j: Index): Number
---@return Formula
local function diagonal(count, factor)
    local products = F.diagonal(3 * count, function(index)
        local w, part = factor(index // 3), index % 3
        return F.if_less(part, 1, w:re(), F.if_less(part, 2, w:im() + w:re(), w:im() - w:re()))
    end)
    return F.compose(F.tensor(count, collect, 1), products, F.tensor(count, spread, 1))
end

--- Cooley and Tukey's decimation in time, with the radix r.
---@param n integer
---@param r integer
---@return Formula
function threemult.radix(n, r)
    local m, butterfly = n // r, dft(r)
    local twiddled = F.repeated(m - 1, function(k)
        return F.compose(butterfly, F.direct_sum(F.identity(1), diagonal(r - 1, function(j)
            return F.root(n, (j + 1) * (k + 1))
        end)))
    end)
    return F.compose(
        F.transpose(m, r),
        F.direct_sum(F.unrolled(butterfly), twiddled),
        F.transpose(r, m),
        F.tensor(r, dft(m), 1),
        F.transpose(m, r)
    )
end

local four_points = F.block(4, function(x, y)
    local sum, difference = x[2] + x[3], (x[3] - x[2]) * i
    y[0], y[1], y[2], y[3] = x[0] + sum, x[1] + difference, x[0] - sum, x[1] - difference
end)

---@param n integer
---@param k Index
---@param eighths number
---@return Formula
local function split_butterfly(n, _, k, eighths)
    local twiddles = (eighths % 1 == 0 and F.diagonal or diagonal)(2, function(j)
        return F.root(n, k * (1 - 2 * j))
    end)
    return F.compose(four_points, F.direct_sum(F.identity(2), twiddles))
end

--- Split radix, for one level or down to transforms of 64 and 32 points.
---@param n integer
---@return Formula
function threemult.split(n)
    local longest = math.min(n // 2, 64)
    local leaves = { [longest] = dft(longest), [longest // 2] = dft(longest // 2) }
    local scheme = { top = 0, halves = { [0] = 0 }, quarters = 0, leaf_points = longest }
    scheme.butterfly = split_butterfly
    function scheme.leaf(length)
        return leaves[length]
    end
    return splitradix.transform(scheme, n)
end

return threemult
