-- The Winograd Fourier transform algorithm: the small-N transforms of all the prime powers on all the axes,
-- nested so that their multiplications merge.
---@unasked counts
local factors = require("lib.winograd.factors")

local rule = factors.nesting_rule(false)

---@param problem Problem
---@return boolean, string
function rule.applies(problem)
    return factors.have_modules(factors.of(problem, false)), factors.LIMITS
end

--- Where polynomial transforms have something to merge, they multiply less.
---@param problem Problem
---@param search Search
---@return boolean
function rule.worthwhile(problem, search)
    local within, between = factors.merge(factors.of(problem, true))
    local is_bettered = search.goal == "mults" and (within or between)
    return problem.lengths ~= nil and #factors.of(problem, false) > 1 and not is_bettered
end

return rule
