-- Winograd's small-N algorithm, without the outputs that are not wanted.
local factors = require("lib.winograd.factors")

local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return factors.is_small(problem.length), factors.LIMITS
end

---@param _ Problem
---@param search Search
---@return boolean
function rule.worthwhile(_, search)
    return search.block
end

---@param problem Problem
---@return Formula
function rule.formula(problem)
    local module = require("lib.winograd.reduced").module(problem.length)
    return require("lib.winograd.nesting").nest({ module }, { longest = 3, merges = true })
end

return rule
