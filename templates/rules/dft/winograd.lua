-- Winograd's small-N transforms: additions, one real multiplication for each value, and additions.
---@unasked counts
local factors = require("lib.winograd.factors")

local rule = factors.nesting_rule(true)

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
    return search.block and problem.length > 4 and #factors.of(problem, false) == 1
end

return rule
