-- The last stages, which work within blocks of w points (the choice), after all the others.
--
-- Block m holds a polynomial modulo z^w − exp(−2πi φ), where φ is m's bits mirrored about the binary point.
-- Its twiddled stages split it d ways, where d·m is about 2^r: that is a DFT in bit-reversed order, after
-- twiddles by φ/d. The stages that are left are a Walsh transform, or for the modified kind a gain.
local F = require("formula")
local binary = require("lib.binary")
local gt = require("problems.gt")

-- Each doubling of w adds a kind of block, so wide ones make much code.
local rule = binary.splitting(8)

---@param m Index
---@param bits integer
---@return Index
local function mirrored(m, bits)
    return bits > 0 and m % 2 * (1 << bits - 1) + mirrored(m // 2, bits - 1) or 0
end

---@param n integer
---@param modified boolean?
---@return Formula
local function untwiddled(n, modified)
    if modified or n == 1 then
        return F.diagonal(n, function()
            return F.sqrt(n)
        end)
    end
    return F.compose(F.tensor(1, binary.butterfly, n // 2), F.tensor(2, untwiddled(n // 2), 1))
end

--- The blocks from `first` up to `last`, which is a power of two.
---@param block Formula
---@param first integer
---@param last integer
---@param d integer
---@return Formula
local function twiddled(block, first, last, d)
    local w = block.inputs
    local twiddles = F.diagonal((last - first) * w, function(i)
        return F.root(last * d, mirrored(first + i // w, binary.log(last)) * (i % w // (w // d)))
    end)
    return F.compose(F.tensor(last - first, F.unrolled(block), 1), twiddles)
end

---@param problem GeneralizedProblem
---@param w integer
---@return Formula
function rule.formula(problem, w)
    local blocks, limit = problem.length // w, 1 << problem.r
    local first = math.max(2 * limit // w, 1)
    local ranges = { twiddled(gt(w, problem), 0, first, w) }
    while first < blocks do
        local d = math.max(limit // first, 1)
        local last = d > 1 and 2 * first or blocks
        local block = F.tensor(d, untwiddled(w // d, problem.modified), 1)
        if d > 1 then
            block = F.compose(block, F.tensor(1, gt(d, problem), w // d))
        end
        ranges[#ranges + 1], first = twiddled(block, first, last, d), last
    end
    return F.compose(F.direct_sum(table.unpack(ranges)), F.tensor(1, gt(blocks, problem), w))
end

return rule
