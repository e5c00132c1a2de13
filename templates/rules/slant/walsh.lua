-- The Walsh transform in sequency order, and then rotations. Each doubling of the slant matrix turns its rows
-- 1 and 3, a step and a saw, into a ramp and what is orthogonal to it. Moved past the later butterflies,
-- those rows are the second and fourth quarters of the output; then of its first half, and so on.
local F = require("formula")
local wht = require("problems.wht")

local RADIX, LARGEST_BLOCK = 16, 32

local rule = {}

--- The turn that doubles a matrix of order h.
---@param h integer
---@return Formula
local function rotation(h)
    local a, b = F.sqrt(F.number(3 * h * h) / (4 * h * h - 1)), F.sqrt(F.number(h * h - 1) / (4 * h * h - 1))
    return F.block(4, function(x, y)
        y[0], y[1], y[2], y[3] = x[0], x[1] * a + x[3] * b, x[2], x[3] * a - x[1] * b
    end)
end

--- The turns for h, 2h, ... on n points, those of w points to a pass.
---@param n integer
---@param h integer
---@param w integer
---@return Formula
local function rotations(n, h, w)
    if n < 4 then
        return F.identity(n)
    elseif n <= LARGEST_BLOCK and w > 4 then
        return F.unrolled(rotations(n, h, 4))
    end
    local first, left = w > 4 and rotations(w, h, w) or rotation(h), 2 * n // w
    local later = F.direct_sum(rotations(left, h * w // 2, w), F.identity(n - left))
    return F.compose(later, F.tensor(1, first, n // w))
end

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil, "it needs one length"
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    return F.compose(rotations(problem.length, 2, RADIX), wht(problem.length, { order = "sequency" }))
end

return rule
