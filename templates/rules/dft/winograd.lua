-- Winograd's small-N transforms: additions, one real multiplication for each value, and additions.
---@unasked counts
local rule = {}

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    local n = problem.length
    return n ~= nil and n <= 64 and n ~= 47 and n ~= 53 and n ~= 59,
        "it needs one length of at most 64, other than 47, 53 and 59"
end

---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    return search.block and problem.length > 4
        and #require("lib.winograd.factors").of(problem, false) == 1
end

---@param problem Problem
---@param search Search
---@return string[]
function rule.choices(problem, search)
    local factors = require("lib.winograd.factors")
    return factors.choices(factors.of(problem, false), search)
end

---@param _ Problem
---@param choice integer|string|nil
---@return boolean
function rule.accepts(_, choice)
    return choice == nil or choice == "toom"
end

---@param problem Problem
---@param choice string?
---@return Formula
function rule.formula(problem, choice)
    return require("lib.winograd.nesting").transform(problem, true, choice)
end

return rule
