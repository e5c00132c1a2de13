-- Type 1 is the real DFT of the samples' even extension, or for sines of their odd one.
---@reduction
local F = require("formula")
local rdft = require("problems.rdft")

local rule = {}

---@param problem CosineProblem
---@return boolean, string
function rule.applies(problem)
    return problem.length ~= nil and problem.type == 1, "it needs one length, and type 1"
end

---@param n integer
---@param weight Number|integer
---@return Formula
local function weigh_ends(n, weight)
    return F.diagonal(n, function(i)
        return F.if_less(i, 1, weight, F.if_less(i, n - 1, 1, weight))
    end)
end

---@param n integer
---@param weight Number|integer of the two samples that are not repeated
---@return Formula
local function cosines(n, weight)
    local period = 2 * (n - 1)
    local extension = F.gather(period, n, function(j)
        return F.if_less(j, n - 1, j, period - j)
    end)
    local transform = F.compose(F.real_part(n), rdft(period), extension)
    return F.compose(weigh_ends(n, 1 / weight), transform, weigh_ends(n, weight))
end

--- The extension's two zeros are neighbouring samples, times zero.
---@param n integer
---@return Formula
local function sines(n)
    local period = 2 * (n + 1)
    local extension = F.gather(period, n, function(j)
        local distance = F.if_less(j, n + 1, j, period - j)
        return F.if_less(distance, 1, 0, F.if_less(distance, n + 1, distance - 1, n - 1))
    end)
    local signs = F.diagonal(period, function(j)
        return F.if_less(j, n + 1, F.if_less(j, 1, 0, 1), F.if_less(j, n + 2, 0, -1))
    end)
    local times_i = F.diagonal(n + 2, function()
        return F.root(4, -1)
    end)
    local interior = F.gather(n, n + 2, function(k)
        return k + 1
    end)
    return F.compose(interior, F.real_part(n + 2), times_i, rdft(period), signs, extension)
end

---@param problem CosineProblem
---@return Formula
function rule.formula(problem)
    return problem.sine and sines(problem.length) or cosines(problem.length, problem.ortho and F.sqrt(2) or 1)
end

return rule
