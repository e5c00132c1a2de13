-- Makhoul's algorithm for type 2. With V the real DFT of the even samples followed by the odd ones reversed,
--
--     y(n − k) + i·y(k) = 2i·exp(−πik/2n)·V(k).
--
-- Type 3 is the transpose, with its first sample halved.
---@reduction
local F = require("formula")
local rdft = require("problems.rdft")
local half = require("lib.half")
local cosine = require("lib.cosine")

local rule = {}

---@param problem CosineProblem
---@return boolean, string
function rule.applies(problem)
    local is_its_type = problem.type == 2 or problem.type == 3
    return problem.length ~= nil and is_its_type, "it needs one length, and type 2 or 3"
end

---@param problem CosineProblem
---@return Formula
function rule.formula(problem)
    local n = problem.length
    local first_weight = problem.ortho and F.sqrt(2) or 4 - problem.type
    local places = F.fold(n, n // 2 * 2 + 2, function(i)
        return F.if_less(i % 2, 1, -(i // 2) % n, i // 2)
    end)
    -- There is no y(n), so y(0) is written twice.
    local rotation = half.unpack(places, function(k)
        return F.if_less(k, 1, first_weight * (1 - F.root(4, 1)), 2 * F.root(4 * n, k - n))
    end)
    local type_2 = F.compose(rotation, rdft(n), cosine.there_and_back(n))
    return problem.type == 2 and type_2 or F.adjoint(type_2)
end

return rule
