-- The complex transform, of which half is kept. In a block the zeros and the repeated values fold away,
-- and what is left is a real algorithm; as loops, it does twice the work.
---@reduction
local F = require("formula")
local integers = require("integers")
local dft = require("problems.dft")
local half = require("lib.half")

local rule = {}

---@return boolean
function rule.applies()
    return true
end

---@param problem RealProblem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    if problem.length then
        return search.block or integers.is_prime(problem.length)
    end
    return problem.lengths == nil and search.block
end

---@param problem RealProblem
---@return Formula
function rule.formula(problem)
    local whole = dft(problem.length or problem.shape)
    return F.compose(half.of_whole(problem), whole, F.to_complex(problem.points))
end

return rule
